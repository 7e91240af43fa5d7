using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Puts the lifted operations of a job back from the last to the first, each where an estimate is least. The estimate
/// adds the job's longer time in the shop, the setups, the earliness of the work that is pushed aside, and the
/// tardiness where that work cannot give way.
/// </summary>
internal sealed class BackwardPlacer(ScheduleGraph graph, PassTiming timing, PlacementRates rates, Rng random)
{
    private const int None = Shop.None;
    private const int WorkPerGap = 8;

    private readonly Shop shop = graph.Shop;

    /// <summary>The mean of a random amount that is taken off each estimate.</summary>
    public double Noise { get; set; }

    /// <summary>Loads a part of a route so that it ends by an aim. The times are left to be settled.</summary>
    public bool Load(int first, int last, long aim)
    {
        // Gaps are taken in order of their middles, which keeps most cycles out.
        long middle = shop.JobNext[last] == None ? 2 * aim : graph.Middle(shop.JobNext[last]);
        for (int v = last; v >= first; v--)
        {
            if (graph.ModeOf(v) != ScheduleGraph.Lifted)
            {
                aim = graph.Start(v);
                middle = graph.Middle(v);
                continue;
            }

            Choice best = Choose(v, Math.Min(aim, shop.LatestEnd[v]), middle);
            if (best.Mode == None)
                return false;
            if (best.Joins)
                graph.Join(v, best.Mode, best.Gap, ScheduleGraph.NoLimit);
            else
                graph.Insert(v, best.Mode, new(0, Stretch.Never, shop.Cost[v]), best.Gap, ScheduleGraph.NoLimit);
            aim = best.Run.Start - (shop.HandoverTo(v)?.MinWait ?? 0);
            middle = Math.Min(middle, best.Middle);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Choice Choose(int v, long aim, long middle)
    {
        long ready = Math.Max(0, shop.Steps[v].Release);
        foreach (int before in shop.Precedences.Before[v])
            ready = Math.Max(ready, timing.EarliestEnd(before));
        var best = new Choice(double.PositiveInfinity, None, None, default, middle);
        for (int number = 0; number < shop.Modes[v].Length; number++)
            Scan(v, number, ready, aim, middle, ref best);
        return best;
    }

    // Goes back from the aim through the gaps of one mode's machine, until the lost time alone costs too much.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(int v, int number, long ready, long aim, long middle, ref Choice best)
    {
        ref readonly Mode mode = ref shop.Modes[v][number];
        var availability = new Availability(shop, v, mode);
        PlacementRates.Rates rate = rates[v];
        double ownCost = mode.Cost + (rates.Machine * mode.Duration);
        Period latest = availability.Latest(aim);
        if (mode.Machine == None)
        {
            double estimate = ownCost + (rate.Earlier * (aim - latest.Start)) - (Noise * random.Exponential());
            best = estimate < best.Estimate ? new(estimate, number, None, latest, middle) : best;
            return;
        }

        MachineRules machine = shop.Machines[mode.Machine];
        int gap = graph.GapAt(mode.Machine, Math.Min(middle, 2 * latest.End) + 1);
        for (int passed = 0; gap != None; gap = graph.Previous(gap), passed++)
        {
            graph.Charge(WorkPerGap);
            int after = graph.Next(gap);
            if (machine.BatchCapacity is not null && graph.MayJoin(v, gap))
                ConsiderBatch(v, number, gap, ready, aim, ref best);
            Changeover entry = machine.Setups[graph.Family(gap), mode.Family];
            Changeover exit = after == None ? default : machine.Setups[mode.Family, graph.Family(after)];
            long limit = after == None ? aim : machine.SetupStart(graph.Start(after), exit.Time);
            Period run = limit >= latest.End ? latest : availability.Latest(limit);
            double estimate = ownCost + (rate.Own * (aim - run.End)) + (rate.Earlier * (aim - run.Start));
            if (estimate - (Tuning.Passes.NoisesToSpare * Noise) > best.Estimate)
                return;
            estimate += entry.Cost + exit.Cost - (after == None ? 0 : graph.Setup(gap, after).Cost);
            estimate -= Noise * random.Exponential();
            long free = timing.EarliestEnd(gap);
            if (estimate < best.Estimate)
            {
                long earliest = availability.Earliest(Math.Max(ready, machine.SetupEnd(free, entry.Time))).End;
                estimate += Tuning.Passes.Caution * rate.Late * Math.Max(0, earliest - run.End);
            }

            if (estimate < best.Estimate)
                estimate += Push(machine, gap, machine.SetupStart(run.Start, entry.Time));
            if (estimate < best.Estimate)
            {
                long between = Math.Max(graph.Middle(gap), run.Start + run.End);
                best = new(
                    estimate,
                    number,
                    gap,
                    run,
                    after == None ? between : Math.Min(between, graph.Middle(after))
                );
            }

            if (passed >= (free < ready ? Tuning.Passes.Gaps : Tuning.Passes.MostGaps))
                return;
        }
    }

    // The batch comes forward if it ends after the aim.
    private void ConsiderBatch(int v, int number, int leader, long ready, long aim, ref Choice best)
    {
        ref readonly Mode mode = ref shop.Modes[v][number];
        Period run = timing.Latest(leader, Math.Min(aim, timing.End(leader)));
        long longer = Math.Max(0, mode.Duration - timing.ModeOf(leader).Duration);
        long earliest = Math.Max(timing.EarliestEnd(leader), ready + run.End - run.Start) + longer;
        double estimate = mode.Cost + (rates.Machine * longer) - (Noise * random.Exponential());
        estimate += (rates[v].Own * (aim - run.End)) + (rates[v].Earlier * (aim - run.Start));
        estimate += Tuning.Passes.Caution * rates[v].Late * Math.Max(0, earliest - run.End);
        estimate += Push(shop.Machines[mode.Machine], leader, run.End);
        if (estimate < best.Estimate)
            best = new(estimate, number, leader, run, graph.Middle(leader), Joins: true);
    }

    // The earliness that it adds if an operation must end by this time, with those that it pushes on its machine.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Push(MachineRules machine, int v, long limit)
    {
        double cost = 0;
        for (int depth = 0; !graph.IsHead(v) && timing.End(v) > limit; depth++)
        {
            Period run = timing.Latest(v, limit);
            cost += rates[v].Own * (timing.End(v) - run.End);
            if (shop.JobPrevious[v] != None)
                cost += rates[v].Earlier * Math.Max(0, timing.End(shop.JobPrevious[v]) - run.Start);
            if (depth == Tuning.Passes.PushDepth)
                return Tuning.Passes.DeeperPush * cost;
            limit = machine.SetupStart(run.Start, graph.Setup(graph.Previous(v), v).Time);
            v = graph.Previous(v);
        }

        return cost;
    }

    private readonly record struct Choice(
        double Estimate,
        int Mode,
        int Gap,
        Period Run,
        long Middle,
        bool Joins = false
    );
}
