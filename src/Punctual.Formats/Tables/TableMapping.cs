namespace Punctual.Formats;

/// <summary>What the rows of a route are, where no column numbers its steps.</summary>
internal enum RowsAre
{
    Steps,
    Alternatives,
}

/// <summary>What to do with rows that have the same step and machine, or the same order.</summary>
internal enum Repeats
{
    /// <summary>They say the same, and count once.</summary>
    Merge,

    /// <summary>Each is a step, or an order, of its own.</summary>
    Separate,
}

/// <summary>What an empty From means among changeovers.</summary>
internal enum BlankFrom
{
    Any,
    Above,
}

/// <summary>What a cycle takes that is only partly filled.</summary>
internal enum Cycles
{
    Proportional,
    Whole,
}

/// <summary>What a mapping file says of one table.</summary>
internal sealed record TableMapping
{
    /// <summary>Of a table that no mapping mentions.</summary>
    public static TableMapping None { get; } = new();

    public TableSource? Source { get; private init; }

    /// <summary>A heading; null for no column; or empty to look for the usual ones.</summary>
    public Dictionary<Field, string?> Columns { get; private init; } = [];

    /// <summary>These override the headings'.</summary>
    public Dictionary<Field, string> Units { get; private init; } = [];

    /// <summary>The headings of columns that are known not to matter.</summary>
    public string[] Ignored { get; private init; } = [];

    public RowsAre? Rows { get; private init; }

    public Repeats? Repeats { get; private init; }

    public BlankFrom? BlankFrom { get; private init; }

    public Cycles? Cycles { get; private init; }

    /// <summary>The column of the orders or routings whose values these changeovers lie between.</summary>
    public string? By { get; private init; }

    /// <summary>
    /// Whether it is of version 1, which could not answer questions, and so keeps the answers of its day.
    /// </summary>
    public bool IsVersion1 { get; private init; }

    public static TableMapping Read(MappingNode node, Role role, bool isVersion1)
    {
        string[] options =
            role.HoldsSteps ? ["rows", "repeats", "cycles"]
            : role == Role.Orders ? ["repeats"]
            : role == Role.Setups ? ["by", "blankFrom"]
            : [];
        node.Only([.. TableSource.Keys, "columns", "units", "ignore", .. options]);
        IEnumerable<(Field Field, MappingNode Value)> ByField(string key) =>
            node[key]
                ?.Only([.. role.Fields.Select(field => field.Name)])
                .Entries.Select(entry => (role.Fields.First(field => field.Name == entry.Key), entry.Value))
            ?? [];
        return new()
        {
            Source = TableSource.Within(node),
            Columns = ByField("columns")
                .ToDictionary(entry => entry.Field, entry => entry.Value.IsNull ? null : entry.Value.Text),
            Units = ByField("units")
                .Where(entry => entry.Value is { IsNull: false, Text.Length: > 0 })
                .ToDictionary(entry => entry.Field, entry => Unit(entry.Field, entry.Value)),
            Ignored = node["ignore"]?.Texts ?? [],
            Rows = node.Choice<RowsAre>("rows"),
            Repeats = node.Choice<Repeats>("repeats"),
            BlankFrom = node.Choice<BlankFrom>("blankFrom"),
            Cycles = node.Choice<Cycles>("cycles"),
            By = node["by"]?.Text,
            IsVersion1 = isVersion1 && node.Entries.Keys.All(key => key is "sheet" or "columns" or "units"),
        };
    }

    private static string Unit(Field field, MappingNode node)
    {
        Header? header = Header.Of("").WithUnit(node.Text);
        string? fault = null;
        if (field == Field.Efficiency || field == Field.Yield || field == Field.Scrap)
            fault = header?.IsPercent is null ? "the unit of a share is % or fraction" : null;
        else if (field == Field.Speed)
            fault = header is { Unit: not null, IsPerPiece: false } ? null : "a speed's unit is pcs/h or the like";
        else if (field.Content is not (Content.Length or Content.Rate or Content.Moment))
            fault = $"'{field.Name}' has no unit of time";
        else if (header is not { IsPercent: null, IsSpeed: false })
            fault = "a unit is s, min, h, day or week";
        else if (header.Basis is not null && !Role.Lengths.Contains(field))
            fault = "only a step's time can be for so many pieces";
        return fault is null ? node.Text : throw node.Fault(fault);
    }
}
