namespace Punctual.Server;

/// <summary>All that a scenario's problem is made from. It is stored as JSON, so new keys must be optional.</summary>
internal sealed record ScenarioInput(StoredFile[] Files, string? Mapping, Dictionary<string, string> Settings)
{
    public static ScenarioInput Empty { get; } = new([], null, []);

    /// <summary>
    /// Tick 0 is no later than this. Tables that start today would else mean another problem tomorrow.
    /// </summary>
    public DateTime? Start { get; init; }

    public Changes Changes { get; init; } = new();

    /// <summary>Whether the floor has reported, by a table of progress or from its work lists.</summary>
    public bool IsReported { get; init; }

    /// <summary>The number of the plant's last report that the plan's past holds.</summary>
    public int ReportsTaken { get; init; }

    /// <summary>What was assumed of the latest progress, and where it broke a rule.</summary>
    public string[] Remarks { get; init; } = [];
}

internal sealed record StoredFile(string Name, string Hash);

/// <summary>What a scenario adds to its tables. Times are as <see cref="Moments"/> reads them.</summary>
internal sealed record Changes
{
    /// <summary>Work that started earlier stays put, and no other starts earlier.</summary>
    public string? Now { get; init; }

    /// <summary>Whether work without a report ran as planned, even once the floor reports.</summary>
    public bool IsPlanTrusted { get; init; }

    public RushOrder[] Orders { get; init; } = [];

    public Breakdown[] Breakdowns { get; init; } = [];

    public Overtime[] Overtime { get; init; } = [];
}

/// <summary>So many of a product, or else the route of the order that it is like. Rates are by the hour.</summary>
internal sealed record RushOrder(
    string Order,
    string? Product = null,
    decimal? Quantity = null,
    string? Like = null,
    string? Release = null,
    string? Due = null,
    decimal? Earliness = null,
    decimal? Tardiness = null
);

internal sealed record Breakdown(string Machine, string From, string To);

/// <summary>For a machine, for all who work by a calendar, or with neither for the whole plant.</summary>
internal sealed record Overtime(string From, string To, string? Machine = null, string? Calendar = null);
