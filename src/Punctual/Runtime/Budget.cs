using System.Diagnostics;

namespace Punctual.Runtime;

/// <summary>The time and work that one search may use. Work is counted in ticks of about ten nanoseconds.</summary>
internal sealed class Budget
{
    public const long TicksPerUnit = 100;
    public const double TicksPerSecond = TicksPerUnit * 1e6;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly double limit;
    private double reserve;

    /// <param name="seconds">The time for the whole search.</param>
    /// <param name="units">The work for all threads together, if it is limited.</param>
    /// <param name="threads">How many share it.</param>
    public Budget(double seconds, long? units, int threads)
    {
        (IsRepeatable, limit) = (units is not null, seconds);
        TicksPerThread = units is null ? long.MaxValue : (long)Math.Min(1e18, (double)units * TicksPerUnit / threads);
    }

    private Budget(Budget whole, long ticks) =>
        (started, limit, reserve, IsRepeatable, TicksPerThread) = (
            whole.started,
            whole.limit,
            whole.reserve,
            true,
            Math.Max(1, ticks)
        );

    /// <summary>Whether the search must decide by work alone, and never by the clock.</summary>
    public bool IsRepeatable { get; }

    public long TicksPerThread { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public double SecondsLeft => limit - reserve - Elapsed.TotalSeconds;

    /// <summary>Ends the search early enough to leave time for what follows it.</summary>
    public void Reserve(double seconds) => reserve = Math.Min(seconds, limit / 2);

    /// <summary>This much work for one thread, within the same time.</summary>
    public Budget Part(long ticks) => new(this, ticks);

    /// <summary>The share that is used, for a thread that has done this much work.</summary>
    public double Fraction(long ticks) =>
        Math.Min(
            1,
            IsRepeatable ? (double)ticks / TicksPerThread : Elapsed.TotalSeconds / Math.Max(1e-9, limit - reserve)
        );
}
