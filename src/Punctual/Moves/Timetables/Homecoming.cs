using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Brings an operation of a <see cref="Timetable"/> home, to its place in an earlier plan. What stands in its way is
/// lifted with the rest of its job, and goes home too or into other gaps. No more operations are away afterwards.
/// </summary>
internal sealed class Homecoming : Move
{
    private const int None = Shop.None;

    private readonly Timetable table;
    private readonly Shop shop;
    private readonly Draft homes;
    private readonly Rng random;
    private readonly GapFinder finder;

    // By resource: the operations that may need it.
    private readonly Groups users;
    private readonly UncheckedList<int> lifted = new();

    // By lifted operation: where it was.
    private readonly Draft places;

    /// <param name="table">With a whole schedule.</param>
    /// <param name="homes">An operation without one has a mode below 0.</param>
    /// <param name="random">The source of choices.</param>
    public Homecoming(Timetable table, Draft homes, Rng random)
    {
        this.table = table;
        this.homes = homes;
        this.random = random;
        shop = table.Shop;
        finder = new(table, new(shop), random);
        places = table.ToDraft();
        IEnumerable<int> Needed(int v) =>
            shop.Modes[v].SelectMany(mode => mode.Needs).SelectMany(need => need.Resources).Distinct();
        users = new(shop.Resources.Length, [.. shop.Operations.SelectMany(Needed, (v, resource) => (resource, v))]);
        Away = shop.Operations.Count(IsAway);
    }

    /// <summary>How many booked operations have a home and are not there.</summary>
    public int Away { get; private set; }

    /// <summary>Whether a change that brings nothing home may take work further away, to make room.</summary>
    public bool MayWander { get; set; }

    public override bool Try(long limit)
    {
        int seed = random.Below(shop.Count);
        for (int k = 0; k < shop.Count && !IsAway(seed); k++)
            seed = (seed + 1) % shop.Count;
        table.Charge(Tuning.Timetables.WorkPerChange + (shop.Count / (8 + (8 * Away))));
        if (!IsAway(seed))
            return false;

        Timetable.Checkpoint before = table.Save();
        lifted.Count = table.Stranded.Count = 0;
        (int Away, long Distance) was = Ruin(seed);
        if (Recreate(seed) && table.Close() && table.Cost <= limit && Measure() is var now)
        {
            if (now.CompareTo(was) < 0 || (now.Away == was.Away && MayWander))
            {
                Away += now.Away - was.Away;
                return true;
            }
        }

        table.Undo(before);
        return false;
    }

    public override long SampleRise() => 0;

    private static ReadOnlySpan<int> CrewIn(Draft draft, int v) =>
        draft.Staffing is { } staffing ? staffing.Of(v) : default;

    private bool IsAway(int v) =>
        homes.Modes[v] >= 0
        && table.IsBooked(v)
        && (
            (table[v].Mode, table[v].End) != (homes.Modes[v], homes.Ends[v])
            || !CrewIn(homes, v).StartsWith(table.CrewOf(v).Staff)
        );

    private bool IsLoose(int v) => homes.Modes[v] < 0 ? table.IsBooked(v) && !shop.IsPinned(v) : IsAway(v);

    // Of the lifted operations, once they are booked again.
    private (int Away, long Distance) Measure()
    {
        (int away, long distance) = (0, 0);
        foreach (int v in lifted.Span)
        {
            if (IsAway(v))
                (away, distance) = (away + 1, distance + Math.Abs(table[v].End - homes.Ends[v]));
        }

        return (away, distance);
    }

    private (int Away, long Distance) Ruin(int seed)
    {
        Take(seed);
        TakeBlockers(seed);
        while (random.Chance(Tuning.Steadying.MoreBlockers))
            TakeBlockers(lifted[random.Below(lifted.Count)]);
        (int away, long distance) = Measure();
        foreach (int v in lifted.Span)
            Lift(v);
        for (int i = 0; i < table.Stranded.Count; i++)
        {
            int v = table.Stranded[i];
            if (!table.IsBooked(v))
                continue;
            if (IsAway(v))
                (away, distance) = (away + 1, distance + Math.Abs(table[v].End - homes.Ends[v]));
            lifted.Add(v);
            Lift(v);
        }

        return (away, distance);
    }

    private void Lift(int v)
    {
        (places.Modes[v], places.Ends[v]) = (table[v].Mode, table[v].End);
        table.CrewOf(v).Staff.CopyTo(places.Staffing!.Of(v));
        table.Lift(v);
    }

    // With the loose steps around it in its route.
    private void Take(int v)
    {
        if (!IsLoose(v) || lifted.Span.Contains(v))
            return;
        lifted.Add(v);
        if (shop.JobPrevious[v] != None && random.Chance(Tuning.Steadying.AlongRoute))
            Take(v - 1);
        if (shop.JobNext[v] != None && random.Chance(Tuning.Steadying.AlongRoute))
            Take(v + 1);
    }

    // A neighbour on the machine may be in the way through its setup.
    private void TakeBlockers(int v)
    {
        if (homes.Modes[v] < 0)
            return;
        ref readonly Mode mode = ref shop.Modes[v][homes.Modes[v]];
        var home = new Period(homes.Start(shop, v), homes.Ends[v]);
        if (mode.Machine != None)
        {
            ReadOnlySpan<Timetable.Bar> bars = table.BarsOn(mode.Machine);
            int first = table.IndexAfter(mode.Machine, home.Start);
            int last = first;
            while (last < bars.Length && bars[last].Start < home.End)
                last++;
            while (!shop.Setups[mode.Machine].IsFree && random.Chance(Tuning.Steadying.MoreBlockers))
                (first, last) = random.Chance(0.5) ? (first - 1, last) : (first, last + 1);
            for (int i = Math.Max(0, first); i < Math.Min(last, bars.Length); i++)
                Take(bars[i].Operation);
        }

        foreach (int resource in CrewIn(homes, v)[..mode.Needs.Length])
        {
            table.Charge(users[resource].Count / 8);
            foreach (int other in users[resource])
            {
                if (table[other].Start < home.End && home.Start < table[other].End)
                    Take(other);
            }
        }
    }

    // First what goes home, then what has a cost to keep, and the rest in between.
    private bool Recreate(int seed)
    {
        double homeward = random.Chance(0.5) ? 1 : random.Unit();
        bool trades = random.Chance(Tuning.Steadying.Trade);
        foreach (int v in lifted.Span)
        {
            bool isDearer = homes.Modes[v] >= 0 && shop.CostAt(v, homes.Ends[v]) > shop.CostAt(v, places.Ends[v]);
            if (homes.Modes[v] >= 0 && (trades || !isDearer) && (v == seed || random.Chance(homeward)))
                BookAsIn(homes, v);
        }

        foreach (int v in lifted.Span)
        {
            if (!table.IsBooked(v) && HasCost(v))
                BookAsIn(places, v);
        }

        lifted.Span.Sort();
        bool isForward = random.Chance(0.5);
        double stays = random.Unit();
        for (int i = 0; i < lifted.Count; i++)
        {
            int v = lifted[isForward ? i : lifted.Count - 1 - i];
            if (!table.IsBooked(v) && !(random.Chance(stays) && BookAsIn(places, v)) && !BookInGap(v, isForward))
                return false;
        }

        foreach (int v in lifted.Span)
        {
            if (WaitsTooLong(v) || WaitsTooLong(shop.JobPrevious[v]))
                return false;
        }

        return true;
    }

    private bool HasCost(int v) =>
        shop.CostAt(v, places.Ends[v]) is var cost
        && (shop.CostAt(v, 0) != cost || shop.CostAt(v, shop.Horizon) != cost);

    private bool WaitsTooLong(int v) =>
        v != None && shop.Steps[v].Handover is { } handover && table[v + 1].Start - table[v].End > handover.MaxWait;

    private bool BookAsIn(Draft draft, int v)
    {
        Timetable.Checkpoint before = table.Save();
        if (finder.BookExactly(v, draft.Modes[v], CrewIn(draft, v), draft.Ends[v]))
            return true;
        table.Undo(before);
        return false;
    }

    // Near its home or its last place if it can be, and otherwise where it leaves its route most room.
    private bool BookInGap(int v, bool isForward)
    {
        long near = homes.Modes[v] >= 0 && !HasCost(v) ? homes.Ends[v] : places.Ends[v];
        Timetable.Checkpoint before = table.Save();
        if (random.Chance(0.5) ? finder.BookEarliest(v, near) : finder.BookLatest(v, near))
            return true;
        table.Undo(before);
        return isForward || !table.IsBooked(shop.JobNext[v])
            ? finder.BookEarliest(v, 0)
            : finder.BookLatest(v, shop.Horizon);
    }
}
