namespace Punctual;

/// <summary>The fields that the search does not honour. A problem that has one is refused by its name.</summary>
internal static class UnsupportedFields
{
    private static readonly (string Name, Func<Problem, bool> IsIn)[] Fields =
    [
        ("'needs'", OnOperation(operation => operation.Needs.Count > 0)),
        ("'needs' on an alternative", OnAlternative(way => way.Needs.Count > 0)),
        ("'setupNeeds'", OnMachine(machine => machine.SetupNeeds.Count > 0)),
        ("'anyOf'", problem => AllNeeds(problem).Any(need => need.AnyOf.Count > 1)),
        ("'breaks' on a resource", problem => problem.Resources.Any(resource => resource.Breaks.Count > 0)),
        ("'periods'", problem => problem.Resources.Any(resource => resource.Periods.Count > 0)),
        ("'kept'", problem => problem.Resources.Any(resource => resource.IsKept)),
        ("'maxWait'", OnOperation(operation => operation.MaxWait is not null)),
        ("'transfer'", OnOperation(operation => operation.Transfer is not null)),
        ("'after' on an operation", OnOperation(operation => operation.After.Count > 0)),
        ("'batchCapacity'", OnMachine(machine => machine.BatchCapacity is not null)),
        ("'uses'", OnOperation(operation => operation.Uses.Count > 0)),
        ("'makes'", OnOperation(operation => operation.Makes.Count > 0)),
    ];

    /// <summary>The names of those that the problem has.</summary>
    public static IEnumerable<string> In(Problem problem) =>
        Fields.Where(field => field.IsIn(problem)).Select(field => field.Name);

    /// <param name="problem">The problem.</param>
    /// <param name="task">What was asked, such as "solving".</param>
    /// <exception cref="InvalidOptionsException">The problem has such a field.</exception>
    public static void Refuse(Problem problem, string task)
    {
        if (string.Join(", ", In(problem)) is { Length: > 0 } names)
            throw new InvalidOptionsException($"{task} does not support {names}");
    }

    private static Func<Problem, bool> OnMachine(Func<Machine, bool> has) => problem => problem.Machines.Any(has);

    private static Func<Problem, bool> OnOperation(Func<Operation, bool> has) =>
        problem => problem.Jobs.Any(job => job.Operations.Any(has));

    private static Func<Problem, bool> OnAlternative(Func<Alternative, bool> has) =>
        OnOperation(operation => operation.Alternatives.Any(has));

    private static IEnumerable<Need> AllNeeds(Problem problem) =>
        problem.Resources.Count == 0
            ? []
            : problem
                .Jobs.SelectMany(job => job.Operations)
                .SelectMany(operation => operation.Alternatives.SelectMany(operation.NeedsOf))
                .Concat(problem.Machines.SelectMany(machine => machine.SetupNeeds));
}
