using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Punctual.Formats;

/// <summary>
/// The XML parts of a zipped workbook. Elements and attributes go by their local names, because strict and
/// transitional workbooks differ in their namespaces.
/// </summary>
internal sealed class Package(ZipArchive archive)
{
    // Programs differ in the case of part names, and some write Windows' separator.
    private readonly Dictionary<string, ZipArchiveEntry> parts = archive
        .Entries.DistinctBy(NameOf, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);

    /// <summary>XML has two spellings of true, and some programs capitalise one.</summary>
    public static bool IsTrue(string? flag) => flag?.Trim().ToLowerInvariant() is "1" or "true" or "on";

    /// <summary>An attribute of the reader's element.</summary>
    public static string? Attribute(XmlReader xml, string name)
    {
        string? value = null;
        for (bool isThere = xml.MoveToFirstAttribute(); isThere && value is null; isThere = xml.MoveToNextAttribute())
        {
            if (xml.LocalName == name && xml.NamespaceURI != XNamespace.Xmlns.NamespaceName)
                value = xml.Value;
        }

        xml.MoveToElement();
        return value;
    }

    /// <summary>Stops at each element within the reader's element, however deep, and gives its name.</summary>
    public static IEnumerable<string> Inside(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            yield break;
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.LocalName;
        }
    }

    /// <summary>All the text within the reader's element. It leaves the reader at that element's end.</summary>
    public static string Text(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return "";
        int depth = xml.Depth;
        string first = "";
        List<string>? rest = null;
        while (xml.Read() && xml.Depth > depth)
        {
            if (!IsText(xml))
                continue;
            if (first.Length == 0)
                first = xml.Value;
            else
                (rest ??= []).Add(xml.Value);
        }

        return rest is null ? first : first + string.Concat(rest);
    }

    public static bool IsText(XmlReader xml) =>
        xml.NodeType
            is XmlNodeType.Text
                or XmlNodeType.CDATA
                or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace;

    public bool Has(string part) => parts.ContainsKey(part);

    /// <summary>A reader at the part's root element.</summary>
    public XmlReader Open(string part)
    {
        if (!parts.TryGetValue(part, out ZipArchiveEntry? entry))
            throw new InvalidDataException($"it has no part {part}");
        var xml = XmlReader.Create(entry.Open(), new() { CloseInput = true, CheckCharacters = false });
        xml.MoveToContent();
        return xml;
    }

    /// <summary>The parts that one refers to. The empty name stands for the package itself.</summary>
    public List<Relation> RelationsOf(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string list = $"{folder}_rels/{part[folder.Length..]}.rels";
        var relations = new List<Relation>();
        if (!Has(list))
            return relations;
        using XmlReader xml = Open(list);
        foreach (string _ in Inside(xml))
        {
            string target = (Attribute(xml, "Target") ?? "").Replace('\\', '/');
            string kind = (Attribute(xml, "Type") ?? "").Split('/')[^1];
            relations.Add(new(Attribute(xml, "Id"), kind, Resolve(target.StartsWith('/') ? target : folder + target)));
        }

        return relations;
    }

    private static string NameOf(ZipArchiveEntry entry) => Resolve(entry.FullName.Replace('\\', '/'));

    private static string Resolve(string path)
    {
        var names = new List<string>();
        foreach (string name in Uri.UnescapeDataString(path).Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (name == ".." && names.Count > 0)
                names.RemoveAt(names.Count - 1);
            else if (name != ".")
                names.Add(name);
        }

        return string.Join('/', names);
    }
}

/// <summary>A reference from one part of a package to another, of a kind such as <c>worksheet</c>.</summary>
internal sealed record Relation(string? Id, string Kind, string Part);
