using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>A doubt about what tables mean, and its answers, likeliest first.</summary>
internal sealed record Question(FileException Doubt, Answer[] Answers);

/// <summary>Why something that is not read seems to matter, and the ways to read it.</summary>
internal sealed record Doubt(string Reason, params Answer[] Answers);

/// <summary>One answer to a doubt: a part of a mapping file.</summary>
/// <param name="Condition">When it is the right one, such as "If they are alternatives".</param>
/// <param name="Patch">What it adds to the mapping.</param>
internal sealed record Answer(string Condition, JsonObject Patch)
{
    /// <summary>
    /// Whether it leaves something out or waves a doubt through, which no draft decides for the user.
    /// </summary>
    public bool Ignores { get; init; }

    /// <summary>A whole mapping, on one line.</summary>
    public string Lines => $"{{ \"version\": {Mapping.Newest}, {Inline(Patch)[2..]}";

    public static Answer Setting(string condition, string key, JsonNode value) =>
        new(condition, new() { [key] = value });

    public static Answer Option(string condition, Role role, string key, JsonNode value) =>
        Entry(condition, role, new JsonObject { [key] = value });

    public static Answer Entry(string condition, Role role, JsonNode entry) =>
        Setting(condition, "tables", new JsonObject { [role.Name] = entry });

    public static Answer Column(string condition, Role role, Field field, string heading) =>
        Option(condition, role, "columns", new JsonObject { [field.Name] = heading });

    public static Answer Reshape(string condition, Role role, JsonObject step) =>
        Option(condition, role, "reshape", new JsonArray(step));

    public static Answer IgnoreColumn(Role role, string heading) =>
        Option("To plan without it", role, "ignore", new JsonArray(heading)) with
        {
            Ignores = true,
        };

    public static Answer IgnoreSheet(string name) =>
        Setting("To plan without it", "ignore", new JsonArray(name)) with
        {
            Ignores = true,
        };

    /// <summary>One name alone, or several as a list.</summary>
    public static JsonNode Names(IEnumerable<string> names) =>
        names.ToArray() is [var only] ? only : new JsonArray([.. names.Select(name => (JsonNode)name)]);

    /// <summary>JSON on one line, spaced as people write it.</summary>
    public static string Inline(JsonNode? node) =>
        node switch
        {
            null => "null",
            JsonArray list => $"[{string.Join(", ", list.Select(Inline))}]",
            JsonObject { Count: 0 } => "{}",
            JsonObject pairs =>
                $"{{ {string.Join(", ", pairs.Select(pair => $"{Quoted(pair.Key)}: {Inline(pair.Value)}"))} }}",
            _ => node.GetValueKind() == JsonValueKind.String ? Quoted(node.GetValue<string>()) : node.ToJsonString(),
        };

    public static string Quoted(string text)
    {
        // A workbook's cell may hold half a character, which JSON cannot.
        string whole = string.Concat(text.EnumerateRunes());
        return $"\"{JsonEncodedText.Encode(whole, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
    }
}
