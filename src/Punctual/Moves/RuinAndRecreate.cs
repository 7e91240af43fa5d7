using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Lifts a few jobs that meet on machines, whole or up to one operation, and loads each backwards from its due date
/// (after Schrimpf and others 2000). An operation may push earlier work aside. The times are settled once for each job.
/// </summary>
internal sealed class RuinAndRecreate(ScheduleGraph graph, PassTiming timing, PlacementRates rates, Rng random)
    : GraphMove(graph, random)
{
    private readonly int[] seeds = graph.Shop.Unpinned is [_, ..] free ? free : [0];
    private readonly BackwardPlacer placer = new(graph, timing, rates, random);

    // The last lifted operation of each job, and where it ended.
    private readonly UncheckedList<(int Last, long End)> parts = new();

    protected override bool Draw(long limit)
    {
        parts.Count = 0;
        int seed = Pick(seeds);
        bool isWhole = Random.Chance(Tuning.Passes.WholeRoute);
        for (int v = seed, tries = 0; tries < Tuning.Passes.MostJobs; v = Rival(seed), tries++)
        {
            if (v != None && Graph.IsAdmitted(v) && !IsDrawn(Shop.Job[v]) && !timing.IsFrozen(v))
            {
                int last = isWhole ? Shop.LastOf(Shop.Job[v]) : v;
                while (timing.IsFrozen(last))
                    last--;
                parts.Add((last, Graph.End(last)));
            }

            if (parts.Count == 0 || !Random.Chance(Tuning.Passes.MoreJobs))
                break;
            if (isWhole && Random.Chance(0.5))
            {
                seed = Random.Between(
                    Shop.JobStart[Shop.Job[parts[parts.Count - 1].Last]],
                    parts[parts.Count - 1].Last
                );
            }
        }

        return parts.Count > 0;
    }

    protected override bool Apply(long limit)
    {
        placer.Noise = Math.Min(limit - Graph.Cost, rates.MostNoise);
        foreach ((int last, _) in parts.Span)
        {
            for (int v = First(last); v <= last; v++)
            {
                if (!timing.IsFrozen(v) && (!Shop.HasDeadlines || !Shop.IsPinned(v)))
                    Graph.Lift(v);
            }
        }

        if (!Graph.Settle(ScheduleGraph.NoLimit))
            return false;
        Random.Shuffle(parts.Span);
        foreach ((int last, long end) in parts.Span)
        {
            if (!placer.Load(First(last), last, Aim(last, end)) || !Graph.Settle(limit))
                return false;
        }

        return true;
    }

    private int First(int last) => Math.Max(Shop.JobStart[Shop.Job[last]], last - (2 * Tuning.Moves.JobReach));

    private bool IsDrawn(int job)
    {
        foreach ((int last, _) in parts.Span)
        {
            if (Shop.Job[last] == job)
                return true;
        }

        return false;
    }

    // An operation near the seed's time, on one of its machines.
    private int Rival(int seed)
    {
        if (Graph.Floor is { } floor && Random.Chance(Tuning.Passes.RivalInLane) && floor.Lanes.IsSeated(seed))
            return floor.Lanes.Neighbour(seed) is var node and not None ? floor.OperationOf(node) : None;
        int gap = Graph.GapAt(Shop.Modes[seed][Random.Below(Shop.Modes[seed].Length)].Machine, Graph.Middle(seed));
        bool earlier = Random.Chance(0.5);
        int rival = gap == None || earlier ? gap : Graph.Next(gap);
        while (rival != None && !Graph.IsHead(rival) && (rival == seed || Random.Chance(Tuning.Moves.ReassignFurther)))
            rival = Graph.Neighbour(rival, earlier);
        return rival == None || Graph.IsHead(rival) ? None : rival;
    }

    // Without its machines a job ends when it likes. One that was later may have to stay so, and any may give way.
    private long Aim(int last, long oldEnd)
    {
        long aim = Graph.End(last);
        if (oldEnd > aim)
            aim += (long)(Math.Min(1, Tuning.Passes.StayLate * Random.Unit()) * (oldEnd - aim));
        if (Random.Chance(Tuning.Passes.GiveWay))
            aim += (long)(Tuning.Passes.GiveWayBy * rates.MeanSpan * Random.Exponential());
        return aim;
    }
}
