using System.Net;
using System.Text;

namespace Punctual.Formats;

/// <summary>
/// One file that needs nothing else. Users' text reaches the page only as JSON, with its angle brackets escaped, and
/// the script, built from web/, sets it only as text. The schedule is in it too, so it can be checked and replanned
/// from.
/// </summary>
internal static class HtmlReport
{
    private const string ScheduleTag = "<script type=\"application/json\" id=\"schedule\">";

    public static void Write(Stream stream, Plan plan)
    {
        void Put(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        string[] parts = Resources.Text("report.html").Split("<!-- insert -->");
        Put($"{parts[0]}<title>{WebUtility.HtmlEncode(plan.Details.Title)}</title>\n");
        Put($"<style>\n{Resources.Text("report.css")}</style>{parts[1]}{ScheduleTag}");
        ScheduleJson.Write(stream, plan, isCompact: true);
        Put("</script>\n<script type=\"application/json\" id=\"plan\">");
        PlanView.WriteForReport(stream, plan);
        Put($"</script>\n<script>\n{Resources.Text("report.js")}</script>{parts[2]}");
    }

    public static string ScheduleIn(string page, string file) =>
        page.IndexOf(ScheduleTag, StringComparison.Ordinal) is >= 0 and var start
        && page.IndexOf("</script>", start, StringComparison.Ordinal) is >= 0 and var end
            ? page[(start + ScheduleTag.Length)..end]
            : throw new FileException(file, null, "this page is no report of Punctual's, or it is cut off");
}
