namespace Punctual.OrTools.ShopFloor;

/// <summary>For each operation, its earliest start and its latest end in a model.</summary>
internal sealed class TimeWindows
{
    // With more breaks than this in the proved windows, a proof is out of reach and shorter windows search faster.
    private const long MostBreaksToProve = 5000;

    private readonly Period[][] windows;

    private TimeWindows(Problem problem, Func<int, int, long> latest, bool areProved)
    {
        AreProved = areProved;
        windows = [.. problem.Jobs.Select((job, j) => Route(job, i => latest(j, i)))];
        Horizon = windows
            .SelectMany(route => route)
            .Select(window => Math.Max(window.Start, window.End))
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>Whether they hold a best schedule, if there is any schedule. Only then is a bound a proof.</summary>
    public bool AreProved { get; }

    /// <summary>No variable's time is later.</summary>
    public long Horizon { get; }

    public Period this[int job, int index] => windows[job][index];

    /// <summary>The windows for the next model, or null if they would meet too many breaks.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="known">The best schedule so far, with its cost.</param>
    /// <param name="widenings">How often shorter windows have been searched to the end.</param>
    public static TimeWindows? Choose(Problem problem, Schedule? known, int widenings)
    {
        var limits = new LatestEnds(problem, known?.Cost);
        var proved = new TimeWindows(problem, limits.Of, limits.AreProved);
        if (proved.AreProved && ModelSize.Breaks(problem, proved) <= MostBreaksToProve)
            return proved;

        long[] caps = Caps(problem, known, widenings);
        var shorter = new TimeWindows(problem, (j, i) => Math.Min(caps[j], limits.Of(j, i)), areProved: false);
        bool areSame = shorter.windows.Zip(proved.windows).All(pair => pair.First.SequenceEqual(pair.Second));
        if (
            ModelSize.Breaks(problem, shorter) > ModelSize.MostBreaks
            || (areSame && !proved.AreProved && widenings > 0)
        )
        {
            return null;
        }

        return areSame ? proved : shorter;
    }

    private static Period[] Route(Job job, Func<int, long> latest)
    {
        var route = new Period[job.Operations.Count];
        long start = Math.Max(0, job.Release);
        foreach ((int i, Operation operation) in job.Operations.Index())
        {
            start = Math.Max(start, operation.Release);
            route[i] = new(start, latest(i));
            start += operation.MinWait + (operation.Transfer is null ? Shortest(operation) : 0);
        }

        for (int i = route.Length - 2; i >= 0; i--)
        {
            Operation operation = job.Operations[i];
            long room = operation.MinWait + (operation.Transfer is null ? Shortest(job.Operations[i + 1]) : 0);
            route[i] = route[i] with { End = Math.Min(route[i].End, route[i + 1].End - room) };
        }

        return route;
    }

    private static long Shortest(Operation operation) => operation.Alternatives.Min(way => way.Duration);

    // By job: some way past where it ends now, or past the last release if there is no schedule yet.
    private static long[] Caps(Problem problem, Schedule? known, int widenings)
    {
        double longest = problem.Jobs.Max(job => job.Operations.Sum(step => (double)Shortest(step) + step.MinWait));
        double margin = (1 + longest) * Math.Pow(2, widenings);
        ILookup<string, long> ends = (known?.Operations ?? []).ToLookup(row => row.Job, row => row.End);
        long released = problem.Jobs.Max(job => job.Operations.Select(step => step.Release).Append(job.Release).Max());
        double last = Math.Max(
            released + (4 * margin),
            known?.Operations.Select(row => row.End).DefaultIfEmpty().Max() ?? 0
        );
        return
        [
            .. problem.Jobs.Select(job =>
                long.CreateSaturating(Math.Ceiling(margin + (ends.Contains(job.Id) ? ends[job.Id].Max() : last)))
            ),
        ];
    }
}
