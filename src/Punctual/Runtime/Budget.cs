using System.Diagnostics;

namespace Punctual.Runtime;

/// <summary>The time and work that one search may use. Work is counted in ticks of about ten nanoseconds.</summary>
internal sealed class Budget
{
    public const long WorkPerUnit = 100;
    public const double WorkPerSecond = WorkPerUnit * 1e6;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly double limit;
    private double reserve;

    /// <param name="seconds">The time for the whole search.</param>
    /// <param name="units">The work for all threads together, if it is limited.</param>
    /// <param name="threads">How many share it.</param>
    public Budget(double seconds, long? units, int threads)
    {
        IsRepeatable = units is not null;
        limit = seconds;
        WorkPerThread = units is null ? long.MaxValue : (long)Math.Min(1e18, (double)units * WorkPerUnit / threads);
    }

    private Budget(Budget whole, long work)
    {
        started = whole.started;
        limit = whole.limit;
        reserve = whole.reserve;
        IsRepeatable = true;
        WorkPerThread = Math.Max(1, work);
    }

    /// <summary>Whether the search must decide by work alone, and never by the clock.</summary>
    public bool IsRepeatable { get; }

    public long WorkPerThread { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public double SecondsLeft => limit - reserve - Elapsed.TotalSeconds;

    /// <summary>Ends the search early enough to leave time for what follows it.</summary>
    public void Reserve(double seconds) => reserve = Math.Min(seconds, limit / 2);

    /// <summary>This much work for one thread, within the same time.</summary>
    public Budget Part(long work) => new(this, work);

    /// <summary>The share that is used, for a thread that has done this much work.</summary>
    public double Fraction(long work) =>
        Math.Min(
            1,
            IsRepeatable ? (double)work / WorkPerThread : Elapsed.TotalSeconds / Math.Max(1e-9, limit - reserve)
        );
}
