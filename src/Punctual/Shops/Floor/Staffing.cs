namespace Punctual.Shops;

/// <summary>
/// What the ends and modes of a schedule leave open in a shop with shop-floor rules: the starts, and who meets each
/// demand. Nobody changes the arrays once the schedule is handed in.
/// </summary>
internal sealed class Staffing(Shop shop)
{
    /// <summary>As the start of a setup: it needs nobody, or there is none.</summary>
    public const long NoSetup = -1;

    private readonly int width = shop.MostDemands;
    private readonly int[] staff = new int[2 * shop.Count * shop.MostDemands];

    public long[] Starts { get; } = new long[shop.Count];

    /// <summary>Of the setup before each operation. In a batch, one operation has it.</summary>
    public long[] SetupStarts { get; } = [.. Enumerable.Repeat(NoSetup, shop.Count)];

    /// <summary>If it comes from a graph: the lane of each seat there, so that it loads again as it was.</summary>
    public int[]? Lanes { get; init; }

    /// <summary>With <see cref="Lanes"/>, by lane: when it is not there.</summary>
    public Period[][]? Dips { get; set; }

    /// <summary>A resource for each demand of the operation's mode, and then unused places.</summary>
    public Span<int> Of(int v) => staff.AsSpan(2 * v * width, width);

    /// <summary>The same for its setup.</summary>
    public Span<int> OfSetup(int v) => staff.AsSpan(((2 * v) + 1) * width, width);

    /// <summary>Copies what another says of one operation and its setup.</summary>
    public void Take(int v, Staffing other)
    {
        Starts[v] = other.Starts[v];
        SetupStarts[v] = other.SetupStarts[v];
        other.staff.AsSpan(2 * v * width, 2 * width).CopyTo(staff.AsSpan(2 * v * width));
    }

    public Staffing Copy()
    {
        var copy = new Staffing(shop) { Lanes = (int[]?)Lanes?.Clone(), Dips = Dips };
        Starts.CopyTo(copy.Starts, 0);
        SetupStarts.CopyTo(copy.SetupStarts, 0);
        staff.CopyTo(copy.staff, 0);
        return copy;
    }
}
