namespace Punctual;

/// <summary>Prices and checks any schedule, straight from the model. It shares no code with the search.</summary>
public static class Checker
{
    /// <summary>Prices <paramref name="schedule"/> exactly and lists every rule of <paramref name="problem"/> that it breaks.</summary>
    /// <exception cref="OverflowException">The schedule's times are so far out that its cost does not fit a <see cref="decimal"/>.</exception>
    public static CheckReport Check(Problem problem, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);

        var inspection = new Inspection(problem);
        ScheduledOperation?[][] rows = inspection.Match(schedule);
        var outcomes = new List<JobOutcome>();
        for (int j = 0; j < rows.Length; j++)
        {
            inspection.CheckJob(problem.Jobs[j], rows[j]);
            if (Array.TrueForAll(rows[j], row => row is not null))
                outcomes.Add(Pricing.OfJob(problem.Jobs[j], rows[j]!, problem.Objective));
        }

        inspection.CheckMachines(rows.SelectMany(route => route).OfType<ScheduledOperation>());
        CostBreakdown cost = Pricing.OfSchedule(outcomes, problem.Objective);
        if (outcomes.Count == rows.Length)
            inspection.CheckClaims(schedule, cost.Total);
        return new(cost, outcomes.AsReadOnly(), inspection.Violations.AsReadOnly());
    }
}
