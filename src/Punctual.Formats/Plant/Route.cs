namespace Punctual.Formats;

/// <summary>One machine for a step.</summary>
/// <param name="Machine">Its name.</param>
/// <param name="Source">The row that gives it.</param>
/// <param name="Terms">These add up to its time at full efficiency.</param>
/// <param name="Efficiency">Of the machine and the row together.</param>
/// <param name="Cost">Paid when it is chosen.</param>
internal sealed record Way(string Machine, TableRow Source, TimeTerm[] Terms, decimal Efficiency, decimal Cost)
{
    public Need[] Needs { get; init; } = [];

    public bool NeedsQuantity => Array.Exists(Terms, term => term is { Pieces: not null, Seconds: > 0 });

    public decimal Seconds(decimal quantity)
    {
        decimal seconds = 0;
        foreach (TimeTerm term in Terms)
            seconds += term.For(quantity);
        return Efficiency == 1 ? seconds : seconds / Efficiency;
    }

    public bool TakesAsLongAs(Way other) => Efficiency == other.Efficiency && Terms.SequenceEqual(other.Terms);
}

/// <summary>A step of a route, from one row or several.</summary>
internal sealed class RouteStep(string? label)
{
    public string? Label => label;

    /// <summary>Without those that only repeat another.</summary>
    public List<TableRow> Rows { get; } = new(1);

    public List<Way> Ways { get; } = new(1);

    public string? Family { get; set; }

    public decimal? Wait { get; set; }

    public decimal? MaxWait { get; set; }

    /// <summary>The pieces that move on together.</summary>
    public decimal? Transfer { get; set; }

    /// <summary>The share of its pieces that are good.</summary>
    public decimal? Yield { get; set; }

    public decimal? MaxLot { get; set; }

    /// <summary>The machines that cost nothing extra, if the route prefers some.</summary>
    public HashSet<string>? Preferred { get; set; }

    /// <summary>Other orders that must end before it starts.</summary>
    public string[] AfterOrders { get; set; } = [];

    /// <summary>The steps that wait for it.</summary>
    public List<RouteStep> Next { get; } = new(1);

    /// <summary>Reports the cell that gives a value of the whole step.</summary>
    public void Fault(Field field, string reason) =>
        Rows.FirstOrDefault(row => !row.IsBlank(field), Rows[0]).Fault(field, reason);
}

/// <summary>The steps of a product, of one of its versions, or of an order.</summary>
/// <param name="Version">Null if it has none.</param>
/// <param name="Rows">All that give it.</param>
/// <param name="Steps">Each stands before those that wait for it.</param>
internal sealed record Route(string? Version, TableRow[] Rows, List<RouteStep> Steps)
{
    /// <summary>Whether an order takes it.</summary>
    public bool IsUsed { get; private set; }

    /// <summary>Its chains of steps, each before those that wait for it. Most routes are one chain.</summary>
    public List<List<RouteStep>> Chains => field ??= StepLinks.Chains(Steps);

    /// <summary>Accounts for its rows.</summary>
    public void Use()
    {
        if (IsUsed)
            return;
        IsUsed = true;
        foreach (TableRow row in Rows.Length == Steps.Sum(step => step.Rows.Count) ? [] : Rows)
            row.Account(Fate.Merged);
        foreach (TableRow row in Steps.SelectMany(step => step.Rows))
            row.Account(Fate.Read);
    }
}
