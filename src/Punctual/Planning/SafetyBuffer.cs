namespace Punctual;

/// <summary>
/// Makes a job aim at a time before its due date. Earliness then counts up to that target, each tick of the buffer
/// that is used costs half the rate of tardiness, and each tick after the due date the whole rate. The buffer becomes
/// ordinary <see cref="Job.Penalties"/>, so every method honours it, and lateness still counts from the due date.
/// </summary>
public static class SafetyBuffer
{
    /// <summary>The job with a buffer of so many ticks. One that has no due date stays as it is.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The buffer is negative, or longer than any time.</exception>
    public static Job Apply(Job job, long ticks) => Apply(job, ticks, ProblemValidator.CostPlaces);

    /// <summary>The problem with a buffer for every job.</summary>
    /// <param name="problem">Its jobs have no buffers yet.</param>
    /// <param name="ticks">The shop's buffer.</param>
    /// <param name="byJob">The buffers of jobs that have their own, by their ids.</param>
    /// <exception cref="ArgumentException">A buffer is negative, or for a job that the problem lacks.</exception>
    public static Problem Apply(Problem problem, long ticks, IReadOnlyDictionary<string, long>? byJob = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (byJob?.Keys.Except(problem.Jobs.Select(job => job.Id)).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"there is no job '{unknown}'", nameof(byJob));
        return problem.With(
            problem.Machines,
            problem.Jobs.Select(job => Apply(job, byJob?.GetValueOrDefault(job.Id, ticks) ?? ticks))
        );
    }

    internal static Job Apply(Job job, long ticks, int places)
    {
        ArgumentNullException.ThrowIfNull(job);
        ArgumentOutOfRangeException.ThrowIfNegative(ticks);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ticks, ProblemValidator.MaxTime);
        if (job.Due is not { } due || ticks == 0)
            return job;

        decimal Half(decimal price) => Math.Round(price / 2, places, MidpointRounding.ToPositiveInfinity);
        long target = due - ticks;
        decimal rate = Half(job.Tardiness);

        // A fee for being late guards the buffer too: using all of it costs half the fee.
        decimal fee = job.Penalties.Where(term => term.IsAfter && term.Time == due).Sum(term => term.Fee);
        decimal forFee = Half(Math.Max(0, fee) / ticks);
        Penalty[] terms =
        [
            Penalty.Before(target, job.Earliness),
            Penalty.After(target, rate + forFee),
            Penalty.After(due, -forFee),
        ];
        return job with
        {
            Earliness = 0,
            Tardiness = job.Tardiness - rate,
            Penalties = [.. job.Penalties, .. terms.Where(term => term.Rate != 0)],
        };
    }
}
