using System.Runtime.CompilerServices;

namespace Punctual.Bounds;

/// <summary>
/// The whole numbers in which the relaxation adds costs and prices: as fine as its sums have room for. Costs are
/// rounded down and cut off, which keeps every bound true.
/// </summary>
internal readonly struct CostScale
{
    /// <summary>Of the costs along one route, and of the prices.</summary>
    public const long MostSum = 1L << 58;

    private const int MostBits = 24;

    private readonly int up;
    private readonly int down;

    /// <param name="ceiling">No cost need be told apart from this one if it is higher.</param>
    /// <param name="terms">The most costs in a sum.</param>
    public CostScale(double ceiling, int terms)
    {
        Ceiling = (long)Math.Clamp(ceiling, 1, MostSum);
        int bits = Math.Min(MostBits, (int)Math.Floor(Math.Log2((double)MostSum / terms / Ceiling)));
        up = Math.Max(0, bits);
        down = Math.Max(0, -bits);
    }

    public long Ceiling { get; }

    /// <summary>What one cost unit becomes.</summary>
    public double Factor => Math.ScaleB(1, up - down);

    /// <summary>For a cost that is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Of(long cost) => Math.Min(cost, Ceiling) << up >> down;

    /// <summary>The least cost that is no less than a scaled amount.</summary>
    public long Units(Int128 scaled) => (long)(-(-Int128.Clamp(scaled, 0, Of(Ceiling)) >> up) << down);
}
