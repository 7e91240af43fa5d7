using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>First schedules for the searches.</summary>
internal static class Starts
{
    public static Rule[] Rules => [Rule.Atc, Rule.Slack, Rule.Edd];

    /// <summary>Each rule, and where earliness costs, each rule with jobs held back.</summary>
    public static Recipe[] Recipes(Shop shop, Rule[] rules, double lookahead = Tuning.Dispatch.Lookahead)
    {
        double[] leads = shop.HasEarliness
            ? [double.PositiveInfinity, Tuning.Dispatch.LongLead, Tuning.Dispatch.ShortLead]
            : [double.PositiveInfinity];
        return [.. leads.SelectMany(lead => rules.Select(rule => new Recipe(rule, lookahead, lead)))];
    }

    /// <summary>Offers this thread's share of the recipes. Even with no budget left it offers one, though untimed. Only earliness needs orders, which are made here unless given.</summary>
    public static void Dispatch(
        Worker worker,
        ScheduleGraph? orders = null,
        Recipe[]? recipes = null,
        double share = Tuning.Dispatch.Share,
        bool alone = false
    )
    {
        recipes ??= Recipes(worker.Shop, Rules);
        using var running = worker.Running(SearchKind.Dispatch);
        (Shop shop, Dispatcher dispatcher) = (worker.Shop, new(worker.Shop));
        for (int i = worker.Index % recipes.Length; i < recipes.Length; i += alone ? 1 : worker.Threads)
        {
            Draft draft =
                recipes[i].Scheme == Scheme.NonDelay
                    ? dispatcher.Draft(recipes[i], worker.Random)
                    : Draft.Of(shop, Build(recipes[i], worker));
            draft = draft with { Sequence = draft.Order(shop) };
            worker.Offer(draft.Realise(shop));
            worker.Spend(shop.Count * Dispatcher.TicksPerOperation);
            if (shop.HasEarliness && (orders ??= shop.NewGraph()).Load(draft, worker))
                worker.Offer(orders.ToSolution());
            if (worker.IsStopped || worker.Fraction > share)
                break;
        }
    }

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
