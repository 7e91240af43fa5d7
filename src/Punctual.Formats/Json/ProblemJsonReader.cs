namespace Punctual.Formats;

/// <summary>The problem format of docs/problem.schema.json.</summary>
internal static class ProblemJsonReader
{
    public const int Version = 1;

    private static readonly string[] ProblemKeys = ["version", "machines", "jobs", "objective", "$schema"];
    private static readonly string[] MachineKeys = ["id", "initialFamily", "setups", "downtime"];
    private static readonly string[] JobKeys = ["id", "operations", "release", "deadline", "due", "earliness", "tardiness", "rejectionCost"];
    private static readonly string[] ChoiceKeys = ["machine", "duration", "cost"];
    private static readonly string[] OperationKeys = [.. ChoiceKeys, "release", "deadline", "due", "earliness", "tardiness", "family", "alternatives", "minWait"];
    private static readonly string[] ObjectiveKeys = ["makespan", "maxLateness", "totalLateness"];

    public static Problem Read(string text, string file, Action<string>? note)
    {
        using var source = new JsonSource(text, file);
        JsonFields.CheckVersion(source, Version);
        var root = new JsonFields(source, ProblemKeys);
        JsonFields? weights = root.Object("objective", ObjectiveKeys);
        try
        {
            var problem = new Problem(
                root.RequiredList("machines", MachineKeys).Select(ReadMachine),
                root.RequiredList("jobs", JobKeys).Select(ReadJob),
                new() { Makespan = weights?.Number("makespan") ?? 0, MaxLateness = weights?.Number("maxLateness") ?? 0, TotalLateness = weights?.Number("totalLateness") ?? 0 });
            if (problem.Jobs.FirstOrDefault(HasIdleRate) is { } job)
                note?.Invoke($"{file}: job '{job.Id}' has a rate with no 'due' beside it, so that rate costs nothing");
            return problem;
        }
        catch (InvalidProblemException fault)
        {
            throw source.Fault(fault.Path, fault.Reason);
        }
    }

    private static bool HasIdleRate(Job job) => (job.Due is null && job.Earliness + job.Tardiness > 0)
        || job.Operations.Any(operation => operation.Due is null && operation.Earliness + operation.Tardiness > 0);

    private static Machine ReadMachine(JsonFields fields)
    {
        Refuse(fields, "setups", fields.Length("setups") > 0);
        Refuse(fields, "downtime", fields.Length("downtime") > 0);
        return new(fields.Text("id") ?? throw fields.Missing("id")) { InitialFamily = fields.Text("initialFamily") };
    }

    private static Job ReadJob(JsonFields fields)
    {
        Refuse(fields, "rejectionCost", fields.Has("rejectionCost"));
        return new(fields.Text("id") ?? throw fields.Missing("id"), fields.RequiredList("operations", OperationKeys).Select(ReadOperation))
        {
            Release = fields.Whole("release") ?? 0,
            Deadline = fields.Whole("deadline"),
            Due = fields.Whole("due"),
            Earliness = fields.Number("earliness") ?? 0,
            Tardiness = fields.Number("tardiness") ?? 0,
        };
    }

    private static Operation ReadOperation(JsonFields fields)
    {
        Refuse(fields, "minWait", fields.Has("minWait"));
        Refuse(fields, "alternatives", fields.Length("alternatives") > 1);
        JsonFields choice = fields;
        if (fields.Has("alternatives"))
        {
            if (Array.Find(ChoiceKeys, fields.Has) is { } key)
                throw fields.Fault(key, $"'{key}' belongs on the operation or in its 'alternatives', not both");
            choice = fields.List("alternatives", ChoiceKeys).FirstOrDefault() ?? throw fields.Fault("alternatives", "'alternatives' is empty");
        }

        return new(choice.Text("machine") ?? throw choice.Missing("machine"), choice.Whole("duration") ?? throw choice.Missing("duration"))
        {
            Cost = choice.Number("cost") ?? 0,
            Release = fields.Whole("release") ?? 0,
            Deadline = fields.Whole("deadline"),
            Due = fields.Whole("due"),
            Earliness = fields.Number("earliness") ?? 0,
            Tardiness = fields.Number("tardiness") ?? 0,
            Family = fields.Text("family"),
        };
    }

    private static void Refuse(JsonFields fields, string key, bool used)
    {
        if (used)
            throw fields.Fault(key, $"'{key}' is not supported by this release");
    }
}
