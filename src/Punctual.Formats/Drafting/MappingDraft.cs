using System.Text;
using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>A mapping file in the making, with a comment beside each guess.</summary>
internal sealed class MappingDraft
{
    private const int Width = 100;

    private readonly JsonObject root = new() { ["version"] = Mapping.Newest };
    private readonly Dictionary<JsonNode, string> comments = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> guessed = [];

    public int Guesses => guessed.Count;

    /// <summary>Adds a guess, unless it has been made before. Its condition becomes its comment.</summary>
    public void Guess(Answer guess)
    {
        if (!guessed.Add(guess.Lines))
            return;
        List<JsonNode> added = [];
        Merge(root, guess.Patch, added, replaces: true);
        if (added.Count > 0)
            comments[added[0]] = $"{Mapping.GuessMark} {guess.Condition}";
    }

    /// <summary>Adds what the draft does not say yet.</summary>
    public void Fill(Answer known) => Merge(root, known.Patch, [], replaces: false);

    public override string ToString()
    {
        var text = new StringBuilder();
        Write(text, "", "", root, isLast: true);
        return text.ToString();
    }

    /// <summary>A text from the tables, made safe for a comment.</summary>
    public static string OneLine(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || Rune.IsSeparator(rune) ? new Rune(' ') : rune)
        );

    private static void Merge(JsonObject target, JsonObject patch, List<JsonNode> added, bool replaces)
    {
        foreach ((string key, JsonNode? value) in patch)
        {
            if (value is JsonObject inner && target[key] is not JsonArray)
            {
                Merge((target[key] ??= new JsonObject()).AsObject(), inner, added, replaces);
            }
            else if (value is JsonArray items && (key is "reshape" or "ignore" || items is [JsonObject, ..]))
            {
                JsonArray list = AsList(target, key);
                foreach (JsonNode item in items.Select(item => item!.DeepClone()))
                {
                    list.RemoveAll(other =>
                        item is JsonObject && item["sheet"] is { } sheet && JsonNode.DeepEquals(other!["sheet"], sheet)
                    );
                    list.Add(item);
                    added.Add(item);
                }
            }
            else if (value is JsonObject { Count: 1 } option && option["sheet"] is JsonArray sheets && replaces)
            {
                // One more table for a role that lists its tables one by one.
                JsonArray list = target[key]!.AsArray();
                foreach (
                    JsonNode? sheet in sheets.Where(sheet =>
                        !list.Any(entry => JsonNode.DeepEquals(entry!["sheet"], sheet))
                    )
                )
                {
                    list.Add(new JsonObject { ["sheet"] = sheet!.DeepClone() });
                    added.Add(list[^1]!);
                }
            }
            else if (value is not JsonObject && (replaces || !target.ContainsKey(key)))
            {
                added.Add(target[key] = value!.DeepClone());
            }
        }
    }

    // A role's one entry becomes an entry for each of its sheets.
    private static JsonArray AsList(JsonObject target, string key)
    {
        if (target[key] is not JsonArray)
        {
            JsonNode?[] sheets = target[key]?["sheet"] switch
            {
                null => [],
                JsonArray several => [.. several],
                var one => [one],
            };
            target[key] = new JsonArray([.. sheets.Select(sheet => new JsonObject { ["sheet"] = sheet!.DeepClone() })]);
        }

        return target[key]!.AsArray();
    }

    private static IEnumerable<(string Label, JsonNode Node)> Children(JsonNode node) =>
        node switch
        {
            JsonObject pairs => pairs.Select(pair => ($"{Answer.Quoted(pair.Key)}: ", pair.Value!)),
            JsonArray items => items.Select(item => ("", item!)),
            _ => [],
        };

    private bool HasComments(JsonNode node) =>
        Children(node).Any(child => comments.ContainsKey(child.Node) || HasComments(child.Node));

    private void Write(StringBuilder text, string indent, string label, JsonNode node, bool isLast)
    {
        if (comments.TryGetValue(node, out string? comment))
            text.Append(indent).Append(OneLine(comment)).Append('\n');
        string inline = Answer.Inline(node);
        string comma = isLast ? "" : ",";
        if (
            node is JsonValue
            || (node != root && !HasComments(node) && indent.Length + label.Length + inline.Length <= Width)
        )
        {
            text.Append(indent).Append(label).Append(inline).Append(comma).Append('\n');
            return;
        }

        text.Append(indent).Append(label).Append(inline[0]).Append('\n');
        (string Label, JsonNode Node)[] children = [.. Children(node)];
        foreach ((int k, (string Label, JsonNode Node) child) in children.Index())
            Write(text, indent + "  ", child.Label, child.Node, isLast: k == children.Length - 1);
        text.Append(indent).Append(inline[^1]).Append(comma).Append('\n');
    }
}
