namespace Punctual.Formats;

/// <summary>When the rows of a schedule work, and when they pause.</summary>
internal sealed class PlanHours
{
    private readonly WorkingTimes times;
    private readonly ILookup<(string Machine, long Start), ScheduledOperation> batches;

    public PlanHours(Problem problem, Schedule schedule)
    {
        times = new(problem);
        HashSet<string> batchMachines =
        [
            .. problem.Machines.Where(machine => machine.BatchCapacity is not null).Select(machine => machine.Id),
        ];
        batches = schedule
            .Operations.Where(row => row.End > row.Start && batchMachines.Contains(row.Machine))
            .ToLookup(row => (row.Machine, row.Start));
    }

    public WorkingTime Of(Machine machine) => times.Of(machine.Id);

    public WorkingTime Of(Resource resource) => times.Of(Machine.None, resource.Id);

    /// <summary>A batch pauses over the breaks of all its members' resources.</summary>
    public WorkingTime Of(ScheduledOperation row) =>
        times.Of(row.Machine, Batch(row).SelectMany(member => member.Resources));

    public WorkingTime Of(ScheduledSetup setup) => times.Of(setup.Operation.Machine, setup.Operation.SetupResources);

    public long Worked(ScheduledOperation row) => Of(row).Between(row.Start, row.End);

    public long Paused(ScheduledOperation row) => Math.Max(0, row.End - row.Start) - Worked(row);

    /// <summary>The ticks in which some rows keep their machine working. A batch counts once.</summary>
    public long Busy(IEnumerable<ScheduledOperation> rows) => rows.Where(row => Batch(row).First() == row).Sum(Worked);

    private IEnumerable<ScheduledOperation> Batch(ScheduledOperation row) =>
        batches.Count > 0 && row.End > row.Start && batches.Contains((row.Machine, row.Start))
            ? batches[(row.Machine, row.Start)]
            : [row];
}
