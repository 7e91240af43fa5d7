using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

// Longest paths under setups, hours, downtime, curves, deadlines and links, with the modes held. Ends are exact. An
// operation's duration is then its span from the end that holds it, and its neighbours in the job are the tightest of
// those that it has. So blocks and tails see a plain shop with the same times.
internal sealed partial class PathOrders
{
    private readonly UncheckedArray<Placement> placements;
    private readonly bool hasLinks;
    private readonly bool hasSetupCosts;
    private long modeCost;

    /// <summary>
    /// Whether the shop is more than a plain one without deadlines. Missing one then has a steep price.
    /// </summary>
    public bool HasRules { get; }

    /// <summary>Nobody changes the array.</summary>
    public int[] Modes { get; private set; }

    /// <summary>For the next load.</summary>
    public void SetModes(int[] modes)
    {
        if (!HasRules)
            return;
        Modes = modes;
        modeCost = Shop.ModeCost(modes);
        for (int v = 0; v < None; v++)
        {
            Mode mode = modes[v] == Shop.Rejected ? new(Shop.None, 0) : Shop.ModeOf(v, modes);
            bool isAdmitted = modes[v] != Shop.Rejected;
            placements[v] = new()
            {
                Release = isAdmitted ? Math.Max(0, Shop.Steps[v].Release) : 0,
                Work = mode.Duration,
                FreeFrom = isAdmitted ? -1 : 0,
                FreeFor = isAdmitted ? 0 : ulong.MaxValue,
                Machine = mode.Machine,
                Family = mode.Family,
                StepBefore = Shop.JobPrevious[v] == Shop.None ? None : v - 1,
                HasSetups = mode.Machine != Shop.None && !Shop.Setups[mode.Machine].IsFree,
                IsLinked = hasLinks && Shop.Links.Before[v].Count + Shop.Links.After[v].Count > 0,
            };
        }

        visits += 8L * None;
    }

    /// <summary>With rules: when an operation would end behind another that ends at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndAfter(int v, int before, long free) => EndFrom(v, Later(Ready(v), SetUp(v, before, free)));

    /// <summary>With rules: what some ends cost, without the modes, setups and rejections.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long PriceEnds(ReadOnlySpan<long> times, int[] modes)
    {
        long cost = 0;
        foreach (int v in priced)
        {
            if (modes[v] == Shop.Rejected)
                continue;
            long overrun = times[v] - Shop.Steps[v].Deadline;
            cost +=
                Shop.CostAt(v, times[v]) + (overrun > 0 ? Shop.Soft.DeadlineRate * (Shop.Soft.Spread + overrun) : 0);
        }

        foreach (MaxTerm maxTerm in Shop.MaxTerms)
            cost += maxTerm.Weight * maxTerm.Level(times, modes);
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Ready(int v)
    {
        ref Placement placement = ref placements[v];
        long ready = Later(ends[placement.StepBefore], placement.Release);
        return placement.IsLinked ? Later(ready, ends[LastAwaited(v)]) : ready;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SetUp(int v, int before, long free) =>
        placements[v].HasSetups
            ? Shop.Machines[placements[v].Machine].SetupEnd(Math.Max(0, free), Setup(v, before).Time)
            : free;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Changeover Setup(int v, int before)
    {
        SetupTable table = Shop.Setups[placements[v].Machine];
        return table[before == None ? table.Initial : placements[before].Family, placements[v].Family];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EndFrom(int v, long ready)
    {
        ref Placement placement = ref placements[v];
        long end = ready + placement.Work;
        return (ulong)(end - placement.FreeFrom) <= placement.FreeFor ? end : EndInOpenTime(v, ready);
    }

    // Where nothing is in its way, it notes how far that holds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long EndInOpenTime(int v, long ready)
    {
        var availability = new Availability(Shop, v, Shop.ModeOf(v, Modes));
        ref Placement placement = ref placements[v];
        long end = availability.Earliest(ready).End;
        visits += 10;
        if (end == ready + placement.Work && end <= Shop.Horizon && placement.Work > 0)
        {
            Stretch free = availability.Around(end).Within(0, Shop.Horizon);
            (placement.FreeFrom, placement.FreeFor) = (free.Low, (ulong)(free.High - free.Low));
            visits += 15;
        }

        return end;
    }

    private int LastAwaited(int v)
    {
        int last = None;
        foreach (int before in Modes[v] == Shop.Rejected ? [] : Shop.Links.Before[v].AsSpan())
            last = ends[before] > ends[last] ? before : last;
        return last;
    }

    private int FirstAwaiting(int v)
    {
        int first = None;
        foreach (int after in Shop.Links.After[v].AsSpan())
            first = Modes[after] != Shop.Rejected && (first == None || Start(after) < Start(first)) ? after : first;
        return first;
    }

    private int MarkOfLinks(int v, bool forward)
    {
        int mark = forward ? marks[placements[v].StepBefore] : 0;
        foreach (int other in (forward ? Shop.Links.Before[v] : Shop.Links.After[v]).AsSpan())
            mark |= marks[other];
        return mark;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long UpdateEndsUnderRules(int from)
    {
        for (int place = from; place < None; place++)
        {
            int v = order[place];
            ends[v] = EndAfter(v, nodes[v].Previous, ends[nodes[v].Previous]);
        }

        long cost = modeCost + PriceEnds(ends.Span, Modes);
        for (int v = 0; hasSetupCosts && v < None; v++)
            cost += placements[v].HasSetups ? Setup(v, nodes[v].Previous).Cost : 0;
        visits += (2 * (None - from + Shop.JobCount + priced.Length)) + (hasSetupCosts ? None : 0);
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateSpans(int from)
    {
        for (int place = from; place < None; place++)
        {
            int v = order[place];
            ref Node node = ref nodes[v];
            ref Placement placement = ref placements[v];
            long span = ends[v] - Later(Ready(v), ends[node.Previous]);
            if (placement.HasSetups && SetUp(v, node.Previous, ends[node.Previous]) > Ready(v))
                span = ends[v] - Math.Max(0, ends[node.Previous]);
            staleCount = span == node.Duration ? staleCount : Math.Max(staleCount, place + 1);
            node.Duration = span;
            if (placement.IsLinked)
                FollowLinks(v);
        }

        visits += None - from;
    }

    private void FollowLinks(int v)
    {
        int awaited = LastAwaited(v);
        int step = placements[v].StepBefore;
        nodes[v].JobPrevious = ends[awaited] > ends[step] ? awaited : step;
        foreach (int before in Shop.Links.Before[v].AsSpan())
            nodes[before].JobNext = FirstAwaiting(before);
        staleCount = Math.Max(staleCount, nodes[v].Place + 1);
    }

    private struct Placement
    {
        public long Release;
        public long Work;

        // Ends from this one on, for so many ticks, meet no break, downtime or forbidden period.
        public long FreeFrom;
        public ulong FreeFor;
        public int Machine;
        public int Family;
        public int StepBefore;
        public bool HasSetups;
        public bool IsLinked;
    }
}
