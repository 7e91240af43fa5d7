using static Punctual.Solving.Conflicts.Phrases;

namespace Punctual.Solving.Conflicts;

/// <summary>An operation that every schedule has, and the times that it lies between.</summary>
internal readonly record struct StepWindow(int Job, Operation Step, long Start, long End)
{
    public const long Open = long.MaxValue;
}

/// <summary>
/// Walks each job that cannot be rejected through an empty shop: forwards for its earliest times, and backwards from
/// the deadlines for its latest.
/// </summary>
internal sealed class StepWindows
{
    private readonly Problem problem;
    private readonly ReplanOrigins origins;
    private readonly FirstFit fits;
    private readonly Dictionary<string, int> numbers = [];
    private readonly bool[] isRequired;
    private readonly long[][] starts;
    private readonly long[] ends;

    public StepWindows(Problem problem, ReplanOrigins origins)
    {
        this.problem = problem;
        this.origins = origins;
        fits = new(problem);
        isRequired = [.. problem.Jobs.Select(job => job.RejectionCost is null)];
        starts = new long[problem.Jobs.Count][];
        ends = new long[problem.Jobs.Count];
        int[] sorted = problem.JobOrder.Sorted;
        foreach (int j in Enumerable.Reverse(sorted).Where(j => isRequired[j]))
        {
            foreach (int first in problem.JobOrder.Awaited[j])
            {
                isRequired[first] = true;
                numbers[problem.Jobs[first].Id] = first;
            }
        }

        int[] required = Array.FindAll(sorted, j => isRequired[j]);
        foreach (int j in required)
            Forwards(j);
        long[] latest = Array.ConvertAll(ends, _ => StepWindow.Open);
        foreach (int j in Enumerable.Reverse(required))
            Backwards(j, latest);
    }

    public List<StepWindow> All { get; } = [];

    /// <summary>The jobs that cannot run, or not in time, even so.</summary>
    public List<Obstacle> Obstacles { get; } = [];

    public bool HasDeadlines => All.Exists(window => window.End != StepWindow.Open);

    private static long Allowed(long end, IReadOnlyList<Period> forbidden)
    {
        if (forbidden.Count == 0)
            return end;
        foreach (Period period in Periods.Merged(forbidden))
            end = period.Start <= end && end < period.End ? period.End : end;
        return end;
    }

    private static long Before(long time, long span) => time == StepWindow.Open ? time : checked(time - span);

    private long After(long time, IReadOnlyList<string> awaited) =>
        awaited.Count == 0 ? time : Math.Max(time, awaited.Max(id => ends[numbers[id]]));

    private void Forwards(int j)
    {
        Job job = problem.Jobs[j];
        starts[j] = new long[job.Operations.Count];
        long ready = After(Math.Max(0, job.Release), job.After);
        long end = 0;
        Obstacle? obstacle = null;
        for (int i = 0; i < job.Operations.Count; i++)
        {
            Operation step = job.Operations[i];
            ready = After(Math.Max(ready, step.Release), step.After);
            Fit fit = Earliest(step, ready);
            if (fit.Never is { } cause)
            {
                obstacle ??= new([j], $"{Name(job, i)} can never run: {cause}");
                fit = new(ready, ready);
            }

            starts[j][i] = fit.Start;
            end = Allowed(Math.Max(end, fit.End), step.ForbiddenEnds);
            if (end > step.Deadline)
                obstacle ??= Late(j, i, end, origins.Own(job, i).Deadline);
            end = checked(end + step.MinWait);
            ready = step.Transfer is null ? end : fit.Start + step.MinWait;
        }

        ends[j] = Allowed(end, job.ForbiddenEnds);
        if (ends[j] > job.Deadline)
            obstacle ??= Late(j, Rule.Whole, ends[j], job.Deadline);
        if (obstacle is not null)
            Obstacles.Add(obstacle);
    }

    private Fit Earliest(Operation step, long ready)
    {
        Fit? best = null;
        List<object>? causes = null;
        foreach (Alternative way in step.Alternatives)
        {
            Fit fit = fits.Of(step, way, ready);
            if (fit.Never is { } cause)
                (causes ??= []).Add(cause);
            else
                best = best is { } other ? new(Math.Min(other.Start, fit.Start), Math.Min(other.End, fit.End)) : fit;
        }

        return best ?? new(0, 0, Some(causes!.DistinctBy(cause => cause.ToString()), "; "));
    }

    private Obstacle Late(int j, int step, long end, long? given)
    {
        string name = Name(problem.Jobs[j], step);
        int[] jobs = [j, .. problem.JobOrder.Awaited[j]];
        if (given is not { } deadline || end <= deadline)
            return new(jobs, null);
        if (deadline <= origins.Now)
        {
            string origin = origins.Now > 0 ? "now" : "the plan's start";
            return new(
                jobs,
                $"The deadline of {name}, {deadline:end}, is already over at {origins.Now:start}, {origin}"
            );
        }

        return new(jobs, $"{name} cannot end before {end:end} even in an empty shop, and must end by {deadline:end}");
    }

    private void Backwards(int j, long[] latest)
    {
        Job job = problem.Jobs[j];
        void Precede(IReadOnlyList<string> awaited, long start)
        {
            for (int k = 0; k < awaited.Count; k++)
                latest[numbers[awaited[k]]] = Math.Min(latest[numbers[awaited[k]]], start);
        }

        long end = Math.Min(latest[j], job.Deadline ?? StepWindow.Open);
        long start = end;
        for (int i = job.Operations.Count - 1; i >= 0; i--)
        {
            Operation step = job.Operations[i];
            end = Math.Min(Before(step.Transfer is null ? start : end, step.MinWait), step.Deadline ?? StepWindow.Open);
            start = Before(end, step.Alternatives.Min(way => way.Duration));
            All.Add(new(j, step, starts[j][i], end));
            Precede(step.After, start);
        }

        Precede(job.After, start);
    }
}
