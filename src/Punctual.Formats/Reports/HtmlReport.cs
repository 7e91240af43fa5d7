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

    private static readonly string[] Scripts =
    [
        "axis.js",
        "hours.js",
        "painter.js",
        "gantt.js",
        "tables.js",
        "report.js",
    ];

    public static void Write(Stream stream, Plan plan)
    {
        void Put(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        string[] parts = Resources.Text("report.html").Split("<!-- insert -->");
        Put($"{parts[0]}<title>{WebUtility.HtmlEncode(plan.Details.Title)}</title>\n");
        Put($"<style>\n{Resources.Text("report.css")}</style>{parts[1]}{ScheduleTag}");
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
        ChartJson.Write(writer, plan);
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
}
