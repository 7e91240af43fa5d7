namespace Punctual.Formats;

/// <summary>
/// The tick of a plant's tables. With dates it is a minute, or a second if minutes are too coarse. With numbers it is
/// the largest that keeps them whole.
/// </summary>
internal sealed class Timescale
{
    private const decimal MostAddedByRounding = 0.02m;
    private const int Finest = 1000;

    // Of a tick, so that 20 minutes written as 0.33333333 hours stay 20.
    private const int Places = 4;

    private static readonly int[] Scales = [1, 10, 100, 60, Finest, 3600];

    private readonly decimal seconds;
    private readonly int parts = 1;
    private readonly TableOrigin? origin;

    public Timescale(PlantCalendar calendar, decimal[] durations, TableOrigin origin)
    {
        this.origin = origin;
        seconds = calendar.TickSeconds;
        decimal total = durations.Sum();
        if ((durations.Sum(Length) * seconds) - total > MostAddedByRounding * total)
            seconds = 1;
        Calendar = calendar with { TickSeconds = (int)seconds };
        Clock = new(Calendar);
        origin.Attach(Calendar);
    }

    public Timescale(decimal unit, decimal[] times)
    {
        seconds = unit;
        parts = Scales.FirstOrDefault(
            scale => Array.TrueForAll(times, time => decimal.IsInteger(Math.Round(time * scale / unit, Places))),
            Finest
        );
    }

    public PlantCalendar? Calendar { get; }

    public PlantClock? Clock { get; }

    public int TicksPerUnit => parts;

    public string TickName =>
        Clock is null ? $"1/{parts} of the unit"
        : seconds == 1 ? "second"
        : "minute";

    public bool IsWhole(decimal time) => decimal.IsInteger(Ticks(time));

    /// <summary>Rounded up.</summary>
    public long Length(decimal time) => long.CreateSaturating(Math.Ceiling(Ticks(time)));

    /// <summary>A length that must not be passed, so it is rounded down.</summary>
    public long Limit(decimal time) => long.CreateSaturating(Math.Floor(Ticks(time)));

    /// <summary>Not rounded. Reports of the problem show costs at this rate.</summary>
    public decimal PerTick(Rate rate)
    {
        decimal perTick = rate.Amount * seconds / (rate.Seconds * parts);
        origin?.Remember(perTick);
        return perTick;
    }

    /// <summary>A date without a time is the start of its day or, as an end, the end of that day.</summary>
    /// <exception cref="OverflowException">It lies too far from the start.</exception>
    public decimal At(Moment moment, bool isEnd) =>
        moment.Date is not { } date
            ? Ticks(moment.Seconds)
            : Clock!.TicksAt(
                isEnd && !date.HasTime
                    ? Clock.EndOfDay(DateOnly.FromDateTime(date.Local))
                    : Clock.InstantOf(date.Local, date.Offset)
            );

    private decimal Ticks(decimal time) => Math.Round(time * parts / seconds, Places);
}
