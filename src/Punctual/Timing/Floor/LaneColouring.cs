using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>One unit of a resource, held by one seat of a node.</summary>
internal readonly record struct Holding(int Seat, Period Run, Calendar Hours);

/// <summary>
/// Shares out the units of one resource in a valid schedule, as intervals are coloured: in order of their starts, each
/// takes a lane that is free. A dip in capacity takes a lane for each unit that it lacks, like work that is pinned.
/// Dips keep to the highest lanes where they can, so that long work finds lanes without any.
/// </summary>
internal sealed class LaneColouring
{
    private readonly ResourceRules resource;
    private readonly Holding?[] lastWork;
    private readonly List<Period>[] dips;

    // Lanes from this one on are those that dips prefer.
    private readonly int firstHigh;

    // For each unit that is lacking, in order of their starts.
    private readonly Period[] lacking;
    private int nextDip;

    public LaneColouring(ResourceRules resource, int units)
    {
        this.resource = resource;
        lastWork = new Holding?[units];
        dips = [.. lastWork.Select(_ => new List<Period>())];
        firstHigh = (int)Math.Min(units, resource.Capacity.Min(level => level.Amount));
        lacking =
        [
            .. Enumerable
                .Range(firstHigh, units - firstHigh)
                .SelectMany(unit => resource.Below(unit + 1))
                .OrderBy(dip => dip.Start),
        ];
    }

    /// <summary>
    /// The lane for the next holding. If people work in each other's pauses none may be free, and the graph will make
    /// the work wait. It is never one that the same node has.
    /// </summary>
    public int Take(in Holding holding, int firstSeatOfNode)
    {
        PlaceDips(holding.Run.Start);
        bool meetsDip = nextDip < lacking.Length && lacking[nextDip].Start < holding.Run.End;
        int best = Shop.None;
        (long Wait, bool IsMisfit, long Free) least = (long.MaxValue, true, 0);
        for (int lane = 0; lane < lastWork.Length; lane++)
        {
            if (lastWork[lane]?.Seat is { } seat && seat >= firstSeatOfNode && seat < holding.Seat)
                continue;
            long free = lastWork[lane]?.Run.End ?? 0;
            long clear = dips[lane] is [.., var dip] && Meets(holding, dip) ? Math.Max(free, dip.End) : free;
            (long, bool, long) rank = (Math.Max(0, clear - holding.Run.Start), meetsDip == (lane >= firstHigh), free);
            if (rank.CompareTo(least) < 0)
            {
                least = rank;
                best = lane;
            }
        }

        if (best != Shop.None)
            lastWork[best] = holding;
        return best;
    }

    /// <summary>By lane, once all holdings have one.</summary>
    public IEnumerable<Period[]> Dips()
    {
        PlaceDips(long.MaxValue);
        return dips.Select(periods => periods.ToArray());
    }

    private bool Meets(in Holding holding, Period dip) =>
        Stops.Meets(dip, holding.Hours, holding.Run, spanCounts: resource.IsKept);

    private void PlaceDips(long until)
    {
        while (nextDip < lacking.Length && lacking[nextDip].Start <= until)
        {
            Period dip = lacking[nextDip++];
            int best = Shop.None;
            for (int lane = lastWork.Length - 1; lane >= 0; lane--)
            {
                if (dips[lane] is [.., var last] && last.End > dip.Start)
                    continue;
                bool isFree = lastWork[lane] is not { } work || !Meets(work, dip);
                best = isFree || best == Shop.None ? lane : best;
                if (isFree)
                    break;
            }

            dips[best].Add(dip);
        }
    }
}
