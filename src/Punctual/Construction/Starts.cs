using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>First schedules for the searches.</summary>
internal static class Starts
{
    public static PriorityRule[] Rules => [PriorityRule.Atc, PriorityRule.Slack, PriorityRule.Edd];

    /// <summary>Each rule, and where earliness costs, each rule with jobs held back.</summary>
    public static DispatchSettings[] SettingsFor(
        Shop shop,
        PriorityRule[] rules,
        double lookahead = Tuning.Dispatch.Lookahead
    )
    {
        double[] leads = shop.HasEarliness
            ? [double.PositiveInfinity, Tuning.Dispatch.LongLead, Tuning.Dispatch.ShortLead]
            : [double.PositiveInfinity];
        return [.. leads.SelectMany(lead => rules.Select(rule => new DispatchSettings(rule, lookahead, lead)))];
    }

    /// <summary>
    /// Offers this thread's share of the settings. Even with no budget left it offers one, though untimed. Only
    /// earliness needs orders, which are made here unless given.
    /// </summary>
    public static void Dispatch(
        Worker worker,
        ScheduleGraph? orders = null,
        DispatchSettings[]? dispatches = null,
        double share = Tuning.Dispatch.Share,
        bool alone = false
    )
    {
        dispatches ??= SettingsFor(worker.Shop, Rules);
        using var running = worker.Running(SearchKind.Dispatch);
        Shop shop = worker.Shop;
        Dispatcher dispatcher = new(worker.Shop);
        for (int i = worker.Index % dispatches.Length; i < dispatches.Length; i += alone ? 1 : worker.Threads)
        {
            if (shop.HasEarliness && SearchKind.GraphAnnealing.Supports(shop))
                orders ??= shop.NewGraph();
            Draft? draft =
                dispatches[i].Scheme == Scheme.NonDelay
                    ? dispatcher.Schedule(dispatches[i], worker.Random, worker)
                    : Draft.Of(shop, Build(dispatches[i], worker));
            if (draft is not null)
                worker.Offer(shop.IsPlain ? draft.Realise(shop) : draft);
            if (draft is not null && shop.HasEarliness && orders?.Load(draft, worker) == true)
                worker.Offer(orders.ToSolution());
            if (worker.IsStopped || worker.Fraction > share)
                break;
        }
    }

    /// <summary>A schedule as a graph times its orders, or as it is if that fails.</summary>
    public static Draft Timed(Draft times, ScheduleGraph? graph, Worker worker)
    {
        bool isLoaded = graph?.Load(times) == true;
        worker.Spend(graph?.TakeWork() ?? 0);
        return isLoaded ? graph!.ToSolution().Draft : times;
    }

    private static int[] Build(DispatchSettings settings, Worker worker)
    {
        if (settings.Scheme == Scheme.Bidirectional)
            return new Bidirectional(worker.Shop).Build(worker, choices: 1);

        var urgency = new Urgency(worker.Shop);
        return
        [
            .. new ActiveBuilder(worker.Shop, worker).Build(
                (v, ready, now) =>
                    settings.PriorityRule == PriorityRule.Random
                        ? worker.Random.Unit()
                        : urgency.Rank(settings, v, ready, now),
                delay: 1
            ),
        ];
    }
}
