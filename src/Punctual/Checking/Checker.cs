namespace Punctual;

/// <summary>Prices and checks any schedule, straight from the model. It shares no code with the search.</summary>
public static class Checker
{
    /// <summary>Prices <paramref name="schedule"/> exactly and lists every rule of <paramref name="problem"/> that it breaks.</summary>
    /// <exception cref="OverflowException">The schedule's times are so far out that its cost does not fit a <see cref="decimal"/>.</exception>
    public static CheckReport Check(Problem problem, Schedule schedule) => Check(problem, schedule, TimeWords.Ticks);

    internal static CheckReport Check(Problem problem, Schedule schedule, TimeWords words)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);

        var inspection = new Inspection(problem, words);
        ScheduledOperation?[][] rows = inspection.Match(schedule);
        (List<JobOutcome> outcomes, List<Job> rejected) = ([], []);
        foreach ((Job job, ScheduledOperation?[] route) in problem.Jobs.Zip(rows))
        {
            if (Inspection.IsRejected(job, route))
            {
                rejected.Add(job);
                continue;
            }

            inspection.CheckJob(job, route);
            if (Array.TrueForAll(route, row => row is not null))
                outcomes.Add(Pricing.OfJob(job, route!, problem.Objective));
        }

        inspection.CheckPrecedence(rows);
        List<ScheduledSetup> setups = inspection.CheckMachines(rows);
        CostBreakdown cost = Pricing.OfSchedule(outcomes, setups, rejected, problem.Objective);
        if (outcomes.Count + rejected.Count == rows.Length)
            inspection.CheckClaims(schedule, cost.Total);
        return new(cost, outcomes.AsReadOnly(), inspection.Violations.AsReadOnly())
        {
            Rejected = Lists.Frozen(rejected.Select(job => job.Id)),
            Setups = setups.AsReadOnly(),
        };
    }
}
