namespace Punctual.Formats;

/// <summary>
/// Turns a saved schedule's ticks into the problem's. Tables give another tick 0 as their orders change, and their
/// shifts may change too. The dates are what holds.
/// </summary>
internal sealed class SavedTicks
{
    private readonly PlantClock? then;
    private readonly PlantClock? now;
    private readonly decimal numerator;
    private readonly decimal denominator;

    public SavedTicks(Problem problem, JsonFields root)
    {
        numerator = problem.TicksPerUnit;
        denominator = root.Has("ticksPerUnit") ? CalendarJson.ReadScale(root) : problem.TicksPerUnit;
        if (problem.Calendar is not { } calendar || CalendarJson.Read(root) is not { } own)
            return;
        then = new(own);
        now = new(calendar);
        numerator = own.TickSeconds;
        denominator = calendar.TickSeconds;
    }

    /// <summary>Whether any time has come out as another tick.</summary>
    public bool HasMoved { get; private set; }

    public long Start(long tick) => Convert(tick, isEnd: false);

    public Period Span(long start, long end) => new(Start(start), Convert(end, end > start));

    public long Length(long ticks) => (long)Math.Ceiling(ticks * numerator / denominator);

    private long Convert(long tick, bool isEnd)
    {
        decimal exact = tick * numerator / denominator;
        if (then?.Instant(tick, isEnd) is { } instant)
            exact = now!.TicksAt(now.InstantOf(then.Local(instant), then.OffsetAt(instant)));
        long converted = (long)Math.Round(exact);
        HasMoved |= converted != tick;
        return converted;
    }
}
