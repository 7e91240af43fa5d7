using Punctual.Checking;

namespace Punctual.Server;

/// <summary>A machine, as far as its work is placed.</summary>
internal sealed class Line(Machine machine)
{
    private readonly Dictionary<(string?, string?), long> setups = machine.Setups.ToDictionary(
        setup => (setup.From, setup.To),
        setup => setup.Time
    );

    public Machine Machine => machine;

    public long Free { get; set; }

    public string? Family { get; set; } = machine.InitialFamily;

    /// <summary>The fixed work that is still to come, by its start.</summary>
    public Queue<Slot> Fixed { get; } = [];

    public long SetupTime(string? from, string? to) => setups.GetValueOrDefault((from, to));
}

/// <summary>Finds the first time at which work fits the hours, the downtime and the resources that are left.</summary>
internal sealed class Timeline(Problem problem, WorkingTimes times, long now)
{
    // Work that has met so many obstacles fits nowhere. It stays, and the checker says why.
    private const int MostObstacles = 2000;

    private readonly Dictionary<string, Bookings> bookings = problem.Resources.ToDictionary(
        resource => resource.Id,
        resource => new Bookings(resource)
    );

    /// <summary>For each need, the one that is kept from before or else the first to be at work.</summary>
    public static string[] Crew(IReadOnlyList<Need> needs, IReadOnlyList<string> before, long tick, WorkingTimes times)
    {
        List<string> crew = [];
        foreach (Need need in needs)
        {
            crew.Add(
                need.AnyOf.MinBy(id =>
                    (
                        crew.Contains(id),
                        !before.Contains(id),
                        times.Of(Machine.None, id).NextOpen(tick) ?? long.MaxValue
                    )
                )!
            );
        }

        return [.. crew];
    }

    /// <summary>What a crew takes of each of its resources.</summary>
    public static List<(string Resource, int Amount)> Holds(IEnumerable<string> crew, IEnumerable<Need> needs) =>
        [.. crew.Zip(needs, (id, need) => (id, need.Amount))];

    public Period? Fit(Slot slot, Line? line, long from) =>
        slot.Work == 0
            ? new(from, from)
            : Fit(from, slot.Work, slot.Hours, slot.IsPausable, line?.Machine.Downtime ?? [], slot.Holds);

    /// <summary>The changeover before a slot: where it was, or as late as can be, or else as early.</summary>
    /// <returns>Null if none is needed, or none fits anywhere.</returns>
    public Changeover? FitSetup(Slot slot, Line line, long start) =>
        FitSetup(slot, line, line.SetupTime(line.Family, slot.Family), line.Free, start);

    public Changeover? FitSetup(Slot slot, Line line, long time, long free, long start)
    {
        if (time == 0)
            return null;
        Machine machine = line.Machine;
        string[] crew = AlternativeRule.Meets(slot.SetupResources, machine.SetupNeeds)
            ? [.. slot.SetupResources]
            : Crew(machine.SetupNeeds, slot.SetupResources, free, times);
        WorkingTime hours = times.Of(machine.Id, crew);
        List<(string, int)> holds = Holds(crew, machine.SetupNeeds);
        Period? From(long tick) =>
            Fit(tick, time, hours, isPausable: true, machine.SetupsAvoidDowntime ? machine.Downtime : [], holds);

        // Only a changeover that was planned in the past may lie there.
        bool isInPlace = start == slot.Start && !slot.IsMoved;
        long earliest = isInPlace ? free : Math.Max(free, now);
        Period? span = slot.SetupStart is { } planned && planned >= earliest ? From(planned) : null;
        if (!(span?.End <= start))
            span = From(Math.Max(earliest, hours.LatestStart(start, time)));
        if (!(span?.End <= start))
            span = From(earliest);
        return span is { } found ? new(found, crew, hours, holds) : null;
    }

    public void Book(Period span, WorkingTime hours, List<(string Resource, int Amount)> holds, bool isNew)
    {
        foreach ((string resource, int amount) in holds)
            bookings.GetValueOrDefault(resource)?.Add(span, hours, amount, isNew);
    }

    /// <summary>Whether all that is booked of these resources at that time is as the plan has it.</summary>
    public bool IsUndisturbed(Period span, List<(string Resource, int Amount)> holds)
    {
        foreach ((string resource, int _) in holds)
        {
            if (
                bookings.GetValueOrDefault(resource)?.Disturbed is { } other
                && other.Start < span.End
                && span.Start < other.End
            )
            {
                return false;
            }
        }

        return true;
    }

    private Period? Fit(
        long from,
        long work,
        WorkingTime hours,
        bool isPausable,
        IReadOnlyList<Period> downtime,
        List<(string Resource, int Amount)> holds
    )
    {
        for (int obstacles = 0; obstacles < MostObstacles; obstacles++)
        {
            if (hours.NextOpen(from) is not { } start || hours.End(start, work) is not { } end)
                return null;
            var span = new Period(start, end);
            long? over =
                !isPausable && end - start > work
                    ? hours.NextClosed(start, end)
                    : FirstStop(downtime, span) ?? Shortage(span, hours, holds);
            if (over is null)
                return span;
            from = over.Value;
        }

        return null;
    }

    private static long? FirstStop(IReadOnlyList<Period> downtime, Period span)
    {
        for (int k = 0; k < downtime.Count; k++)
        {
            if (downtime[k].Start < span.End && span.Start < downtime[k].End)
                return downtime[k].End;
        }

        return null;
    }

    private long? Shortage(Period span, WorkingTime hours, List<(string Resource, int Amount)> holds)
    {
        foreach ((string resource, int _) in holds)
        {
            int amount = holds.Where(hold => hold.Resource == resource).Sum(hold => hold.Amount);
            if (bookings.GetValueOrDefault(resource)?.Shortage(span, hours, amount) is { } over)
                return over;
        }

        return null;
    }
}

internal sealed record Changeover(
    Period Span,
    string[] Crew,
    WorkingTime Hours,
    List<(string Resource, int Amount)> Holds
);
