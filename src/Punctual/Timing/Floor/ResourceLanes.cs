using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// People and tools as chains of arcs (Policella and others 2007). Each unit of a resource is a lane, along which it is
/// handed on from node to node. A unit that is not always there has dips, which its nodes keep clear of. A node holds
/// its lanes from start to end, so the graph never lends a person out of paused work; a timetable can.
/// </summary>
internal sealed class ResourceLanes
{
    private const int None = Shop.None;

    private readonly Shop shop;
    private readonly PassTiming timing;
    private readonly Rng random;
    private readonly int width;
    private readonly int firstSlot;

    // A node's seats are numbered from node × width, in the order of its demands. Each lane's head follows.
    private readonly UndoArray<Seat> seats;
    private readonly int firstHead;

    // By resource: its first lane, and the first of those that dips prefer.
    private readonly int[] firstLanes;
    private readonly int[] firstWithDips;
    private readonly (int Resource, int Finger)[] lanes;

    // By lane. They are shared out when a schedule is loaded, and stay as they are while it changes.
    private Period[][] dips = [];

    // The best places so far in the resource being looked at, and in any.
    private readonly Place[] found;
    private readonly Place[] chosen;

    public ResourceLanes(Shop shop, PassTiming timing, int nodeCount, int firstSlot, Rng random)
    {
        this.shop = shop;
        this.timing = timing;
        this.random = random;
        this.firstSlot = firstSlot;
        width = (int)shop.MostUnits;
        firstHead = nodeCount * width;
        firstLanes = new int[shop.Resources.Length + 1];
        firstWithDips = new int[shop.Resources.Length];
        var all = new List<(int, int)>();
        foreach ((int r, ResourceRules resource) in shop.Resources.Index())
        {
            firstWithDips[r] =
                all.Count + (int)Math.Min(resource.Capacity.Min(level => level.Amount), shop.UsableUnits[r]);
            for (long unit = 0; unit < shop.UsableUnits[r]; unit++)
                all.Add((r, firstHead + all.Count));
            firstLanes[r + 1] = all.Count;
        }

        lanes = [.. all];
        seats = new(firstHead + lanes.Length);
        found = new Place[width];
        chosen = new Place[width];
    }

    public int ChangeCount => seats.ChangeCount;

    public long Work { get; private set; }

    public void Rewind(int count) => seats.Rewind(count);

    public void Commit() => seats.Commit();

    public void Clear()
    {
        seats.Span.Fill(new(None, None, None));
        for (int lane = 0; lane < lanes.Length; lane++)
            seats.Span[firstHead + lane] = new(lane, None, None);
    }

    public bool IsSeated(int node) => width > 0 && seats[node * width].Lane != None;

    /// <summary>A node next to a seated one in one of its lanes, or <see cref="Shop.None"/>.</summary>
    public int Neighbour(int node)
    {
        int count = 1;
        while (count < width && seats[(node * width) + count].Lane != None)
            count++;
        ref readonly Seat seat = ref seats[(node * width) + random.Below(count)];
        return NodeOf(random.Chance(0.5) ? seat.Previous : seat.Next);
    }

    /// <summary>The resource that meets each demand of a seated node.</summary>
    public void Read(int node, Demand[] needs, Span<int> staff)
    {
        int seat = node * width;
        for (int k = 0; k < needs.Length; seat += needs[k++].Amount)
            staff[k] = lanes[seats[seat].Lane].Resource;
    }

    /// <summary>Notes the lane of each seat, and the dips.</summary>
    public void Write(Staffing staffing)
    {
        staffing.Dips = dips;
        for (int seat = 0; seat < firstHead; seat++)
            staffing.Lanes![seat] = seats[seat].Lane;
    }

    /// <summary>Seats nodes, which are in order of their starts, as <see cref="Write"/> noted.</summary>
    public void Adopt(int[] nodes, int[] known, Period[][] knownDips)
    {
        dips = knownDips;
        foreach (int node in nodes)
        {
            for (int seat = node * width; seat < (node + 1) * width && known[seat] != None; seat++)
                Sit(seat, GapAt(known[seat], long.MaxValue));
        }
    }

    /// <summary>Seats nodes, which are in order of their starts, by their expected times.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="held">Gives the resource of each seat of a node.</param>
    public bool Colour(int[] nodes, Func<int, IEnumerable<int>> held)
    {
        LaneColouring[] colourings =
        [
            .. shop.Resources.Select((resource, r) => new LaneColouring(resource, (int)shop.UsableUnits[r])),
        ];
        foreach (int node in nodes)
        {
            int[] resources = [.. held(node)];
            Calendar hours = shop.HoursWith(timing.ModeOf(node).Hours, resources);
            foreach ((int k, int resource) in resources.Index())
            {
                var holding = new Holding((node * width) + k, new(timing.Start(node, 0), timing.End(node)), hours);
                if (colourings[resource].Take(holding, node * width) is not (var unit and not None))
                    return false;
                Sit(holding.Seat, GapAt(firstLanes[resource] + unit, long.MaxValue));
            }
        }

        dips = [.. colourings.SelectMany(colouring => colouring.Dips())];
        return true;
    }

    /// <summary>Some hours, less the breaks of what a node holds.</summary>
    public Calendar HoursOf(int node, Calendar hours)
    {
        for (int seat = node * width; seat < (node + 1) * width && seats[seat].Lane != None; seat++)
            hours = shop.Calendars!.Shared(hours, shop.Resources[lanes[seats[seat].Lane].Resource].Hours);
        return hours;
    }

    public bool HasDips(int node)
    {
        bool has = false;
        for (int seat = node * width; seat < (node + 1) * width && seats[seat].Lane != None; seat++)
            has |= dips[seats[seat].Lane].Length > 0;
        return has;
    }

    /// <summary>A dip in a node's lanes that a run would meet.</summary>
    public Period? DipIn(int node, Calendar hours, Period run)
    {
        for (int seat = node * width; seat < (node + 1) * width && seats[seat].Lane != None; seat++)
        {
            if (DipInLane(seats[seat].Lane, hours, run) is { } dip)
                return dip;
        }

        return null;
    }

    public void Leave(int node)
    {
        for (int seat = node * width; seat < (node + 1) * width && seats[seat].Lane != None; seat++)
        {
            (int lane, int previous, int next) = seats[seat];
            timing.Drop(firstSlot + seat, isImplied: false);
            seats.Edit(seat) = new(None, None, None);
            lanes[lane].Finger = previous;
            Connect(previous, next);
            timing.Apply(TimingNetwork.NoLimit);
        }
    }

    /// <summary>
    /// Seats a node near its present times, where it and the others have to give way least. Returns false if its
    /// demands are more than there is.
    /// </summary>
    public bool Enter(int node, Demand[] needs)
    {
        int seat = node * width;
        for (int k = 0; k < needs.Length; k++)
        {
            ReadOnlySpan<int> resources = needs[k].Resources;
            int amount = needs[k].Amount;
            double least = double.PositiveInfinity;
            for (int i = 0, first = random.Below(resources.Length); i < resources.Length && least > 0; i++)
            {
                double estimate = Search(node, resources[(first + i) % resources.Length], amount);
                if (estimate >= least)
                    continue;
                least = estimate;
                found.CopyTo(chosen, 0);
            }

            if (double.IsInfinity(least))
                return false;
            foreach (Place place in chosen.AsSpan(0, amount))
                Sit(seat++, place.Gap);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Period? DipInLane(int lane, Calendar hours, Period run) =>
        dips[lane].Length > 0
        && Stops.LastHit(dips[lane], hours, run, shop.Resources[lanes[lane].Resource].IsKept) is var dip and >= 0
            ? dips[lane][dip]
            : null;

    private int NodeOf(int seat) => seat == None || seat >= firstHead ? None : seat / width;

    private long Middle(int seat) => timing.Start(seat / width, 0) + timing.End(seat / width);

    private void Sit(int seat, int gap)
    {
        int next = seats[gap].Next;
        seats.Edit(seat).Lane = seats[gap].Lane;
        Connect(gap, seat);
        Connect(seat, next);
        timing.Apply(TimingNetwork.NoLimit);
    }

    private void Connect(int before, int after)
    {
        seats.Edit(before).Next = after;
        if (after == None)
            return;
        seats.Edit(after).Previous = before;
        timing.Drop(firstSlot + after, isImplied: false);
        if (before < firstHead)
            timing.Add(firstSlot + after, new(before / width, after / width, 0), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GapAt(int lane, long middle)
    {
        int gap = seats[lanes[lane].Finger].Lane == lane ? lanes[lane].Finger : firstHead + lane;
        while (gap < firstHead && Middle(gap) >= middle)
            gap = seats[gap].Previous;
        while (seats[gap].Next is var next and not None && Middle(next) < middle)
            gap = next;
        return lanes[lane].Finger = gap;
    }

    // Fills `found` with the best places in as many lanes of a resource, and returns their sum. Lanes with dips are
    // looked at first, to keep the others for work that needs them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Search(int node, int resource, int amount)
    {
        ref readonly Mode mode = ref timing.ModeOf(node);
        Calendar hours = shop.Calendars!.Shared(mode.Hours, shop.Resources[resource].Hours);
        var run = new Period(timing.Start(node, 0), timing.End(node));
        var wish = new Wish(run, run, timing.EarliestEnd(node), hours);
        if (hours != mode.Hours)
        {
            long soonest = hours.Earliest(mode.StartOf(wish.EarliestEnd), mode.Duration, mode.Pauses).End;
            if (soonest > shop.Horizon)
                return double.PositiveInfinity;
            wish = new(run, hours.Latest(Math.Max(soonest, run.End), mode.Duration, mode.Pauses), soonest, hours);
        }

        found.AsSpan(0, amount).Fill(new(double.PositiveInfinity, None));
        Search(node, firstWithDips[resource], firstLanes[resource + 1], amount, wish);
        Search(node, firstLanes[resource], firstWithDips[resource], amount, wish);
        double sum = Math.Max(0, run.Start - wish.Run.Start);
        foreach (Place place in found.AsSpan(0, amount))
            sum += place.Estimate;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Search(int node, int from, int to, int amount, in Wish wish)
    {
        int lane = from + random.Below(to - from);
        for (int left = to - from; left > 0 && found[amount - 1].Estimate > 0; left--)
        {
            lane = lane + 1 == to ? from : lane + 1;
            if (IsIn(node, lane))
                continue;
            Work += Tuning.Passes.WorkPerLane;
            int gap = GapAt(lane, wish.Run.Start + wish.Run.End);
            long limit = DipInLane(lane, wish.Hours, wish.Run)?.Start ?? long.MaxValue;
            Place best = Rate(gap, limit, wish);
            if (best.Estimate > 0)
            {
                if (
                    gap < firstHead
                    && Rate(seats[gap].Previous, limit, wish) is var earlier
                    && earlier.Estimate < best.Estimate
                )
                {
                    best = earlier;
                }
                if (
                    seats[gap].Next != None
                    && Rate(seats[gap].Next, limit, wish) is var later
                    && later.Estimate < best.Estimate
                )
                {
                    best = later;
                }
                best = best with { Estimate = best.Estimate * (0.5 + random.Unit()) };
            }

            for (int i = 0; i < amount; i++)
            {
                if (best.Estimate < found[i].Estimate)
                    (found[i], best) = (best, found[i]);
            }
        }
    }

    private bool IsIn(int node, int lane)
    {
        bool isIn = false;
        for (int seat = node * width; seat < (node + 1) * width; seat++)
            isIn |= seats[seat].Lane == lane;
        return isIn;
    }

    // In ticks of earliness: how far the node and the one before must come forward, and much more for what they cannot.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place Rate(int gap, long limit, in Wish wish)
    {
        long span = wish.Run.End - wish.Run.Start;
        limit = seats[gap].Next == None ? limit : Math.Min(limit, timing.Start(seats[gap].Next / width, 0));
        long end = Math.Min(wish.Run.End, limit);
        long early = wish.Run.End - end;
        long soonest = wish.EarliestEnd;
        if (gap < firstHead)
        {
            early += Math.Max(0, timing.End(gap / width) - (end - span));
            soonest = Math.Max(soonest, timing.EarliestEnd(gap / width) + span);
        }

        long late = Math.Max(0, soonest - Math.Min(limit, wish.Present.End));
        return new(early + (Tuning.Passes.LatePerEarly * late), gap);
    }

    private record struct Seat(int Lane, int Previous, int Next);

    private readonly record struct Place(double Estimate, int Gap);

    // Where a node is, and where it would be with a resource's hours.
    private readonly record struct Wish(Period Present, Period Run, long EarliestEnd, Calendar Hours);
}
