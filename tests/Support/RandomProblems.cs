namespace Punctual.Tests;

/// <summary>
/// Seeded problems that mix every feature of a plain job shop. The numbers are small, so ties, zero rates and zero
/// durations are common.
/// </summary>
internal static class RandomProblems
{
    /// <summary>Small enough to try every start time of every operation.</summary>
    public static Problem Tiny(int seed) =>
        Make(seed, mostJobs: 4, mostSteps: 3, mostMachines: 3, longest: 3, mostOperations: 8);

    public static Problem Small(int seed, bool deadlines = true) =>
        Make(
            seed,
            mostJobs: 7,
            mostSteps: 4,
            mostMachines: 4,
            longest: seed % 2 == 0 ? 4 : 30,
            mostOperations: 28,
            deadlines
        );

    /// <summary>The same without earliness and deadlines.</summary>
    public static Problem Regular(this Problem problem) =>
        new(
            problem.Machines,
            problem.Jobs.Select(job => new Job(
                job.Id,
                job.Operations.Select(step => step with { Earliness = 0, Deadline = null })
            )
            {
                Release = job.Release,
                Due = job.Due,
                Tardiness = job.Tardiness,
            }),
            problem.Objective
        );

    /// <summary>
    /// The same routes and releases, with the maximum lateness as the only cost if some job has an odd due date, and
    /// otherwise the makespan.
    /// </summary>
    public static Problem MinMax(this Problem problem) =>
        new(
            problem.Machines,
            problem.Jobs.Select(job => new Job(
                job.Id,
                job.Operations.Select(step => step with { Due = null, Deadline = null })
            )
            {
                Release = job.Release,
                Due = job.Due,
            }),
            problem.Jobs.Any(job => job.Due % 2 == 1) ? new() { MaxLateness = 2 } : new() { Makespan = 1 }
        );

    public static Problem Make(
        int seed,
        int mostJobs,
        int mostSteps,
        int mostMachines,
        int longest,
        int mostOperations,
        bool deadlines = true
    )
    {
        var random = new Random(seed);
        int machines = random.Next(1, mostMachines + 1);
        int span = longest * mostJobs;
        double Often() => random.Next(3) * 0.4;
        double jobDues = Often() + 0.2;
        double stepDues = Often();
        double releases = Often() / 2;
        double limits = deadlines ? Often() / 2 : 0;
        bool earliness = random.Next(5) > 0;
        long? Maybe(double chance, int least, int most) =>
            random.NextDouble() < chance ? random.Next(least, most + 1) : null;
        decimal Rate() => random.Next(4) == 0 ? 0 : random.Next(1, 6) * (seed % 3 == 0 ? 0.125m : 1);
        decimal Weight() => random.Next(4) == 0 ? Rate() : 0;

        Operation Step() =>
            new($"m{random.Next(machines)}", random.Next(8) == 0 ? 0 : random.Next(1, longest + 1))
            {
                Release = Maybe(releases / 2, 0, span) ?? 0,
                Deadline = Maybe(limits / 3, span / 2, 2 * span),
                Due = Maybe(stepDues, -2, span),
                Earliness = earliness ? Rate() : 0,
                Tardiness = Rate(),
                Cost = Weight(),
            };

        var jobs = new List<Job>();
        for (
            int left = mostOperations, count = random.Next(2, mostJobs + 1);
            jobs.Count < count && left > 0;
            left -= jobs[^1].Operations.Count
        )
        {
            jobs.Add(
                new(
                    $"j{jobs.Count}",
                    Enumerable.Range(0, Math.Min(left, random.Next(1, mostSteps + 1))).Select(_ => Step())
                )
                {
                    Release = Maybe(releases, 0, span / 2) ?? 0,
                    Deadline = Maybe(limits, span / 2, 3 * span / 2),
                    Due = Maybe(jobDues, -2, span),
                    Earliness = earliness ? Rate() : 0,
                    Tardiness = Rate(),
                }
            );
        }

        return new(
            Enumerable.Range(0, machines).Select(m => new Machine($"m{m}")),
            jobs,
            new()
            {
                Makespan = Weight(),
                MaxLateness = Weight(),
                TotalLateness = Weight(),
            }
        );
    }
}
