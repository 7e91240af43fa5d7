namespace Punctual.Checking;

/// <summary>One schedule under check: what the rules share, and the faults that they find.</summary>
internal sealed class Inspection(Problem problem, TimeWords words)
{
    private readonly HashSet<string> batchMachines =
    [
        .. problem.Machines.Where(machine => machine.BatchCapacity is not null).Select(machine => machine.Id),
    ];

    public Problem Problem => problem;

    public TimeWords Words => words;

    public WorkingTimes Hours { get; } = new(problem);

    public List<Violation> Violations { get; } = [];

    /// <summary>What the operations and setups hold, for <see cref="ResourceRule"/>.</summary>
    public List<Holding> Holdings { get; } = [];

    public bool IsBatchMachine(string id) => batchMachines.Count > 0 && batchMachines.Contains(id);

    public void Add(ViolationKind kind, string? job, FormattableString message) =>
        Violations.Add(new(kind, job, message, words));

    public void Add(ViolationKind kind, Placement at, FormattableString message) =>
        Violations.Add(new(kind, at.Job.Id, message, words) { Row = at.Row });
}
