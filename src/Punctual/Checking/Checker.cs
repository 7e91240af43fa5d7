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
        // The times stand beside each placement, so that sorting does not visit it. Ties keep the problem's order.
        var lines = inspection.Problem.Machines.ToDictionary(
            machine => machine.Id,
            _ => new List<(long Start, long End, int Place, Placement Placed)>()
        );
        foreach (Placement? placed in jobs.SelectMany(job => job.Route))
        {
            if (placed is { TakesTime: true } && lines.TryGetValue(placed.Row.Machine, out var line))
                line.Add((placed.Start, placed.End, line.Count, placed));
        }
        var setups = new List<ScheduledSetup>();
        foreach (Machine machine in inspection.Problem.Machines)
        {
            lines[machine.Id].Sort(static (a, b) => (a.Start, a.End, a.Place).CompareTo((b.Start, b.End, b.Place)));
            Placement[] line = [.. lines[machine.Id].Select(entry => entry.Placed)];
            var downtime = new DowntimeRule(inspection, machine);
            var setupRule = new SetupRule(inspection, machine, downtime);
            Placement[] turns = machine.BatchCapacity is null ? line : BatchRule.Check(inspection, machine, line);
            foreach ((Placement placed, long? free) in OverlapRule.Check(inspection, turns))
            {
                if (setupRule.Check(placed, free) is { } setup)
                    setups.Add(setup);
            }

            if (machine.Downtime.Count > 0)
                Array.ForEach(turns, downtime.Check);
        }

        return setups;
    }
}
