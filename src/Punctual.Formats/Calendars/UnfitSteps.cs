namespace Punctual.Formats;

/// <summary>
/// Names the steps that fit nowhere between a machine's closed hours and its downtime, or only far too late. Each order
/// is walked through an empty shop, so what is found here no search can mend.
/// </summary>
internal sealed class UnfitSteps
{
    private const int MostListed = 10;

    // Missing one gap is bad luck. Missing several is a step that is too long for its machine's hours.
    private const int LeastGapsMissed = 2;

    // It keeps the check a small part of any run.
    private const long MostGapsTried = 2_000_000;

    private readonly PlanUnits units;
    private readonly WorkingTimes times;
    private readonly Dictionary<string, Stops> machines;
    private readonly long week;
    private long gapsTried;

    private UnfitSteps(Problem problem)
    {
        units = new(problem);
        times = new(problem);
        machines = problem.Machines.ToDictionary(machine => machine.Id, machine => new Stops(machine));
        week = units.Clock?.TickAt(problem.Calendar!.Start.AddDays(7)) ?? long.MaxValue;
    }

    public static List<string> In(Problem problem)
    {
        if (problem.Machines.All(machine => machine is { Breaks.Count: 0, Downtime.Count: 0 }))
            return [];
        List<string> found = [];
        try
        {
            found.AddRange(problem.Jobs.SelectMany(new UnfitSteps(problem).Walk));
        }
        catch (OverflowException)
        {
            // Breaks with no workable cycle, or dates centuries away: the search reports those.
        }

        return found.Count <= MostListed
            ? found
            : [.. found.Take(MostListed), $"{Reading.Counted(found.Count - MostListed, "more step")} fit as badly"];
    }

    private IEnumerable<string> Walk(Job job)
    {
        long ready = job.Release;
        List<(int Index, Fit Fit, long Ready)> delayed = [];
        foreach ((int index, Operation operation) in job.Operations.Index())
        {
            ready = Math.Max(ready, operation.Release);
            Fit best = operation
                .Alternatives.Select(way => FirstFit(way, ready, operation.IsPausable))
                .MinBy(fit => fit.End ?? long.MaxValue)!;
            if (gapsTried > MostGapsTried)
                yield break;
            if (best.End is not { } end)
            {
                yield return $"{job.NameOf(index)} fits nowhere from {units.Start(ready)} on: {Cause(best)}";
                yield break;
            }

            if (best.Missed >= LeastGapsMissed)
                delayed.Add((index, best, ready));
            ready = end + operation.MinWait;
        }

        long? limit = job.Due ?? job.Deadline;
        foreach ((int index, Fit fit, long from) in delayed)
        {
            bool isPastAllStops = fit.IsDowntime && machines[fit.Way.Machine].Downtime[^1].End <= fit.Start;
            bool makesLate = ready > limit && ready - (fit.Start - from) <= limit;
            if (isPastAllStops || makesLate || fit.Start - from >= week)
                yield return $"{job.NameOf(index)} cannot start before {units.Start(fit.Start)}: {Cause(fit)}";
        }
    }

    private string Cause(Fit fit)
    {
        string takes = $"it takes {units.Span(fit.Way.Duration)}";
        string longest = units.Span(fit.LongestGap);
        string machine = fit.Way.Machine;
        if (fit.Missed == 0)
            return $"{takes}, and {machine} never works that long again";
        string when = fit.End is null ? "" : " until then";
        if (!fit.IsDowntime)
            return $"{takes} and may not pause, and {machine} works at most {longest} at a stretch{when}";
        string cure = $"give {machine} {(units.Clock is null ? "breaks" : "a calendar")} for its shifts";
        return $"{takes}, which is longer than every gap between the downtimes of {machine}{when} (at most {longest}); "
            + $"work pauses over closed hours and not over downtime, so {cure}";
    }

    private Fit FirstFit(Alternative way, long ready, bool isPausable)
    {
        var fit = new Fit(way, ready);
        if (way.Duration == 0 || !machines.TryGetValue(way.Machine, out Stops? stops))
            return fit with { End = ready + way.Duration };
        WorkingTime hours = times.Of(way.Machine);

        // Two cycles past the last irregular stop, nothing new can come.
        long last = Math.Max(ready, stops.LastIrregular) + (2 * (hours.Cycle?.Length ?? ProblemValidator.MaxTime));
        long from = ready;
        while (from <= last && hours.NextOpen(from) is { } start && hours.End(start, way.Duration) is { } end)
        {
            long pause = isPausable ? end : hours.NextClosed(start, end);
            Period? stop = stops.FirstWithin(start, pause);
            if ((stop is null && pause == end) || ++gapsTried > MostGapsTried)
                return fit with { Start = start, End = end };
            long gap = hours.Between(start, stop?.Start ?? pause);
            if (gap > 0)
            {
                fit = fit with
                {
                    Missed = fit.Missed + 1,
                    LongestGap = Math.Max(fit.LongestGap, gap),
                    IsDowntime = stop is not null,
                };
            }

            from = stop?.End ?? pause;
        }

        return fit with
        {
            IsDowntime = false,
        };
    }

    // The earliest run of one alternative, with the gaps before it that were too short. No end means none.
    private sealed record Fit(Alternative Way, long Start)
    {
        public long? End { get; init; }

        public int Missed { get; init; }

        public long LongestGap { get; init; }

        public bool IsDowntime { get; init; }
    }

    private sealed class Stops
    {
        private readonly long[] ends;

        public Stops(Machine machine)
        {
            Downtime = Periods.Merged(machine.Downtime);
            ends = [.. Downtime.Select(stop => stop.End)];
            LastIrregular = ends.Concat(machine.Breaks.Select(gap => gap.End)).Append(0).Max();
        }

        public List<Period> Downtime { get; }

        public long LastIrregular { get; }

        public Period? FirstWithin(long start, long end) =>
            Periods.LastAtOrBefore(ends, start) + 1 is var k && k < ends.Length && Downtime[k].Start < end
                ? Downtime[k]
                : null;
    }
}
