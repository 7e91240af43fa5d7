using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Books a lifted operation into the gap or the batch of a <see cref="Timetable"/> whose estimate is least, over its
/// modes and crews. It keeps every rule with what is booked, except the maximum waits.
/// </summary>
internal sealed class GapFinder(Timetable table, PlacementRates rates, Rng random)
{
    public const int AnyMode = -1;
    private const int None = Shop.None;

    private readonly Shop shop = table.Shop;
    private readonly int[] tried = new int[table.Shop.MostDemands];
    private readonly int[] chosen = new int[table.Shop.MostDemands];
    private Request request;
    private Choice best;

    /// <summary>The mean of a random amount that is taken off each estimate.</summary>
    public double Noise { get; set; }

    /// <summary>Books it early, though it ends no earlier than a time. After a false, it must be undone.</summary>
    public bool BookEarliest(int v, long leastEnd, int mode = AnyMode) =>
        Book(new(v, IsForward: true, Ready(v), leastEnd, Stretch.Never, rates[v].Late), mode);

    /// <summary>Books it late, though it ends by a time. After a false, it must be undone.</summary>
    public bool BookLatest(int v, long limit)
    {
        if (shop.Steps[v].Stock is { } moves)
            limit = Math.Min(limit, table.Profiles.RunsOutAt(moves.Makes));
        double rate = Math.Max(rates[v].Own + rates[v].Earlier, rates.Machine);
        return Book(new(v, IsForward: false, Ready(v), 0, limit, rate), AnyMode);
    }

    /// <summary>Books it with this mode, crew and end, or not at all. After a false, it must be undone.</summary>
    public bool BookExactly(int v, int mode, ReadOnlySpan<int> crew, long end) =>
        Book(new(v, IsForward: true, Ready(v), end, end, Rate: 0), mode, crew);

    private long Ready(int v)
    {
        long ready = Math.Max(0, shop.Steps[v].Release);
        foreach (int before in shop.Links.Before[v])
            ready = Math.Max(ready, table.IsBooked(before) ? table[before].End : shop.EarliestEnd[before]);
        if (shop.Steps[v].Stock is { } moves)
            ready = Math.Max(ready, table.Profiles.InStockFrom(moves.Uses));
        if (!table.IsBooked(shop.JobPrevious[v]))
            return ready;
        ref readonly Timetable.Booking previous = ref table[v - 1];
        if (shop.Steps[v - 1].Handover is not { } handover)
            return Math.Max(ready, previous.End);
        long lot = handover.LotOf(shop.Modes[v - 1][previous.Mode].Duration);
        return Math.Max(ready, handover.NextStart(previous.Run, previous.Hours, lot));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Book(Request wanted, int only, ReadOnlySpan<int> onlyCrew = default)
    {
        int v = wanted.Operation;
        long limit = Math.Min(wanted.Limit, table.IsLenient ? shop.Horizon : shop.LatestEnd[v]);
        foreach (int after in shop.Links.After[v])
            limit = table.IsBooked(after) ? Math.Min(limit, table[after].Start) : limit;
        if (wanted.Ready > limit)
            return false;
        best = new(double.PositiveInfinity, None, Calendar.Always, default);
        Mode[] modes = shop.Modes[v];
        for (int number = 0; number < modes.Length; number++)
        {
            if (only != AnyMode && number != only)
                continue;
            foreach (ReadOnlySpan<int> staff in new StaffChoices(modes[number].Needs, tried, random))
            {
                if (!onlyCrew.IsEmpty && !onlyCrew.StartsWith(staff))
                    continue;
                var crew = new Crew(modes[number].Needs, staff, shop.HoursWith(modes[number].Hours, staff));
                Mode mode = modes[number] with { Hours = crew.Hours };
                request = Narrowed(wanted with { Limit = limit }, mode);
                if (shop.IsOven(mode.Machine))
                    ScanBatches(number, mode, crew);
                if (wanted.IsForward)
                    ScanForward(number, mode, crew);
                else
                    ScanBackward(number, mode, crew);
            }
        }

        return best.Mode != None && table.Book(v, best.Mode, new(modes[best.Mode].Needs, chosen, best.Hours), best.Run);
    }

    // By the booked steps before and after.
    private Request Narrowed(Request wanted, in Mode mode)
    {
        int v = wanted.Operation;
        if (shop.HandoverTo(v) is { Overlaps: true } overlap && table.IsBooked(v - 1))
        {
            long end = overlap.NextEnd(table[v - 1].End, mode.Hours, overlap.LotOf(mode.Duration));
            wanted = wanted with { LeastEnd = Math.Max(wanted.LeastEnd, end) };
        }

        if (!table.IsBooked(shop.JobNext[v]))
            return wanted;
        ref readonly Timetable.Booking next = ref table[v + 1];
        long limit = next.Start;
        if (shop.Steps[v].Handover is { } handover)
        {
            long lastLot = handover.LotOf(shop.Modes[v + 1][next.Mode].Duration);
            long rest = mode.Duration - handover.LotOf(mode.Duration);
            limit = handover.LastEnd(next.Run, next.Hours, lastLot, mode.Hours, rest);
        }

        return wanted with
        {
            Limit = Math.Min(wanted.Limit, limit),
        };
    }

    // The time that it takes is lost to others too.
    private double BaseEstimate(in Mode mode) => mode.Cost + (rates.Machine * mode.Duration);

    private double Lateness(Period run) => request.Rate * (request.IsForward ? run.End : -run.Start);

    private bool IsHopeless(double estimate) => estimate - (Tuning.Passes.NoisesToSpare * Noise) > best.Estimate;

    private void Consider(double estimate, int number, in Crew crew, Period run)
    {
        estimate -= Noise * random.Exponential();
        if (estimate >= best.Estimate)
            return;
        best = new(estimate, number, crew.Hours, run);
        crew.Staff.CopyTo(chosen);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanForward(int number, in Mode mode, in Crew crew)
    {
        var availability = new Availability(shop, request.Operation, mode);
        int machine = mode.Machine;
        ReadOnlySpan<Timetable.Bar> bars = machine == None ? [] : table.BarsOn(machine);
        long ready = request.Ready;
        int i = machine == None ? 0 : table.IndexAfter(machine, ready);
        int found = 0;
        while (ready <= request.Limit)
        {
            table.Charge(Tuning.Timetables.WorkPerLook);
            Period run = availability.Earliest(ready, request.LeastEnd);
            double estimate = BaseEstimate(mode) + Lateness(run);
            if (run.End > request.Limit || IsHopeless(estimate))
                return;
            while (i < bars.Length && bars[i].End <= run.Start)
                i++;
            if (i < bars.Length && run.End > bars[i].Start)
            {
                while (i + 1 < bars.Length && bars[i + 1].Start - bars[i].End < mode.Duration)
                    i++;
                ready = bars[i].End;
                continue;
            }

            ready = table.Profiles.FirstClear(crew, run);
            if (ready > run.Start)
                continue;
            if (machine == None || shop.Setups[machine].IsFree)
            {
                Consider(estimate, number, crew, run);
                return;
            }

            long gapEnd = i < bars.Length ? bars[i].Start : request.Limit;
            (Changeover entry, Changeover exit, double setups) = Setups(mode, i);
            ready = IsHopeless(estimate + setups)
                ? gapEnd + 1
                : table.SetupEnd(machine, table.FreeBefore(machine, i), entry.Time, gapEnd);
            if (ready > run.Start && ready < gapEnd)
                continue;
            if (ready <= run.Start && (i == bars.Length || ExitStart(machine, i, run.End, exit.Time) >= run.End))
            {
                Consider(estimate + setups, number, crew, run);
                found++;
            }

            if (i == bars.Length || found == Tuning.Timetables.Gaps)
                return;
            ready = bars[i].End;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanBackward(int number, in Mode mode, in Crew crew)
    {
        var availability = new Availability(shop, request.Operation, mode);
        int machine = mode.Machine;
        ReadOnlySpan<Timetable.Bar> bars = machine == None ? [] : table.BarsOn(machine);
        long limit = request.Limit;
        int i = machine == None ? 0 : Math.Min(bars.Length, table.IndexAfter(machine, limit) + 1);
        int found = 0;
        while (limit >= request.Ready)
        {
            table.Charge(Tuning.Timetables.WorkPerLook);
            Period run = availability.Latest(limit);
            double estimate = BaseEstimate(mode) + Lateness(run);
            if (run.Start < request.Ready || run.End < request.LeastEnd || IsHopeless(estimate))
                return;
            while (i > 0 && bars[i - 1].Start >= run.End)
                i--;
            if (i > 0 && run.Start < bars[i - 1].End)
            {
                while (i > 1 && bars[i - 1].Start - bars[i - 2].End < mode.Duration)
                    i--;
                limit = bars[i - 1].Start;
                continue;
            }

            limit = table.Profiles.LastClear(crew, run);
            if (limit < run.End)
                continue;
            if (machine == None || shop.Setups[machine].IsFree)
            {
                Consider(estimate, number, crew, run);
                return;
            }

            long free = table.FreeBefore(machine, i);
            (Changeover entry, Changeover exit, double setups) = Setups(mode, i);
            limit =
                IsHopeless(estimate + setups) ? -1
                : i == bars.Length ? limit
                : ExitStart(machine, i, free, exit.Time);
            if (limit < run.End && limit > free)
                continue;
            if (limit >= run.End && table.SetupStart(machine, free, entry.Time, run.Start) >= free)
            {
                Consider(estimate + setups, number, crew, run);
                found++;
            }

            if (i == 0 || found == Tuning.Timetables.Gaps)
                return;
            limit = bars[i - 1].Start;
        }
    }

    // The setups into and out of the gap before a bar, and what they add to the estimate.
    private (Changeover Entry, Changeover Exit, double Estimate) Setups(in Mode mode, int i)
    {
        SetupTable setups = shop.Setups[mode.Machine];
        ReadOnlySpan<Timetable.Bar> bars = table.BarsOn(mode.Machine);
        int before = table.FamilyBefore(mode.Machine, i);
        Changeover entry = setups[before, mode.Family];
        Changeover exit = i == bars.Length ? default : setups[mode.Family, bars[i].Family];
        Changeover old = i == bars.Length ? default : setups[before, bars[i].Family];
        return (entry, exit, entry.Cost + exit.Cost - old.Cost + (rates.Machine * (entry.Time + exit.Time - old.Time)));
    }

    // The last start of a new setup before a bar. The crew of its old one would be free for it.
    private long ExitStart(int machine, int i, long free, long time)
    {
        Timetable.Bar bar = table.BarsOn(machine)[i];
        long start = table.SetupStart(machine, free, time, bar.Start);
        if (table[bar.Operation].SetupHours is null || start == shop.Machines[machine].SetupStart(bar.Start, time))
            return start;
        Timetable.Checkpoint booked = table.Save();
        table.ReleaseSetup(bar.Operation);
        start = table.SetupStart(machine, free, time, bar.Start);
        table.Undo(booked);
        return start;
    }

    // It can join a batch that it would neither lengthen nor make pause elsewhere.
    private void ScanBatches(int number, in Mode mode, in Crew crew)
    {
        int v = request.Operation;
        ReadOnlySpan<Timetable.Bar> bars = table.BarsOn(mode.Machine);
        var availability = new Availability(shop, v, mode);
        int step = request.IsForward ? 1 : -1;
        int i = request.IsForward
            ? table.IndexAfter(mode.Machine, Math.Max(request.Ready, request.LeastEnd - 1))
            : table.IndexAfter(mode.Machine, request.Limit) - 1;
        for (int seen = 0; i >= 0 && i < bars.Length && seen < Tuning.Timetables.MostBars; i += step, seen++)
        {
            var run = new Period(bars[i].Start, bars[i].End);
            double estimate = mode.Cost + Lateness(run);
            if (IsHopeless(estimate))
                return;
            bool isFirst = i == 0 || bars[i - 1].Start < run.Start;
            if (!isFirst || run.Start < request.Ready || run.End > request.Limit || !HasRoom(mode.Machine, i))
                continue;
            table.Charge(Tuning.Timetables.WorkPerLook);
            (Calendar hours, long work, _) = table.BatchAt(mode.Machine, i);
            var joined = new Crew(crew.Needs, crew.Staff, shop.HoursWith(hours, crew.Staff));
            if (
                mode.Duration <= work
                && (mode.Pauses || run.End - run.Start == work)
                && joined.Hours.Earliest(run.Start, work) == run
                && availability.PartFrom(run.End).Low <= run.End
                && table.Profiles.FirstClear(joined, run) == run.Start
            )
            {
                Consider(estimate, number, joined, run);
            }
        }
    }

    private bool HasRoom(int machine, int first)
    {
        ReadOnlySpan<Timetable.Bar> bars = table.BarsOn(machine);
        BatchPart part = shop.Steps[request.Operation].Batch!;
        long size = part.Size;
        for (int i = first; i < bars.Length && bars[i].Start == bars[first].Start; i++)
            size += shop.Steps[bars[i].Operation].Batch!.Size;
        return part.Family == shop.Steps[bars[first].Operation].Batch!.Family
            && size <= shop.Machines[machine].BatchCapacity;
    }

    // Rate is what each tick further from the wanted time costs.
    private readonly record struct Request(
        int Operation,
        bool IsForward,
        long Ready,
        long LeastEnd,
        long Limit,
        double Rate
    );

    private readonly record struct Choice(double Estimate, int Mode, Calendar Hours, Period Run);
}
