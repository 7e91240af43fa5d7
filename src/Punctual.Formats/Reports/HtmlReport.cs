using System.Net;
using System.Text;
using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// One file that needs nothing else. Users' text reaches the page only as JSON, with its angle brackets escaped, and
/// the scripts in Page/ set it only as text. The schedule is in it too, so it can be checked and replanned from.
/// </summary>
internal static class HtmlReport
{
    private const string ScheduleTag = "<script type=\"application/json\" id=\"schedule\">";

    private static readonly string[] Scripts = ["axis.js", "gantt.js", "tables.js", "report.js"];

    public static void Write(Stream stream, Plan plan)
    {
        void Put(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        string[] parts = Resources.Text("report.html").Split("<!-- insert -->");
        Put(
            $"{parts[0]}<title>{WebUtility.HtmlEncode(plan.Details.Title)}</title>\n<style>\n{Resources.Text("report.css")}</style>{parts[1]}{ScheduleTag}"
        );
        ScheduleJson.Write(stream, plan, isCompact: true);
        Put("</script>\n<script type=\"application/json\" id=\"plan\">");
        JsonOutput.WriteFile(stream, 1, writer => WriteView(writer, plan), isCompact: true);
        Put(
            $"</script>\n<script>\n\"use strict\";\n{string.Concat(Scripts.Select(Resources.Text))}</script>{parts[2]}"
        );
    }

    public static string ScheduleIn(string page, string file) =>
        page.IndexOf(ScheduleTag, StringComparison.Ordinal) is >= 0 and var start
        && page.IndexOf("</script>", start, StringComparison.Ordinal) is >= 0 and var end
            ? page[(start + ScheduleTag.Length)..end]
            : throw new FileException(file, null, "this page is no report of Punctual's, or it is cut off");

    private static void WriteView(Utf8JsonWriter writer, Plan plan)
    {
        writer.WriteString("title", plan.Details.Title);
        writer.WriteRows("totals", plan.Totals().Select(total => (object?[])[total.Name, total.Value, total.Remark]));
        writer.WriteUnlessEmpty("notes", [.. plan.Notes()]);
        writer.WriteRows(
            "history",
            plan.Details.History.Select(point =>
                (object?[])[(decimal)Math.Round(point.Elapsed.TotalSeconds, 3), point.Cost, point.LowerBound]
            )
        );
        writer.WriteIfAny("now", plan.Details.Replan is { Now: > 0 } replan ? replan.Now : null);
        WriteTime(writer, plan);
        writer.WriteList("machines", plan.Problem.Machines, (writer, machine) =>
        {
            writer.WriteString("id", machine.Id);
            writer.WriteRows(
                "downtime",
                machine.Downtime.Select(stop => (object?[])[(decimal)stop.Start, (decimal)stop.End])
            );
        });
        WriteOrders(writer, plan);
        foreach (
            Listing listing in (Listing[])
                [plan.Orders(), plan.Machines(), .. plan.Details.Replan is null ? [] : (Listing[])[plan.Moves()]]
        )
        {
            writer.WriteStartObject(listing.Name);
            writer.WriteIfAny("caption", listing.Caption);
            writer.WriteUnlessEmpty("headings", listing.Headings);
            writer.WriteRows(
                "rows",
                listing.Rows.Select(row =>
                    Array.ConvertAll(row, cell => cell is DateTime ? plan.Units.Text(cell) : cell)
                )
            );
            writer.WriteEndObject();
        }
    }

    private static void WriteOrders(Utf8JsonWriter writer, Plan plan)
    {
        ILookup<string, ScheduledOperation> routes = plan
            .Schedule.Operations.OrderBy(row => row.Index)
            .ToLookup(row => row.Job);
        HashSet<ScheduledOperation?> moved = [.. plan.Changes.Select(change => change.After)];
        writer.WriteList("orders", plan.Problem.Jobs, (writer, job) =>
        {
            writer.WriteString("id", job.Id);
            writer.WriteIfAny("status", plan.StatusOf(job));
            writer.WriteIfAny("due", job.Due);
            writer.WriteRows(
                "steps",
                routes[job.Id]
                    .Select(row =>
                        (object?[])
                            [
                                plan.StepOf(row),
                                row.Machine,
                                (decimal)row.Start,
                                (decimal)row.End,
                                (decimal)(plan.Setups.GetValueOrDefault(row)?.Setup.Time ?? 0),
                                moved.Contains(row) ? 1m : 0m,
                            ]
                    )
            );
            writer.WriteRows(
                "holds",
                (plan.Reasons.GetValueOrDefault(job.Id)?.Holds ?? [])
                    .Where(hold => hold.Kind == HoldKind.Machine)
                    .Select(hold => (object?[])[hold.Operation.Machine, .. hold.Jobs])
            );
        });
    }

    // Each span of working time: its opening and its closing in seconds on the plant's clocks, and the tick at which it opens.
    private static void WriteTime(Utf8JsonWriter writer, Plan plan)
    {
        // A due date far from all work would squeeze the chart.
        (long first, long last) = (
            plan.Schedule.Operations.Select(row => plan.Setups.GetValueOrDefault(row)?.Start ?? row.Start)
                .DefaultIfEmpty()
                .Min(),
            plan.End
        );
        long[] dues =
        [
            .. plan
                .Problem.Jobs.Select(job => job.Due)
                .OfType<long>()
                .Where(due => due >= first - ((last - first) / 4) && due <= last + ((last - first) / 4)),
            first,
            Math.Max(first + 1, last),
        ];
        (first, last) = (dues.Min(), dues.Max());
        writer.WriteNumber("first", first);
        writer.WriteNumber("last", last);
        writer.WriteNumber("ticksPerUnit", plan.Problem.TicksPerUnit);
        if (plan.Units.Clock is not { } clock)
            return;

        writer.WriteNumber("tickSeconds", plan.Problem.Calendar!.TickSeconds);
        writer.WriteRows(
            "open",
            from span in clock.OpenHours(first, last)
            let cuts = (long[])[span.Open, .. clock.Zone?.Changes(span.Open, span.Close) ?? [], span.Close]
            from part in cuts.Zip(cuts.Skip(1))
            let local = (decimal)(clock.Local(part.First) - DateTime.UnixEpoch).TotalSeconds
            select (object?[])[local, local + part.Second - part.First, clock.TicksAt(part.First)]
        );
    }

    private static void WriteRows(this Utf8JsonWriter writer, string key, IEnumerable<object?[]> rows)
    {
        writer.WriteStartArray(key);
        foreach (object?[] row in rows)
        {
            writer.WriteStartArray();
            foreach (object? cell in row)
            {
                if (cell is decimal number)
                    writer.WriteNumberValue(number);
                else
                    writer.WriteStringValue((string?)cell);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }
}
