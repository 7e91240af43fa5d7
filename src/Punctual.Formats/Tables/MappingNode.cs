using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// A value in a mapping file, which knows its place. Unlike a problem's, some of its keys are the user's.
/// </summary>
internal sealed class MappingNode(JsonSource source, JsonElement element, string path)
{
    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    /// <summary>A list's items. Anything else is a list of one.</summary>
    public MappingNode[] Items =>
        element.ValueKind == JsonValueKind.Array
            ? [.. element.EnumerateArray().Select((item, k) => new MappingNode(source, item, $"{path}[{k}]"))]
            : [this];

    public OrderedDictionary<string, MappingNode> Entries => field ??= ReadEntries();

    /// <summary>A number stands for its digits.</summary>
    public string Text =>
        element.ValueKind switch
        {
            JsonValueKind.String => Unescaped(() => element.GetString()!),
            JsonValueKind.Number => element.TryGetDecimal(out decimal number)
                ? PlanUnits.Text(number)
                : throw Fault("this number is too large"),
            _ => throw Fault("expected text in quotes"),
        };

    public string[] Texts => Array.ConvertAll(Items, item => item.Text);

    /// <summary>The value as it is written, on one line.</summary>
    public string Written => string.Join(' ', element.GetRawText().Split('\n', StringSplitOptions.TrimEntries));

    /// <summary>Null if the key is missing or null.</summary>
    public MappingNode? this[string key] => Entries.GetValueOrDefault(key) is { IsNull: false } value ? value : null;

    public MappingNode Required(string key) => this[key] ?? throw Fault($"'{key}' is missing");

    /// <summary>Refuses any other key.</summary>
    public MappingNode Only(params string[] keys)
    {
        foreach ((string key, MappingNode value) in Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            string hint = Spelling.Hint(key, keys);
            throw value.Fault(
                $"unknown key '{key}'{(hint.Length > 0 ? hint : $"; the keys here are {string.Join(", ", keys)}")}"
            );
        }

        return this;
    }

    /// <summary>One of an enum's names, in any case. Null if the key is missing.</summary>
    public T? Choice<T>(string key)
        where T : struct, Enum
    {
        if (this[key] is not { } value)
            return null;
        string[] names = Array.ConvertAll(Enum.GetNames<T>(), name => name.ToLowerInvariant());
        return names.Contains(value.Text.ToLowerInvariant())
            ? Enum.Parse<T>(value.Text, ignoreCase: true)
            : throw value.Fault($"'{value.Text}' is not one of {string.Join(", ", names)}");
    }

    public FileException Fault(string reason) => source.Fault(path, reason);

    private OrderedDictionary<string, MappingNode> ReadEntries()
    {
        if (!IsObject)
            throw Fault("expected an object in braces");
        var entries = new OrderedDictionary<string, MappingNode>();
        foreach (JsonProperty property in element.EnumerateObject())
        {
            string key = Unescaped(() => property.Name);
            var value = new MappingNode(source, property.Value, path.Length == 0 ? key : $"{path}.{key}");
            if (!entries.TryAdd(key, value))
                throw value.Fault($"the key '{key}' is given twice");
        }

        return entries;
    }

    private string Unescaped(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Fault("a \\u escape here is half of a character");
        }
    }
}
