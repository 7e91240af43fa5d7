using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>First schedules for the searches.</summary>
internal static class Starts
{
    public static Rule[] Rules => [Rule.Atc, Rule.Slack, Rule.Edd];

    /// <summary>Each rule, and where earliness costs, each rule with jobs held back.</summary>
    public static Recipe[] Recipes(Shop shop, Rule[] rules, double lookahead = 2) =>
        [
            .. from lead in shop.HasEarliness
                ? (double[])[double.PositiveInfinity, 1.5, 0.5]
                : [double.PositiveInfinity]
            from rule in rules
            select new Recipe(rule, lookahead, lead),
        ];

    /// <summary>Offers this thread's share of the recipes. Even with no budget left it offers one, though untimed. Only earliness needs orders, which are made here unless given.</summary>
    public static void Dispatch(
        Worker worker,
        TimedOrders? orders = null,
        Recipe[]? recipes = null,
        double share = 0.1,
        bool alone = false
    )
    {
        recipes ??= Recipes(worker.Shop, Rules);
        (Shop shop, Dispatcher dispatcher, FlexibleOrders? flexible) = (worker.Shop, new(worker.Shop), null);
        for (int i = worker.Index % recipes.Length; i < recipes.Length; i += alone ? 1 : worker.Threads)
        {
            Draft draft =
                recipes[i].Scheme == Scheme.NonDelay
                    ? dispatcher.Draft(recipes[i], worker.Random)
                    : new([], null) { Sequence = Build(recipes[i], worker) };
            draft = draft with { Sequence = draft.Order(shop) };
            worker.Offer(draft.Realise(shop));
            worker.Spend(shop.Count * Dispatcher.TicksPerOperation);
            if (shop is { HasEarliness: true, Extras: null } && (orders ??= new(shop)).Load(draft.Sequence, worker))
                worker.Offer(orders.ToSolution());
            else if (shop is { HasEarliness: true, Extras: not null } && (flexible ??= new(shop)).Load(draft, worker))
                worker.Offer(flexible.ToSolution());
            if (worker.IsStopped || worker.Fraction > share)
                break;
        }
    }

    /// <summary>Sees to it that there is a schedule which meets the deadlines. Returns false if the budget ends first.</summary>
    public static bool Find(Worker worker, TimedOrders? orders = null, Recipe[]? recipes = null, bool alone = false)
    {
        Dispatch(worker, orders, recipes, alone: alone);
        if (worker.Best is null)
            DeadlineRepair.Run(worker, long.MaxValue);
        return worker.Best is not null && !worker.IsStopped;
    }

    /// <summary>Loads such a schedule.</summary>
    public static bool Load(Worker worker, TimedOrders orders, Recipe[]? recipes = null) =>
        Find(worker, orders, recipes) && orders.Load(worker.Best!, worker);

    private static int[] Build(Recipe recipe, Worker worker)
    {
        if (recipe.Scheme == Scheme.Bidirectional)
            return new Bidirectional(worker.Shop).Build(worker, choices: 1);

        var urgency = new Urgency(worker.Shop);
        return
        [
            .. new ActiveBuilder(worker.Shop, worker).Build(
                (v, ready, now) =>
                    recipe.Rule == Rule.Random ? worker.Random.Unit() : urgency.Rank(recipe, v, ready, now),
                delay: 1
            ),
        ];
    }
}
