using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// The schedule format of docs/schedule.schema.json. Other programs may add keys of their own; those are passed over,
/// as are the dates and rejected jobs, which follow from the rows.
/// </summary>
internal static class ScheduleJson
{
    private const int Version = 1;

    private static readonly string[] ScheduleKeys =
    [
        "version",
        "status",
        "cost",
        "lowerBound",
        "operations",
        "calendar",
        "ticksPerUnit",
        "setups",
        PastJson.Key,
    ];
    private static readonly string[] SetupKeys = ["machine", "from", "to", "start", "end", "cost"];
    private static readonly string[] RowKeys =
    [
        "job",
        "index",
        "step",
        "family",
        "machine",
        "start",
        "end",
        "isPinned",
        "resources",
        "setupStart",
        "setupResources",
        "startsAt",
        "endsAt",
    ];

    public static string Name(ScheduleStatus status) => status.ToString().ToLowerInvariant();

    public static Schedule Read(string text, string file, Problem problem)
    {
        using var source = new JsonSource(text, file);
        JsonFields.CheckVersion(source, Version);
        var root = new JsonFields(source, ScheduleKeys, allowOthers: true);
        try
        {
            return Read(root, problem);
        }
        catch (OverflowException fault)
        {
            throw root.Fault("operations", fault.Message);
        }
    }

    public static void Write(Stream stream, Plan plan, bool isCompact = false) =>
        JsonOutput.WriteFile(stream, Version, writer => Write(writer, plan, isCompact), isCompact);

    private static void Write(Utf8JsonWriter writer, Plan plan, bool isCompact)
    {
        Schedule schedule = plan.Schedule;
        writer.WriteString("status", Name(schedule.Status));
        writer.WriteIfAny("cost", schedule.Cost);
        writer.WriteIfAny("lowerBound", schedule.LowerBound);
        CalendarJson.Write(writer, plan.Problem.Calendar, plan.Problem.TicksPerUnit);
        writer.WriteList("operations", schedule.Operations, (writer, row) =>
        {
            writer.WriteString("job", row.Job);
            writer.WriteNumber("index", row.Index);
            writer.WriteIfAny("step", plan.OperationOf(row)?.Step);
            writer.WriteIfAny("family", plan.FamilyToKeep(row));
            if (row.HasMachine)
                writer.WriteString("machine", row.Machine);
            writer.WriteNumber("start", row.Start);
            writer.WriteNumber("end", row.End);
            writer.WriteUnlessEmpty("resources", row.Resources);
            writer.WriteIfAny("setupStart", row.SetupStart);
            writer.WriteUnlessEmpty("setupResources", row.SetupResources);
            if (row.IsPinned)
                writer.WriteBoolean("isPinned", true);
            if (plan.Units.Clock is null || isCompact)
                return;
            writer.WriteString("startsAt", plan.Units.Start(row));
            writer.WriteString("endsAt", plan.Units.End(row));
        });
        writer.WriteUnlessEmpty("setups", [.. plan.Setups.Values], static (writer, setup) =>
        {
            writer.WriteString("machine", setup.Operation.Machine);
            writer.WriteString("from", setup.Setup.From);
            writer.WriteString("to", setup.Setup.To);
            writer.WriteNumber("start", setup.Start);
            writer.WriteNumber("end", setup.End);
            writer.WriteUnlessZero("cost", setup.Setup.Cost);
        });
        writer.WriteUnlessEmpty("rejected", plan.Rejected);
        if (plan.Past is { } past && schedule.Operations.Count > 0)
            PastJson.Write(writer, past);
    }

    private static Schedule Read(JsonFields root, Problem problem)
    {
        JsonFields[] entries = [.. root.RequiredList("operations", RowKeys)];
        ScheduledOperation[] written = Array.ConvertAll(entries, ReadRow);
        var ticks = new SavedTicks(problem, root);
        var saved = new SavedRows(problem);
        Dictionary<(string, long), ScheduledOperation> rows = [];
        Func<ScheduledOperation, string?> changedTo = Families(root, written, saved);
        foreach ((JsonFields entry, ScheduledOperation row) in entries.Zip(written))
        {
            string? name = saved.HasNames(row.Job) ? entry.Text("step") : null;
            (long start, long end) = ticks.Span(row.Start, row.End);
            ScheduledOperation read = row with
            {
                Index = name is null ? row.Index : saved.Find(row.Job, _ => name).Index,
                Start = start,
                End = end,
                SetupStart = row.SetupStart is { } setup ? ticks.Start(setup) : null,
            };
            saved.Add(read, name, entry.Text("family") ?? changedTo(row));
            if (root.Has(PastJson.Key))
                rows.TryAdd((row.Job, row.Index), read);
        }

        long? now = PastJson.Read(root, rows, ticks, saved);
        return saved.ToSchedule(
            now,
            ticks.HasMoved
                ? null
                : new([])
                {
                    Status = ReadStatus(root),
                    Cost = root.Number("cost"),
                    LowerBound = root.Number("lowerBound"),
                }
        );
    }

    // Older files give no family. That of a job which has left is the one that its machine was last changed to.
    private static Func<ScheduledOperation, string?> Families(
        JsonFields root,
        ScheduledOperation[] rows,
        SavedRows saved
    )
    {
        if (!root.IsList("setups") || Array.TrueForAll(rows, row => saved.Job(row.Job) is not null))
            return _ => null;
        var setups = root.List("setups", SetupKeys)
            .ToLookup(setup => setup.Text("machine"), setup => (End: setup.Whole("end"), To: setup.Text("to")));
        return row =>
            saved.Job(row.Job) is null
                ? setups[row.Machine]
                    .Where(setup => setup.End <= row.Start)
                    .DefaultIfEmpty()
                    .MaxBy(setup => setup.End)
                    .To
                : null;
    }

    private static ScheduleStatus ReadStatus(JsonFields root)
    {
        string[] names = [.. Enum.GetValues<ScheduleStatus>().Select(Name)];
        string status = root.Text("status") ?? Name(ScheduleStatus.Feasible);
        return names.Contains(status, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<ScheduleStatus>(status, ignoreCase: true)
            : throw root.Fault("status", $"unknown status '{status}'; it must be one of {string.Join(", ", names)}");
    }

    private static ScheduledOperation ReadRow(JsonFields row) =>
        new(
            row.Text("job") ?? throw row.Missing("job"),
            int.CreateSaturating(row.Whole("index") ?? throw row.Missing("index")),
            ProblemJsonReader.ReadMachineId(row),
            row.Whole("start") ?? throw row.Missing("start"),
            row.Whole("end") ?? throw row.Missing("end")
        )
        {
            IsPinned = row.Flag("isPinned"),
            Resources = [.. row.Texts("resources")],
            SetupStart = row.Whole("setupStart"),
            SetupResources = [.. row.Texts("setupResources")],
        };
}
