using Punctual.Bounds;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>
/// A first schedule from the Lagrangian relaxation of machines and resources, with their calendars. The prices say
/// which work must be made ahead of a busy spell, and which must wait for its end. No dispatch rule sees that, and
/// annealing hardly changes it. The relaxation may book only a part of each capacity, since real work leaves gaps. Its
/// times then give the order in which the work goes into a timetable.
/// </summary>
internal sealed class PricedStart(Shop shop, PricedWays ways, Worker worker)
{
    /// <summary>Offers a schedule, if it finds one.</summary>
    /// <param name="known">Any schedule.</param>
    /// <param name="usable">The share of capacity to book, of what the setups leave.</param>
    /// <param name="slice">For the relaxation.</param>
    public void Run(Solution known, double usable, BudgetSlice slice)
    {
        using var running = worker.Running(SearchKind.PricedStart);
        var relaxation = new Subgradient(shop, ways, known, Shares(known, usable));
        relaxation.Run(worker, slice, Tuning.PricedStart.Stride, Tuning.PricedStart.MostRounds);
        long[] starts = Array.ConvertAll(relaxation.MeanStarts, start => (long)start);
        BringForward(starts);
        int[] modes = Array.ConvertAll(shop.Job, job =>
            relaxation.IsRejected(job) ? Shop.Rejected : ScheduleRows.NoMode
        );
        if (Load(starts, modes) is { } times)
            worker.Offer(shop.Has(ShopRules.Floor) ? times : times with { Staffing = null });
    }

    private double[] Shares(Solution known, double usable)
    {
        double[] work = new double[ways.OwnClocks.Length];
        double[] setups = new double[work.Length];
        foreach ((_, int v, Changeover changeover) in shop.Has(ShopRules.Setups) ? known.Draft.Changeovers(shop) : [])
        {
            Mode mode = shop.ModeOf(v, known.Modes);
            work[mode.Machine] += mode.Duration;
            setups[mode.Machine] += changeover.Time;
        }

        return [.. work.Zip(setups, (ticks, lost) => usable * (1 + ticks) / (1 + ticks + lost))];
    }

    // The relaxation does not know that one job waits for another.
    private void BringForward(long[] starts)
    {
        bool[] isAwaited = new bool[shop.Count];
        for (int v = shop.Count - 1; v >= 0 && shop.Has(ShopRules.Precedence); v--)
        {
            foreach (int after in shop.Precedences.After[v])
            {
                if (shop.Job[after] == shop.Job[v] && !isAwaited[after])
                    continue;
                isAwaited[v] = true;
                starts[v] = Math.Min(starts[v], starts[after] - (long)shop.Modes[v][0].MeanSpan);
            }
        }
    }

    // Work may go into a gap some time before its start. That lead grows, or else shrinks, while it pays.
    private Draft? Load(long[] starts, int[] modes)
    {
        var table = new Timetable(shop, worker.Random);
        var loader = new ListLoader(table, new(table, worker.Random));
        (Draft? Times, (double, double) Score) best = (null, (double.PositiveInfinity, 0));
        bool Improves(double lead)
        {
            long End(int v) => (long)Math.Clamp(starts[v] + shop.Duration[v] - lead, 0, shop.LatestEnd[v]);
            if (!worker.Spend(0) || !loader.Load(starts, new([.. shop.Operations.Select(End)], modes)))
                return false;
            worker.Spend(table.TakeWork());
            Draft times = table.ToDraft();
            (double, double) score = (times.Overrun(shop), Score(times));
            best = score.CompareTo(best.Score) < 0 ? (times, score) : best;
            return best.Times == times;
        }

        double first = Tuning.PricedStart.Lead * shop.Modes.Average(choices => choices[0].MeanSpan);
        double until = worker.Fraction + Tuning.PricedStart.LoadingShare;
        Improves(first);
        foreach (double factor in (double[])[Tuning.PricedStart.LeadStep, 1 / Tuning.PricedStart.LeadStep])
        {
            int tries = 1;
            while (
                tries <= Tuning.PricedStart.MostLeadSteps
                && worker.Fraction < until
                && Improves(first * Math.Pow(factor, tries))
            )
            {
                tries++;
            }
            if (tries > 1)
                break;
        }

        return best.Times;
    }

    // Annealing takes out earliness far sooner than tardiness.
    private double Score(Draft times)
    {
        double earliness = shop
            .Operations.Where(v => times.Modes[v] != Shop.Rejected && shop.Cost[v].SlopeAfter(times.Ends[v]) < 0)
            .Sum(v => (double)shop.Cost[v].At(times.Ends[v]) - ways.LeastCosts[v]);
        return shop.Price(times.Ends, times.Modes) - (Tuning.PricedStart.EarlinessDiscount * earliness);
    }
}
