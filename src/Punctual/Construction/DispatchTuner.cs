using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>Fits the settings of the ATC rule to a shop, by a random walk that keeps what is no worse.</summary>
/// <param name="shop">The shop.</param>
/// <param name="worker">Gets each schedule.</param>
/// <param name="aims">If given, the rule works to these ends instead of the due dates.</param>
internal sealed class DispatchTuner(Shop shop, Worker worker, Draft? aims = null)
{
    private readonly Dispatcher dispatcher = new(shop, aims);

    // A shop that is cut into slices gets its graphs there.
    private readonly bool usesGraph =
        SearchKind.GraphAnnealing.Supports(shop) && !SearchKind.SliceAnnealing.Supports(shop);
    private ScheduleGraph? graph;
    private (double Overrun, long Cost) least = (double.PositiveInfinity, 0);

    /// <summary>The cheapest of its schedules that meet the deadlines.</summary>
    public Solution? Best { get; private set; }

    /// <summary>Whether machines had dozens of operations to choose from in its first try.</summary>
    public bool HasLongQueues { get; private set; }

    /// <summary>Returns the cost of its best try. Even with no budget left it makes one.</summary>
    public long Run(BudgetSlice slice)
    {
        using var running = worker.Running(SearchKind.DispatchTuning);
        DispatchSettings best = FirstTry();
        Try(best);
        HasLongQueues = dispatcher.MeanQueue > Tuning.Dispatch.LongQueue;
        if (HasLongQueues && aims is null)
            best = ForLongQueues(best);
        for (int i = 1; i < Tuning.Dispatch.MostTries && !slice.IsOver; i++)
        {
            // How far to hold work back matters most, and differs most between shops.
            if (
                (i <= 2 ? best with { Haste = best.Haste / Tuning.Dispatch.HasteStep } : Vary(best)) is var next
                && Try(next)
            )
            {
                best = next;
            }
        }

        return least.Cost;
    }

    // Every other thread starts from a shorter view.
    private DispatchSettings FirstTry()
    {
        bool isFar = worker.Index % 2 == 0;
        var first = new DispatchSettings(PriorityRule.Atc)
        {
            Foresight = Tuning.Dispatch.Foresight,
            KeepsModes = isFar,
        };
        if (aims is not null)
            return first with { Lookahead = Tuning.Dispatch.LookaheadWithAims, Haste = Tuning.Dispatch.HasteWithAims };
        if (shop.Has(ShopRules.Resources))
        {
            return first with
            {
                Lookahead = Tuning.Dispatch.Lookahead * (isFar ? 1 : 2),
                Lead = Tuning.Staffed.Lead,
                Haste = Tuning.Staffed.Haste,
            };
        }

        return first with
        {
            Lookahead = Tuning.Dispatch.Lookahead * (isFar ? 2 : 1),
            Lead = Tuning.Dispatch.TunedLead,
            Haste = Tuning.Dispatch.Haste / (isFar ? 1 : Tuning.Dispatch.HasteStep),
        };
    }

    // A machine must look as far ahead as its queue is long, and a setup is shared by a long batch.
    private DispatchSettings ForLongQueues(DispatchSettings best)
    {
        DispatchSettings farther = best with
        {
            Lookahead = best.Lookahead * dispatcher.MeanQueue / Tuning.Dispatch.LongQueue,
        };
        if (worker.Spend(0) && Try(farther))
            best = farther;
        while (
            shop.Has(ShopRules.Setups)
            && best.Batching > Tuning.Dispatch.LeastBatching
            && worker.Spend(0)
            && best with { Batching = best.Batching / Tuning.Dispatch.BatchingStep } is var next
            && Try(next)
        )
        {
            best = next;
        }

        return best;
    }

    private DispatchSettings Vary(DispatchSettings settings)
    {
        double Near(double value) => worker.Random.Chance(0.5) ? value : value * Math.Exp(worker.Random.Signed());
        return settings with
        {
            Lookahead = Near(settings.Lookahead),
            Lead = Near(settings.Lead),
            Queueing = Near(settings.Queueing),
            Foresight = Near(settings.Foresight),
            Batching = Near(settings.Batching),
            Haste = Near(settings.Haste),
            KeepsModes = settings.KeepsModes ^ worker.Random.Chance(Tuning.Dispatch.ModeFlip),
        };
    }

    private bool Try(DispatchSettings settings)
    {
        if (dispatcher.Schedule(settings, worker.Random, worker) is not { } times)
            return false;
        if (!shop.Has(ShopRules.VaryingLags) && shop.HasEarliness)
        {
            Postponement.Apply(shop, times, times.Order(shop));
        }
        else if (shop.Has(ShopRules.VaryingLags))
        {
            times = Starts.Timed(times, usesGraph ? graph ??= shop.NewGraph() : null, worker);
        }
        (double Overrun, long Cost) result = (
            shop.Overrun(times.Ends, times.Modes),
            shop.Price(times.Ends, times.Modes)
        );

        if (result.CompareTo(least) > 0)
            return false;
        worker.Offer(times);
        least = result;
        Best = result.Overrun > 0 ? null : new(result.Cost, times.Ends, times.Modes) { Staffing = times.Staffing };
        return true;
    }
}
