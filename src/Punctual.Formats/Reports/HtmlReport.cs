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
        "levels.js",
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
        WriteLevels(writer, plan);
        Listing[] listings =
        [
            plan.Orders(),
            plan.Machines(),
            .. plan.ShopFloor(),
            .. plan.Details.Replan is null ? [] : (Listing[])[plan.Moves()],
        ];
        foreach (Listing listing in listings)
        {
            writer.WriteStartObject(listing.Name);
            writer.WriteIfAny("caption", listing.Caption);
            WriteTable(writer, listing, plan.Units);
            writer.WriteEndObject();
        }

        writer.WriteList("people", plan.PersonalLists().ToArray(), (writer, list) =>
        {
            writer.WriteString("id", list.Name);
            WriteTable(writer, list.Trimmed("Start", "End", "Order"), plan.Units);
        });
    }

    private static void WriteTable(Utf8JsonWriter writer, Listing listing, PlanUnits units)
    {
        writer.WriteUnlessEmpty("headings", listing.Headings);
        writer.WriteRows(
            "rows",
            listing.Rows.Select(row => Array.ConvertAll(row, cell => cell is DateTime ? units.Text(cell) : cell))
        );
    }

    // A list that is left out changes too often to draw.
    private static void WriteLevels(Utf8JsonWriter writer, Plan plan)
    {
        static void Write(Utf8JsonWriter writer, string key, List<Level>? levels)
        {
            if (levels is not null)
                writer.WriteRows(key, levels.Select(level => (object?[])[(decimal)level.Time, level.Value]));
        }

        writer.WriteList("loads", plan.ResourceUses, (writer, use) =>
        {
            writer.WriteString("id", use.Resource.Id);
            Write(writer, "levels", use.Load());
            Write(writer, "limits", use.Capacity());
        });
        writer.WriteList("stocks", plan.Stocks, (writer, stock) =>
        {
            writer.WriteString("id", stock.Material.Id);
            Write(writer, "levels", stock.Levels);
        });
    }
}
