namespace Punctual.Checking;

/// <summary>Finds the alternative that a row of the past stands for, although it may fit none.</summary>
internal sealed class NearestWays(Problem problem)
{
    private readonly WorkingTimes times = new(problem);
    private readonly HashSet<string> ovens =
    [
        .. problem.Machines.Where(machine => machine.BatchCapacity is not null).Select(machine => machine.Id),
    ];

    /// <summary>The one that the checker takes it for, if any fits.</summary>
    public Alternative? Exact(Operation step, ScheduledOperation row) =>
        AlternativeRule.Chosen(step, row, times.Of(row.Machine, row.Resources), ovens.Contains(row.Machine));

    /// <summary>The length of a paused step's row says nothing, so the cheapest that has its crew is taken.</summary>
    public Alternative Of(Operation step, PastStep past) =>
        past.Status != StepStatus.Paused
            ? Of(step, past.Row)
            : step.Alternatives.Where(way => way.Machine == past.Row.Machine)
                .MinBy(way =>
                    (way.Duration == 0, !AlternativeRule.Meets(past.Row.Resources, step.NeedsOf(way)), way.Cost)
                )
                ?? Of(step, past.Row);

    /// <summary>
    /// The nearest by machine, then by crew, then by length. On a machine that is off the route, it takes as long as
    /// the first.
    /// </summary>
    public Alternative Of(Operation step, ScheduledOperation row)
    {
        Alternative[] ways = [.. step.Alternatives.Where(way => way.Machine == row.Machine)];
        if (ways.Length < 2)
            return ways is [var only] ? only : step.Alternatives[0] with { Machine = row.Machine };

        long worked = times.Of(row.Machine, row.Resources).Between(row.Start, row.End);
        (bool, long, decimal) Distance(Alternative way) =>
            (!AlternativeRule.Meets(row.Resources, step.NeedsOf(way)), Math.Abs(worked - way.Duration), way.Cost);
        return Exact(step, row) ?? ways.MinBy(Distance)!;
    }
}
