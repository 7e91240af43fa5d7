namespace Punctual.Shops;

/// <summary>A valid schedule of a shop. The ends also give the machine orders. Nobody changes the arrays.</summary>
/// <param name="Cost">Its exact cost.</param>
/// <param name="Ends">By operation.</param>
/// <param name="Modes">By operation: the number of its mode, or <see cref="Shop.Rejected"/>.</param>
internal sealed record Solution(long Cost, long[] Ends, int[] Modes)
{
    /// <inheritdoc cref="Draft.Staffing"/>
    public Staffing? Staffing { get; init; }

    public Draft Draft => new(Ends, Modes) { Staffing = Staffing };
}
