namespace Punctual.Formats;

/// <summary>The tick of a plant's tables. With dates it is a minute of working time, or a second if minutes are too coarse. With numbers it is the largest that keeps them whole.</summary>
internal sealed class Timescale
{
    private const decimal MostAddedByRounding = 0.02m;
    private const int Finest = 1000;

    // Of a tick, so that 20 minutes written as 0.33333333 hours stay 20.
    private const int Places = 4;

    private static readonly int[] Scales = [1, 10, 100, 60, Finest, 3600];

    private readonly decimal seconds;
    private readonly int parts = 1;

    public Timescale(PlantCalendar calendar, decimal[] durations)
    {
        (seconds, decimal total) = (60, durations.Sum());
        seconds = (durations.Sum(Length) * 60m) - total > MostAddedByRounding * total ? 1 : 60;
        Calendar = calendar with { TickSeconds = (int)seconds };
        Clock = new(Calendar);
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

    public decimal PerTick(Rate rate) => rate.Amount * seconds / (rate.Seconds * parts);

    /// <summary>A date without a time is the start of its day or, as an end, the end of that working day.</summary>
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
