using System.Runtime.CompilerServices;

namespace Punctual.Runtime;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/> it inlines, and its numbers are the same in every version of .NET.
/// </summary>
internal sealed class Rng(long seed)
{
    private const int TableBits = 12;

    // Quantiles of the exponential distribution.
    private static readonly float[] Exponentials =
    [
        .. Enumerable.Range(0, 1 << TableBits).Select(i => (float)-Math.Log((i + 0.5) / (1 << TableBits))),
    ];

    private ulong state = (ulong)seed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>From 0 up to, but not including, <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)(((Bits() >> 32) * (uint)count) >> 32);

    /// <summary>From <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public int Between(int least, int most) => least + Below(most - least + 1);

    /// <summary>From 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Unit() => (long)(Bits() >> 11) * (1.0 / (1L << 53));

    /// <summary>From −1 to 1.</summary>
    public double Signed() => (2 * Unit()) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => Unit() < probability;

    /// <summary>Exponentially distributed with mean 1, and never above 10.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => Exponentials[Bits() >> (64 - TableBits)];

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Below(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>A generator whose numbers are independent of this one's.</summary>
    public Rng Split() => new((long)Bits());
}
