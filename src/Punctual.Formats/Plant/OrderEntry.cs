namespace Punctual.Formats;

/// <summary>A step as one order takes it.</summary>
/// <param name="Route">The step of the route.</param>
/// <param name="Quantity">The pieces that it starts.</param>
/// <param name="Ways">Those that the order allows.</param>
/// <param name="Preferred">The machines that cost nothing extra, or null for all.</param>
internal sealed record OrderStep(RouteStep Route, decimal Quantity, List<Way> Ways, HashSet<string>? Preferred)
{
    private readonly decimal first = Ways[0].Seconds(Quantity);

    /// <summary>The jobs that must end before it starts, besides those that its whole job waits for.</summary>
    public string[] After { get; init; } = [];

    // Most steps have one way, and its time is asked for several times.
    public decimal Seconds(Way way) => ReferenceEquals(way, Ways[0]) ? first : way.Seconds(Quantity);

    public decimal Cost(Way way, TableSettings settings) =>
        way.Cost + (Preferred?.Contains(way.Machine) == false ? settings.OtherMachineCost : 0);
}

/// <summary>An order as its rows give it, or one of the jobs that it is split into.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Source">Its first row.</param>
internal sealed record OrderEntry(string Id, TableRow Source)
{
    /// <summary>The order's own name, also in its jobs.</summary>
    public string Order { get; init; } = Id;

    /// <summary>All that give it.</summary>
    public TableRow[] Rows { get; init; } = [];

    /// <summary>Whether it is a <see cref="NewOrder"/>. Its source is then the row of another order.</summary>
    public bool IsNew => Rows.Length == 0;

    public Route? Route { get; init; }

    /// <summary>Only jobs have them.</summary>
    public OrderStep[] Steps { get; init; } = [];

    public string? Product { get; init; }

    public string? Family { get; init; }

    public decimal? Quantity { get; init; }

    public decimal? MaxLot { get; init; }

    /// <summary>The part of the order's rates that it pays.</summary>
    public decimal Share { get; init; } = 1;

    public Moment? Release { get; init; }

    public Moment? Due { get; init; }

    public Moment? Deadline { get; init; }

    public Rate? Earliness { get; init; }

    public Rate? Tardiness { get; init; }

    /// <summary>In seconds.</summary>
    public decimal? Buffer { get; init; }

    public string? Priority { get; init; }

    public decimal? LateFee { get; init; }

    public decimal? RejectionCost { get; init; }

    public string[] After { get; init; } = [];

    /// <summary>The jobs of its own order that it waits for.</summary>
    public string[] AfterBranches { get; init; } = [];

    public HashSet<string>? Allowed { get; init; }

    public HashSet<string>? Preferred { get; init; }

    public bool HasNoRate => this is { Earliness: null, Tardiness: null, LateFee: null };
}
