using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// The schedule format of docs/schedule.schema.json. Other programs may add keys of their own; those are passed over,
/// as are the setups, dates and rejected jobs, which follow from the rows.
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
    ];
    private static readonly string[] RowKeys =
    [
        "job",
        "index",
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
        ScheduledOperation[] rows = [.. root.RequiredList("operations", RowKeys).Select(ReadRow)];
        if (InTicksOf(problem, root, rows) is var moved && !moved.SequenceEqual(rows))
            return new(moved);
        return new(rows)
        {
            Status = ReadStatus(root),
            Cost = root.Number("cost"),
            LowerBound = root.Number("lowerBound"),
        };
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
    }

    // Tables give another tick 0 as their orders change, and their shifts may change too. The dates are what holds.
    private static ScheduledOperation[] InTicksOf(Problem problem, JsonFields root, ScheduledOperation[] rows)
    {
        (PlantClock? then, PlantClock? now) =
            problem.Calendar is { } calendar && CalendarJson.Read(root) is { } own
                ? (new PlantClock(own), new PlantClock(calendar))
                : default;
        int scale = root.Has("ticksPerUnit") ? CalendarJson.ReadScale(root) : problem.TicksPerUnit;
        long Tick(long tick, bool isEnd) =>
            (long)
                Math.Round(
                    then is null || now is null
                        ? (decimal)tick * problem.TicksPerUnit / scale
                        : now.TicksAt(
                            now.InstantOf(
                                then.Local(then.Instant(tick, isEnd)),
                                then.OffsetAt(then.Instant(tick, isEnd))
                            )
                        )
                );
        try
        {
            return then is null && scale == problem.TicksPerUnit
                ? rows
                : Array.ConvertAll(rows, row =>
                    row with
                    {
                        Start = Tick(row.Start, isEnd: false),
                        End = Tick(row.End, row.End > row.Start),
                        SetupStart = row.SetupStart is { } setup ? Tick(setup, isEnd: false) : null,
                    }
                );
        }
        catch (OverflowException fault)
        {
            throw root.Fault("operations", fault.Message);
        }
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
