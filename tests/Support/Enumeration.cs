namespace Punctual.Tests;

/// <summary>
/// The optimum of a tiny problem, by trying every time for every operation. It uses nothing but the model.
/// </summary>
internal sealed class Enumeration
{
    private readonly Problem problem;
    private readonly Timing[][] timings;
    private readonly int horizon;
    private decimal? best;

    private Enumeration(Problem problem)
    {
        this.problem = problem;
        Operation[] operations = [.. problem.Jobs.SelectMany(job => job.Operations)];
        long latest = Math.Max(
            problem.Jobs.Max(job => Math.Max(job.Release, job.Due ?? 0)),
            operations.Max(step => Math.Max(step.Release, step.Due ?? 0))
        );
        horizon = (int)(latest + operations.Sum(step => step.Duration));
        Assert.InRange(horizon, 0, 41);
        timings =
        [
            .. problem.Jobs.Select(job => Time(job, 0, job.Release, 0, 0).OrderBy(timing => timing.Cost).ToArray()),
        ];
    }

    /// <summary>Null if there is no schedule.</summary>
    public static decimal? Optimum(Problem problem)
    {
        var enumeration = new Enumeration(problem);
        if (Array.TrueForAll(enumeration.timings, options => options.Length > 0))
            enumeration.Place(enumeration.timings, 0, 0, 0, null);
        return enumeration.best;
    }

    private static decimal Price(long end, long? due, decimal earliness, decimal tardiness) =>
        due is null ? 0 : Math.Max(earliness * (due.Value - end), tardiness * (end - due.Value));

    private IEnumerable<Timing> Time(Job job, int index, long ready, UInt128 busy, decimal cost)
    {
        if (index == job.Operations.Count)
        {
            cost +=
                Price(ready, job.Due, job.Earliness, job.Tardiness)
                + (problem.Objective.TotalLateness * (ready - job.Due ?? 0));
            return ready > job.Deadline ? [] : [new(busy, cost, ready, ready - job.Due)];
        }

        Operation step = job.Operations[index];
        int lane = 42 * problem.Machines.ToList().FindIndex(machine => machine.Id == step.Machine);
        IEnumerable<Timing> From(int start)
        {
            long end = start + step.Duration;
            if (start < Math.Max(ready, step.Release) || end > Math.Min(horizon, step.Deadline ?? horizon))
                return [];
            UInt128 ticks = ((UInt128.One << (int)step.Duration) - 1) << (lane + start);
            return Time(
                job,
                index + 1,
                end,
                busy | ticks,
                cost + step.Cost + Price(end, step.Due, step.Earliness, step.Tardiness)
            );
        }

        return Enumerable.Range(0, horizon + 1).SelectMany(From);
    }

    // The remaining jobs' timings that still fit, cheapest first. The job with the fewest goes next.
    private void Place(Timing[][] remaining, UInt128 busy, decimal cost, long makespan, long? lateness)
    {
        remaining =
        [
            .. remaining
                .Select(options => Array.FindAll(options, timing => (timing.Busy & busy) == 0))
                .OrderBy(options => options.Length),
        ];
        if (remaining is [[], ..])
            return;

        long leastMakespan = remaining.Select(options => options.Min(timing => timing.End)).Append(makespan).Max();
        long? leastLateness = remaining
            .Select(options => options.Min(timing => timing.Lateness))
            .Append(lateness)
            .Max();
        decimal Peaks(long end, long? late) =>
            (problem.Objective.Makespan * Math.Max(leastMakespan, end))
            + (problem.Objective.MaxLateness * (Larger(leastLateness, late) ?? 0));
        if (remaining.Length == 0)
        {
            best = Math.Min(best ?? decimal.MaxValue, cost + Peaks(0, null));
            return;
        }

        decimal others = remaining.Skip(1).Sum(options => options[0].Cost);
        foreach (Timing timing in remaining[0])
        {
            if (best is null || cost + timing.Cost + others + Peaks(timing.End, timing.Lateness) < best)
            {
                Place(
                    remaining[1..],
                    busy | timing.Busy,
                    cost + timing.Cost,
                    Math.Max(makespan, timing.End),
                    Larger(lateness, timing.Lateness)
                );
            }
        }
    }

    private static long? Larger(long? a, long? b) => a is null || b > a ? b : a;

    // Busy has one bit for each machine and tick.
    private readonly record struct Timing(UInt128 Busy, decimal Cost, long End, long? Lateness);
}
