namespace Punctual.Formats;

/// <summary>Writes the tables of an answer as a workbook, or as a page that has no script.</summary>
internal static class ListingFile
{
    public static void CheckWritable(string path) => OutputFile.Check(path, "this answer", ".html", ".xlsx");

    public static void Write(string path, string title, Listing[] listings, PlanUnits units)
    {
        CheckWritable(path);
        ScheduleFile.Write(path, stream =>
            Write(stream, InputFile.HasExtension(path, ".xlsx"), title, listings, units)
        );
    }

    public static void Write(Stream stream, bool isWorkbook, string title, Listing[] listings, PlanUnits units)
    {
        if (isWorkbook)
            WorkbookWriter.Write(stream, listings, units.HasSeconds);
        else
            stream.Write(System.Text.Encoding.UTF8.GetBytes(Page(title, listings, units)));
    }

    private static string Page(string title, Listing[] listings, PlanUnits units)
    {
        var page = new PlainPage(title);
        page.Element("h1", title);
        foreach (Listing listing in listings.Where(listing => listing.Rows.Length > 0))
        {
            string[] kinds = [.. listing.Headings.Select((_, k) => listing.IsNumbers(k) ? "number" : "")];
            page.Element("h2", listing.Name);
            if (listing.Caption is { } caption)
                page.Element("p", caption);
            page.Markup("<table class=\"answer\"><thead>");
            page.Row("th", listing.Headings, kinds);
            page.Markup("</thead><tbody>");
            foreach (object?[] row in listing.Rows)
                page.Row("td", Array.ConvertAll(row, units.Text), kinds);
            page.Markup("</tbody></table>");
        }

        return page.ToString();
    }
}
