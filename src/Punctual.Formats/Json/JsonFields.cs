using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// One JSON object with a known set of keys. A key outside the set, or given twice, is refused. Null counts as missing.
/// </summary>
internal sealed class JsonFields
{
    private readonly JsonSource source;

    // Only those that the object has: a large file has millions of objects, each with a few of many keys.
    private readonly (string? Key, JsonElement Value)[] values;
    private readonly (JsonFields? Parent, string? Key, int Index) place;

    /// <summary>The file's top object.</summary>
    public JsonFields(JsonSource source, string[] keys, bool allowOthers = false)
        : this(source, source.Root, keys, allowOthers, (null, null, -1)) { }

    private JsonFields(
        JsonSource source,
        JsonElement element,
        string[] keys,
        bool allowOthers,
        (JsonFields?, string?, int) place
    )
    {
        this.source = source;

        this.place = place;
        AllowsOthers = allowOthers;

        if (element.ValueKind != JsonValueKind.Object)
            throw source.Fault(Path, $"expected an object in braces, but found {Describe(element)}");

        values = new (string?, JsonElement)[element.GetPropertyCount()];
        int count = 0;
        foreach (JsonProperty property in element.EnumerateObject())
        {
            string? known = Spelt(JsonMarshal.GetRawUtf8PropertyName(property), keys);
            string name = known ?? Unescape(null, property, static property => property.Name);
            if (known is not null || Array.IndexOf(keys, name) >= 0)
            {
                values[count] = IsGiven(name)
                    ? throw Fault(name, $"the key '{name}' is given twice")
                    : (name, property.Value);
                count++;
            }
            else if (Spelling.Hint(name, keys) is var hint && (hint.Length > 0 || !allowOthers))
            {
                throw Fault(
                    name,
                    $"unknown key '{name}'"
                        + (hint.Length > 0 ? hint : $"; the keys here are {string.Join(", ", keys)}")
                );
            }
        }
    }

    /// <summary>Whether keys that resemble no known one are passed over, here and in the objects within.</summary>
    private bool AllowsOthers { get; }

    private string Path =>
        place.Parent is null ? "" : place.Parent.PathOf(place.Key!) + (place.Index < 0 ? "" : $"[{place.Index}]");

    public bool Has(string key) => this[key].ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>True also for null.</summary>
    public bool IsGiven(string key) => this[key].ValueKind != JsonValueKind.Undefined;

    public bool IsList(string key) => this[key].ValueKind == JsonValueKind.Array;

    public bool Flag(string key) =>
        Has(key)
        && (
            this[key].ValueKind is JsonValueKind.True or JsonValueKind.False
                ? this[key].GetBoolean()
                : throw Fault(key, $"'{key}' must be true or false, but is {Describe(this[key])}")
        );

    public FileException Fault(string key, string reason) => source.Fault(PathOf(key), reason);

    public FileException Missing(string key) => source.Fault(Path, $"'{key}' is missing");

    /// <summary>A name. A whole number stands for its digits.</summary>
    public string? Text(string key) => Has(key) ? Text(key, this[key]) : null;

    /// <summary>A name that the file repeats often. All its uses share one string.</summary>
    public string? SharedText(string key) => Text(key) is { } text ? source.Shared(text) : null;

    /// <summary>A name that must be given, though it may be null.</summary>
    public string? TextOrNull(string key) => IsGiven(key) ? Text(key) : throw Missing(key);

    public IEnumerable<string> Texts(string key) => Length(key) == 0 ? [] : EachText(key);

    public decimal? Number(string key)
    {
        JsonElement value = this[key];
        if (value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
            return null;
        if (value.ValueKind != JsonValueKind.Number)
            throw Fault(key, $"'{key}' must be a number, but is {Describe(this[key])}");
        if (value.TryGetInt64(out long whole))
            return whole;
        if (!value.TryGetDecimal(out decimal number))
            throw Fault(key, $"{key} {Describe(this[key])} is too large");
        return number != 0 || this[key].GetDouble() == 0
            ? number
            : throw Fault(key, $"{key} {Describe(this[key])} has too many decimal places");
    }

    public long? Whole(string key) =>
        this[key] is { ValueKind: JsonValueKind.Number } value && value.TryGetInt64(out long number)
            ? number
            : AsWhole(key);

    public JsonFields? Object(string key, string[] itsKeys) =>
        Has(key) ? new(source, this[key], itsKeys, AllowsOthers, (this, key, -1)) : null;

    public int Length(string key) =>
        !Has(key) ? 0
        : this[key].ValueKind == JsonValueKind.Array ? this[key].GetArrayLength()
        : throw Fault(key, $"'{key}' must be a list in brackets, but is {Describe(this[key])}");

    public IEnumerable<JsonFields> List(string key, string[] itsKeys) =>
        Length(key) == 0
            ? []
            : this[key]
                .EnumerateArray()
                .Select((item, index) => new JsonFields(source, item, itsKeys, AllowsOthers, (this, key, index)));

    public T[] List<T>(string key, string[] itsKeys, Func<JsonFields, T> read)
    {
        if (Length(key) is not (> 0 and var length))
            return [];
        var items = new T[length];
        int index = 0;
        foreach (JsonElement item in this[key].EnumerateArray())
        {
            items[index] = read(new(source, item, itsKeys, AllowsOthers, (this, key, index)));
            index++;
        }

        return items;
    }

    public IEnumerable<JsonFields> RequiredList(string key, string[] itsKeys) =>
        Has(key) ? List(key, itsKeys) : throw Missing(key);

    /// <summary>Refuses a file of a later format before anything else in it can mislead.</summary>
    public static void CheckVersion(JsonSource source, int newest)
    {
        if (
            source.Root.ValueKind == JsonValueKind.Object
            && new JsonFields(source, ["version"], allowOthers: true).Whole("version") is { } version
            && (version < 1 || version > newest)
        )
        {
            throw source.Fault(
                "version",
                $"version {version} is not known to this release, which reads version {newest}"
            );
        }
    }

    private JsonElement this[string key]
    {
        get
        {
            foreach (ref (string? Key, JsonElement Value) entry in values.AsSpan())
            {
                if (entry.Key == key)
                    return entry.Value;
            }

            return default;
        }
    }

    private static string? Spelt(ReadOnlySpan<byte> name, string[] keys)
    {
        foreach (string key in keys)
        {
            if (key.Length == name.Length && Ascii.Equals(name, key))
                return key;
        }

        return null;
    }

    // Such as 1.0 and 1e3.
    private long? AsWhole(string key) =>
        Number(key) switch
        {
            null => null,
            < long.MinValue or > long.MaxValue => throw Fault(key, $"{key} {Describe(this[key])} is too large"),
            { } number when decimal.IsInteger(number) => (long)number,
            _ => throw Fault(key, $"'{key}' must be a whole number, but is {Describe(this[key])}"),
        };

    private static string Describe(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => value.GetRawText() is { Length: > 40 } text ? text[..40] + "…" : value.GetRawText(),
        };

    private string Text(string key, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => Unescape(key, value, static value => value.GetString()!),
            JsonValueKind.Number when value.TryGetInt64(out long number) => number.ToString(
                CultureInfo.InvariantCulture
            ),
            _ => throw Fault(key, $"'{key}' must be text in quotes, but is {Describe(value)}"),
        };

    private IEnumerable<string> EachText(string key) =>
        this[key].EnumerateArray().Select((item, index) => Text($"{key}[{index}]", item));

    private string PathOf(string key) => place.Parent is null ? key : $"{Path}.{key}";

    private string Unescape<T>(string? key, T item, Func<T, string> read)
    {
        try
        {
            return read(item);
        }
        catch (InvalidOperationException)
        {
            throw source.Fault(key is null ? Path : PathOf(key), "a \\u escape here is half of a character");
        }
    }
}
