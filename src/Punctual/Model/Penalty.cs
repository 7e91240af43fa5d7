namespace Punctual;

/// <summary>
/// One term of a cost curve: what an end costs before a time, or after it. Terms add up, so they give any
/// piecewise-linear curve. A rate or a fee may be negative, as long as the whole curve does not fall for ever.
/// </summary>
public sealed record Penalty
{
    private Penalty(bool isAfter, long time, decimal rate, decimal fee)
    {
        IsAfter = isAfter;
        Time = time;
        Rate = rate;
        Fee = fee;
    }

    /// <summary>Whether the term applies to ends after <see cref="Time"/>, and not before.</summary>
    public bool IsAfter { get; }

    /// <summary>An end at exactly this time costs nothing.</summary>
    public long Time { get; }

    /// <summary>The cost of each tick beyond <see cref="Time"/>.</summary>
    public decimal Rate { get; }

    /// <summary>Paid once by any end beyond <see cref="Time"/>.</summary>
    public decimal Fee { get; }

    /// <summary>A cost for ending before <paramref name="time"/>. It counts as earliness.</summary>
    public static Penalty Before(long time, decimal rate = 0, decimal fee = 0) => new(false, time, rate, fee);

    /// <summary>A cost for ending after <paramref name="time"/>. It counts as tardiness.</summary>
    public static Penalty After(long time, decimal rate = 0, decimal fee = 0) => new(true, time, rate, fee);
}
