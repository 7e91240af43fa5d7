namespace Punctual.Formats;

/// <summary>The problem format of docs/problem.schema.json.</summary>
internal static class ProblemJsonReader
{
    public const int Version = 1;

    private static readonly string[] ProblemKeys =
    [
        "version",
        "machines",
        "resources",
        "materials",
        "jobs",
        "objective",
        "calendar",
        "ticksPerUnit",
        "buffer",
        "$schema",
    ];
    private static readonly string[] MachineKeys =
    [
        "id",
        "initialFamily",
        "setups",
        "downtime",
        "breaks",
        "setupNeeds",
        "setupsAvoidDowntime",
        "batchCapacity",
    ];
    private static readonly string[] SetupKeys = ["from", "to", "time", "cost"];
    private static readonly string[] PeriodKeys = ["start", "end"];
    private static readonly string[] PenaltyKeys = ["before", "after", "rate", "fee"];
    private static readonly string[] TermKeys =
    [
        "release",
        "deadline",
        "due",
        "earliness",
        "tardiness",
        "penalties",
        "forbiddenEnds",
    ];
    private static readonly string[] JobKeys =
    [
        "id",
        "operations",
        .. TermKeys,
        "rejectionCost",
        "after",
        "product",
        "quantity",
        "buffer",
        "tags",
    ];
    private static readonly string[] ChoiceKeys = ["machine", "duration", "cost"];
    private static readonly string[] AlternativeKeys = [.. ChoiceKeys, "needs"];
    private static readonly string[] OperationKeys =
    [
        .. ChoiceKeys,
        .. TermKeys,
        "family",
        "alternatives",
        "minWait",
        "step",
        "pausable",
        "needs",
        "maxWait",
        "transfer",
        "after",
        "size",
        "uses",
        "makes",
        "tags",
    ];
    private static readonly string[] TagKeys = ["name", "value"];
    private static readonly string[] ObjectiveKeys = ["makespan", "maxLateness", "totalLateness"];

    public static Problem Read(byte[] utf8, string file, Action<string>? note)
    {
        using var source = new JsonSource(utf8, file);
        JsonFields.CheckVersion(source, Version);
        var root = new JsonFields(source, ProblemKeys);
        JsonFields? weights = root.Object("objective", ObjectiveKeys);
        long buffer = ReadBuffer(root) ?? 0;
        try
        {
            var problem = new Problem(
                root.RequiredList("machines", MachineKeys).Select(ReadMachine),
                ShopFloorJson.ReadResources(root),
                ShopFloorJson.ReadMaterials(root),
                root.RequiredList("jobs", JobKeys).Select(job => WithBuffer(ReadJob(job), ReadBuffer(job) ?? buffer)),
                new()
                {
                    Makespan = weights?.Number("makespan") ?? 0,
                    MaxLateness = weights?.Number("maxLateness") ?? 0,
                    TotalLateness = weights?.Number("totalLateness") ?? 0,
                }
            )
            {
                Calendar = CalendarJson.Read(root),
                TicksPerUnit = CalendarJson.ReadScale(root),
            };
            if (problem.Jobs.FirstOrDefault(HasIdleRate) is { } job)
                note?.Invoke($"{file}: job '{job.Id}' has a rate with no 'due' beside it, so that rate costs nothing");
            return problem;
        }
        catch (InvalidProblemException fault)
        {
            throw source.Fault(fault.Path, fault.Reason);
        }
    }

    /// <summary>An empty name is more likely a lost value than outside work, so it is refused.</summary>
    public static string ReadMachineId(JsonFields fields) =>
        fields.SharedText("machine") switch
        {
            null => Machine.None,
            "" => throw fields.Fault("machine", "'machine' is empty; leave it out for work that takes no machine"),
            var id => id,
        };

    private static bool HasIdleRate(Job job) =>
        (job.Due is null && job.Earliness + job.Tardiness > 0)
        || job.Operations.Any(operation => operation.Due is null && operation.Earliness + operation.Tardiness > 0);

    private static Machine ReadMachine(JsonFields fields) =>
        new(fields.Text("id") ?? throw fields.Missing("id"))
        {
            InitialFamily = fields.Text("initialFamily"),
            Setups =
            [
                .. fields
                    .List("setups", SetupKeys)
                    .Select(setup => new Setup(setup.TextOrNull("from"), setup.TextOrNull("to"))
                    {
                        Time = setup.Whole("time") ?? 0,
                        Cost = setup.Number("cost") ?? 0,
                    }),
            ],
            Downtime = ReadPeriods(fields, "downtime"),
            Breaks = ShopFloorJson.ReadBreaks(fields),
            SetupNeeds = ShopFloorJson.ReadNeeds(fields, "setupNeeds"),
            SetupsAvoidDowntime = fields.Flag("setupsAvoidDowntime"),
            BatchCapacity = fields.Number("batchCapacity"),
        };

    private static Job ReadJob(JsonFields fields) =>
        new(
            fields.Text("id") ?? throw fields.Missing("id"),
            fields.RequiredList("operations", OperationKeys).Select(ReadOperation)
        )
        {
            Release = fields.Whole("release") ?? 0,
            Deadline = fields.Whole("deadline"),
            Due = fields.Whole("due"),
            Earliness = fields.Number("earliness") ?? 0,
            Tardiness = fields.Number("tardiness") ?? 0,
            Penalties = ReadPenalties(fields),
            ForbiddenEnds = ReadPeriods(fields, "forbiddenEnds"),
            RejectionCost = fields.Number("rejectionCost"),
            After = [.. fields.Texts("after")],
            Product = fields.Text("product"),
            Quantity = fields.Number("quantity"),
            Tags = ReadTags(fields),
        };

    private static long? ReadBuffer(JsonFields fields) =>
        fields.Whole("buffer") is var ticks && ticks is < 0 or > ProblemValidator.MaxTime
            ? throw fields.Fault("buffer", $"'buffer' must be from 0 to {ProblemValidator.MaxTime}, but is {ticks}")
            : ticks;

    // Rates that the problem will refuse stay as they are, so that its message quotes them.
    private static Job WithBuffer(Job job, long ticks) =>
        job is { Earliness: >= 0, Tardiness: >= 0 } ? SafetyBuffer.Apply(job, ticks) : job;

    private static Tag[] ReadTags(JsonFields fields) =>
        fields.List("tags", TagKeys, tag => new Tag(
            tag.Text("name") ?? throw tag.Missing("name"),
            tag.Text("value") ?? throw tag.Missing("value")
        ));

    private static Operation ReadOperation(JsonFields fields)
    {
        if (fields.Has("alternatives") && Array.Find(ChoiceKeys, fields.Has) is { } key)
            throw fields.Fault(key, $"'{key}' belongs on the operation or in its 'alternatives', not both");
        Alternative[] ways = fields.Has("alternatives")
            ? fields.List("alternatives", AlternativeKeys, ReadAlternative)
            : [ReadChoice(fields)];
        Operation operation = ways switch
        {
            [] => throw fields.Fault("alternatives", "'alternatives' is empty"),
            [{ Needs: [] } only] => new(only.Machine, only.Duration) { Cost = only.Cost },
            _ => new(ways),
        };
        return operation with
        {
            Release = fields.Whole("release") ?? 0,
            Deadline = fields.Whole("deadline"),
            Due = fields.Whole("due"),
            Earliness = fields.Number("earliness") ?? 0,
            Tardiness = fields.Number("tardiness") ?? 0,
            Penalties = ReadPenalties(fields),
            ForbiddenEnds = ReadPeriods(fields, "forbiddenEnds"),
            Family = fields.SharedText("family"),
            MinWait = fields.Whole("minWait") ?? 0,
            Step = fields.Text("step"),
            IsPausable = !fields.Has("pausable") || fields.Flag("pausable"),
            Needs = ShopFloorJson.ReadNeeds(fields, "needs"),
            MaxWait = fields.Whole("maxWait"),
            Transfer = fields.Number("transfer"),
            After = fields.Texts("after").ToArray(),
            Size = fields.Number("size") ?? 1,
            Uses = ShopFloorJson.ReadAmounts(fields, "uses"),
            Makes = ShopFloorJson.ReadAmounts(fields, "makes"),
            Tags = ReadTags(fields),
        };
    }

    private static Alternative ReadAlternative(JsonFields fields) =>
        ReadChoice(fields) with
        {
            Needs = ShopFloorJson.ReadNeeds(fields, "needs"),
        };

    private static Alternative ReadChoice(JsonFields fields) =>
        new(ReadMachineId(fields), fields.Whole("duration") ?? throw fields.Missing("duration"))
        {
            Cost = fields.Number("cost") ?? 0,
        };

    private static Period[] ReadPeriods(JsonFields fields, string key) =>
        fields.List(key, PeriodKeys, period => new Period(
            period.Whole("start") ?? throw period.Missing("start"),
            period.Whole("end") ?? throw period.Missing("end")
        ));

    private static Penalty[] ReadPenalties(JsonFields fields) =>
        fields.List("penalties", PenaltyKeys, term => (term.Whole("before"), term.Whole("after")) switch
            {
                ({ } time, null) => Penalty.Before(time, term.Number("rate") ?? 0, term.Number("fee") ?? 0),
                (null, { } time) => Penalty.After(time, term.Number("rate") ?? 0, term.Number("fee") ?? 0),
                _ => throw term.Fault("after", "a penalty needs either 'before' or 'after'"),
            });
}
