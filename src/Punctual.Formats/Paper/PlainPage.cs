using System.Net;
using System.Text;

namespace Punctual.Formats;

/// <summary>Builds a page for paper. Users' text enters only through members that escape it.</summary>
internal sealed class PlainPage
{
    private readonly StringBuilder html = new();

    public PlainPage(string title)
    {
        Markup("<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">");
        Markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        Element("title", title);
        Markup($"<style>\n{Resources.Text("paper.css")}</style>\n</head>\n<body>");
    }

    /// <summary>Our own tags, with nothing of the user's in them.</summary>
    public void Markup(string tags) => html.Append(tags).Append('\n');

    public void Element(string tag, string text, string kind = "")
    {
        html.Append('<').Append(tag);
        if (kind.Length > 0)
            html.Append(" class=\"").Append(kind).Append('"');
        html.Append('>').Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append('>');
    }

    public void Row(string tag, string[] cells, string[] kinds)
    {
        html.Append("<tr>");
        foreach ((string text, string kind) in cells.Zip(kinds))
            Element(tag, text, kind);
        Markup("</tr>");
    }

    public override string ToString() => $"{html}</body>\n</html>\n";
}
