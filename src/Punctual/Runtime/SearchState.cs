using Punctual.Shops;

namespace Punctual.Runtime;

/// <summary>
/// Times that keep every rule but some deadlines, which they miss by <paramref name="Overrun"/> ticks in all.
/// </summary>
internal sealed record Attempt(double Overrun, Draft Times);

/// <summary>
/// What is known about a shop: its best schedule, a proved bound, and the nearest miss while there is no schedule.
/// </summary>
internal readonly record struct SearchState(Solution? Best, long Bound, Attempt? Attempt)
{
    /// <summary>As a bound: it is proved that no schedule exists. As a cost: none is known.</summary>
    public const long NoSchedule = long.MaxValue;

    public static SearchState Nothing => new(null, long.MinValue, null);

    public long Cost => Best?.Cost ?? NoSchedule;

    /// <summary>Whether optimality or infeasibility is proved.</summary>
    public bool IsClosed => Bound >= Cost;

    /// <summary>The better of each part. On a tie, this one stays.</summary>
    public SearchState Merge(in SearchState other) =>
        new(
            other.Cost < Cost ? other.Best : Best,
            Math.Max(Bound, other.Bound),
            Attempt is null || other.Attempt?.Overrun < Attempt.Overrun ? other.Attempt : Attempt
        );
}
