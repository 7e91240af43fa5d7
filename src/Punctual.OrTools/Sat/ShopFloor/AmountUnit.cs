using System.Numerics;

namespace Punctual.OrTools.ShopFloor;

/// <summary>The largest unit in which some decimal amounts are all whole numbers.</summary>
internal sealed class AmountUnit(IEnumerable<decimal> amounts)
{
    private const decimal Millionths = 1_000_000m;

    private readonly long divisor = Math.Max(
        1,
        (long)
            amounts
                .Select(amount => new BigInteger(amount * Millionths))
                .Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor)
    );

    public long Count(decimal amount) => (long)(amount * Millionths) / divisor;
}
