using System.Globalization;
using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// A replan's past in a schedule's JSON. The times of a step that is done or running are those of its row.
/// </summary>
internal static class PastJson
{
    public const string Key = "past";

    private static readonly string[] Keys = ["now", "steps", "machines"];
    private static readonly string[] StepKeys =
    [
        "job",
        "index",
        "status",
        "start",
        "end",
        "remaining",
        "isWaitMissed",
        "startedAt",
        "endedAt",
    ];
    private static readonly string[] MachineKeys = ["machine", "family", "start", "end", "resources"];

    public static void Write(Utf8JsonWriter writer, Past past)
    {
        writer.WriteStartObject(Key);
        writer.WriteNumber("now", past.Now);
        writer.WriteList("steps", past.Steps, static (writer, step) =>
        {
            writer.WriteString("job", step.Row.Job);
            writer.WriteNumber("index", step.Row.Index);
            writer.WriteString("status", FloorCells.Name(step.Status));
            writer.WriteIfAny("start", step.Remaining is null ? null : step.Row.Start);
            writer.WriteIfAny("end", step.Remaining is null ? null : step.Row.End);
            writer.WriteIfAny("remaining", step.Remaining);
            if (step.IsWaitMissed)
                writer.WriteBoolean("isWaitMissed", true);
            writer.WriteIfAny("startedAt", step.Dates?.Start?.ToString("s", CultureInfo.InvariantCulture));
            writer.WriteIfAny("endedAt", step.Dates?.End?.ToString("s", CultureInfo.InvariantCulture));
        });
        writer.WriteUnlessEmpty("machines", past.Machines, static (writer, state) =>
        {
            writer.WriteString("machine", state.Machine);
            writer.WriteIfAny("family", state.Family);
            writer.WriteNumber("start", state.Start);
            writer.WriteNumber("end", state.End);
            writer.WriteUnlessEmpty("resources", state.Resources);
        });
        writer.WriteEndObject();
    }

    /// <summary>Adds the past to the rows that are read, and returns its time.</summary>
    /// <param name="root">The schedule.</param>
    /// <param name="rows">By job and place in the file: the row in today's terms.</param>
    /// <param name="ticks">From the file's ticks to the problem's.</param>
    /// <param name="saved">Takes the steps and the machines.</param>
    public static long? Read(
        JsonFields root,
        Dictionary<(string, long), ScheduledOperation> rows,
        SavedTicks ticks,
        SavedRows saved
    )
    {
        if (root.Object(Key, Keys) is not { } past)
            return null;
        foreach (JsonFields step in past.List("steps", StepKeys))
        {
            (string, long) key = (step.Text("job") ?? throw step.Missing("job"), Whole(step, "index"));
            if (!rows.TryGetValue(key, out ScheduledOperation? row))
                throw step.Fault("index", "no operation of the schedule has this job and index");
            StepStatus status = FloorCells.StatusOf(step.Text("status") ?? "")
                is { } known
                    and not StepStatus.NotStarted
                ? known
                : throw step.Fault("status", "the status must be done, running or paused");
            row = row with { IsPinned = false };
            if (status == StepStatus.Paused)
            {
                Period done = ticks.Span(Whole(step, "start"), Whole(step, "end"));
                row = row with { Start = done.Start, End = done.End, SetupStart = null, SetupResources = [] };
            }

            var dates = new OffHours(Date(step, "startedAt"), Date(step, "endedAt"));
            saved.Started.Add(
                new(row, status)
                {
                    Remaining =
                        status == StepStatus.Paused ? Math.Max(1, ticks.Length(Whole(step, "remaining"))) : null,
                    IsWaitMissed = step.Flag("isWaitMissed"),
                    Dates = (dates.Start ?? dates.End) is null ? null : dates,
                }
            );
        }

        foreach (JsonFields state in past.List("machines", MachineKeys))
        {
            Period span = ticks.Span(Whole(state, "start"), Whole(state, "end"));
            string machine = state.Text("machine") ?? throw state.Missing("machine");
            saved.Machines.Add(
                new(machine, state.Text("family"), span.Start, span.End) { Resources = [.. state.Texts("resources")] }
            );
        }

        return ticks.Start(Whole(past, "now"));
    }

    private static long Whole(JsonFields fields, string key) =>
        fields.Whole(key) switch
        {
            null => throw fields.Missing(key),
            > ProblemValidator.MaxTime or < -ProblemValidator.MaxTime => throw fields.Fault(
                key,
                $"'{key}' is too large"
            ),
            { } value => value,
        };

    private static DateTime? Date(JsonFields fields, string key) =>
        fields.Text(key) is not { } text ? null
        : DateTime.TryParseExact(text, "s", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date
        : throw fields.Fault(key, $"'{key}' must be a date such as 2027-05-08T09:00:00");
}
