using Punctual.Checking;

namespace Punctual;

/// <summary>Prices and checks any schedule, straight from the model. It shares no code with the search.</summary>
public static class Checker
{
    /// <summary>Prices a schedule exactly, and lists every rule of the problem that it breaks.</summary>
    /// <remarks>A replan's <see cref="Schedule.Past"/> is priced too, but breaks no rule.</remarks>
    /// <exception cref="OverflowException">
    /// The schedule's times are so far out that its cost does not fit a <see cref="decimal"/>, or that its work pauses
    /// many millions of times.
    /// </exception>
    public static CheckReport Check(Problem problem, Schedule schedule) => Check(problem, schedule, TimeWords.Ticks);

    internal static CheckReport Check(Problem problem, Schedule schedule, TimeWords words)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);

        if ((schedule.Past ?? problem.Past) is { } past)
            return new PastRule(Remainder.Of(problem, past)).Check(schedule, words);

        var inspection = new Inspection(problem, words);
        PlacedJob[] jobs = RowRule.Match(inspection, schedule);
        List<JobOutcome> outcomes = [];
        List<Job> rejected = [];
        foreach (PlacedJob job in jobs)
        {
            if (job.IsRejected)
            {
                rejected.Add(job.Job);
                continue;
            }

            CheckJob(inspection, job, schedule);
            if (job.IsComplete)
                outcomes.Add(Pricing.OfJob(job, problem.Objective));
        }

        PrecedenceRule.Check(inspection, jobs);
        List<ScheduledSetup> setups = CheckMachines(inspection, jobs);
        ResourceRule.Check(inspection, jobs);
        MaterialRule.Check(inspection, jobs);

        CostBreakdown cost = Pricing.OfSchedule(outcomes, setups, rejected, problem.Objective);
        if (outcomes.Count + rejected.Count == jobs.Length)
            ClaimRule.Check(inspection, schedule, cost.Total);
        return new(cost, outcomes.AsReadOnly(), inspection.Violations.AsReadOnly())
        {
            Rejected = Lists.Frozen(rejected.Select(job => job.Id)),
            Setups = setups.AsReadOnly(),
        };
    }

    private static void CheckJob(Inspection inspection, PlacedJob job, Schedule schedule)
    {
        Placement? previous = null;
        for (int i = 0; i < job.Route.Length; i++)
        {
            if (job.Route[i] is not { } placed)
            {
                RowRule.ReportMissing(inspection, job.Job, i);
                continue;
            }

            if (schedule.OffHours.GetValueOrDefault((job.Job.Id, i)) is { } dates)
                inspection.Add(ViolationKind.Break, placed, $"{placed} {dates}, but the plant is closed then");
            else
                AlternativeRule.Check(inspection, placed);
            PauseRule.Check(inspection, placed);
            TimeLimitRule.Check(inspection, placed);
            if (previous is not null)
                RouteRule.Check(inspection, previous, placed);
            previous = placed;
        }

        TimeLimitRule.Check(inspection, job);
    }

    private static List<ScheduledSetup> CheckMachines(Inspection inspection, PlacedJob[] jobs)
    {
        ILookup<string, Placement> lines = jobs.SelectMany(job => job.Placements)
            .Where(placed => placed.TakesTime)
            .ToLookup(placed => placed.Row.Machine, StringComparer.Ordinal);
        var setups = new List<ScheduledSetup>();
        foreach (Machine machine in inspection.Problem.Machines)
        {
            Placement[] line = [.. lines[machine.Id].OrderBy(placed => (placed.Start, placed.End))];
            var downtime = new DowntimeRule(inspection, machine);
            var setupRule = new SetupRule(inspection, machine, downtime);
            Placement[] turns = machine.BatchCapacity is null ? line : BatchRule.Check(inspection, machine, line);
            foreach ((Placement placed, long? free) in OverlapRule.Check(inspection, turns))
            {
                if (setupRule.Check(placed, free) is { } setup)
                    setups.Add(setup);
            }

            Array.ForEach(turns, downtime.Check);
        }

        return setups;
    }
}
