namespace Punctual.Server;

/// <summary>
/// An operation and the tick at which it should start. It keeps the machine and the resources not named.
/// </summary>
internal sealed record Move(string Job, int Index, long Start, string? Machine = null, string[]? Resources = null)
{
    public bool Names(ScheduledOperation row) => row.Index == Index && row.Job == Job;
}

/// <summary>What follows from a move.</summary>
/// <param name="Cost">Of the plan after it.</param>
/// <param name="Change">That, less the cost before.</param>
/// <param name="Moved">Where it lands: the first time from the wanted one at which it can work.</param>
/// <param name="Pushed">The other operations that get other times.</param>
/// <param name="Orders">Those whose cost or end changes, the dearest change first.</param>
/// <param name="Breaks">The rules that are broken only after it.</param>
internal sealed record MovePrice(
    decimal Cost,
    decimal Change,
    MovePrice.Place Moved,
    MovePrice.Place[] Pushed,
    MovePrice.Effect[] Orders,
    Verdict.Fault[] Breaks
)
{
    public static MovePrice Of(Snapshot snapshot, Move move)
    {
        Plan before = snapshot.NewPlan();
        Plan after = snapshot.After(move).NewPlan();
        PlanUnits units = snapshot.Units;
        HashSet<string> broken = [.. before.Report.Violations.Select(fault => fault.Message)];
        IEnumerable<ScheduledOperation> pushed = after
            .Schedule.Operations.Zip(before.Schedule.Operations)
            .Where(pair => (pair.First.Start, pair.First.End) != (pair.Second.Start, pair.Second.End))
            .Select(pair => pair.First)
            .Where(row => !move.Names(row));
        IEnumerable<Effect> effects = after
            .Report.Jobs.Zip(before.Report.Jobs, (now, then) => (Now: now, Then: then))
            .Where(job => job.Now.End != job.Then.End || job.Now.Cost != job.Then.Cost)
            .Select(job => new Effect(
                job.Now.Job,
                units.Round(job.Now.Cost.Total - job.Then.Cost.Total),
                job.Then.Lateness,
                job.Now.Lateness
            ));
        decimal cost = units.Round(after.Report.Cost.Total);
        return new(
            cost,
            cost - units.Round(before.Report.Cost.Total),
            Place.Of(after.Schedule.Operations.First(move.Names)),
            [.. pushed.Select(Place.Of)],
            [.. effects.OrderByDescending(effect => effect.Change)],
            [.. after.Report.Violations.Where(fault => !broken.Contains(fault.Message)).Select(Verdict.Fault.Of)]
        );
    }

    internal sealed record Place(string Job, int Index, string Machine, long Start, long End)
    {
        public static Place Of(ScheduledOperation row) => new(row.Job, row.Index, row.Machine, row.Start, row.End);
    }

    /// <summary>Lateness is in ticks, and negative when early.</summary>
    internal sealed record Effect(string Job, decimal Change, long? LatenessBefore, long? Lateness);
}
