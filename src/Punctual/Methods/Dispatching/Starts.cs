using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>First schedules for the searches.</summary>
internal static class Starts
{
    public static Rule[] Rules => [Rule.Atc, Rule.Slack, Rule.Edd];

    /// <summary>Each rule, and where earliness costs, each rule with jobs held back.</summary>
    public static Recipe[] Recipes(Shop shop, Rule[] rules, double lookahead = 2) =>
    [
        .. from lead in shop.HasEarliness ? (double[])[double.PositiveInfinity, 1.5, 0.5] : [double.PositiveInfinity]
           from rule in rules
           select new Recipe(rule, lookahead, lead),
    ];

    /// <summary>Offers this thread's share of the recipes. Even with no budget left it offers one, though untimed. Only earliness needs orders, which are made here unless given.</summary>
    public static void Dispatch(Worker worker, TimedOrders? orders = null, Recipe[]? recipes = null, double share = 0.1, bool alone = false)
    {
        recipes ??= Recipes(worker.Shop, Rules);
        var dispatcher = new Dispatcher(worker.Shop);
        for (int i = worker.Index % recipes.Length; i < recipes.Length; i += alone ? 1 : worker.Threads)
        {
            int[] sequence = Build(recipes[i], dispatcher, worker);
            worker.Offer(Sequence.EarliestEnds(worker.Shop, sequence));
            worker.Spend(worker.Shop.Count * Dispatcher.TicksPerOperation);
            if (worker.Shop.HasEarliness && (orders ??= new(worker.Shop)).Load(sequence, worker))
                worker.Offer(orders.ToSolution());
            if (worker.IsStopped || worker.Fraction > share)
                break;
        }
    }

    /// <summary>Loads a schedule that meets the deadlines. Returns false if the budget ends first.</summary>
    public static bool Load(Worker worker, TimedOrders orders, Recipe[]? recipes = null)
    {
        Dispatch(worker, orders, recipes);
        if (worker.Best is null)
            DeadlineRepair.Run(worker, long.MaxValue);
        return worker.Best is { } best && !worker.IsStopped && orders.Load(best, worker);
    }

    private static int[] Build(Recipe recipe, Dispatcher dispatcher, Worker worker)
    {
        if (recipe.Scheme == Scheme.NonDelay)
            return Sequence.ByKey(dispatcher.Run(recipe, worker.Random));
        if (recipe.Scheme == Scheme.Bidirectional)
            return new Bidirectional(worker.Shop).Build(worker, choices: 1);

        var urgency = new Urgency(worker.Shop);
        return [.. new ActiveBuilder(worker.Shop, worker).Build((v, ready, now) => recipe.Rule == Rule.Random ? worker.Random.Unit() : urgency.Rank(recipe, v, ready, now), delay: 1)];
    }
}
