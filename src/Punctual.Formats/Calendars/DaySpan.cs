namespace Punctual.Formats;

/// <summary>Hours on the wall clock, in seconds from the midnight that begins their working day.</summary>
/// <param name="From">Past 24:00, they are the rest of a night shift.</param>
/// <param name="To">After <paramref name="From"/>, by at most a day.</param>
internal readonly record struct DaySpan(int From, int To)
{
    public const int Hour = 3600;
    public const int Day = 24 * Hour;

    public static DaySpan WholeDay => new(0, Day);

    public int Length => To - From;

    /// <summary>An end that is not after the start lies on the next day.</summary>
    public static DaySpan Between(TimeSpan from, TimeSpan to)
    {
        int start = (int)from.TotalSeconds;
        int length = ((int)to.TotalSeconds - start + Day) % Day;
        return new(start, start + (length == 0 ? Day : length));
    }

    public static string Text(IEnumerable<DaySpan> spans) =>
        spans.Any() ? string.Join(" and ", spans.OrderBy(span => span.From)) : "closed";

    public int Overlap(DaySpan other) => Math.Max(0, Math.Min(To, other.To) - Math.Max(From, other.From));

    public DaySpan Later(int days) => new(From + (days * Day), To + (days * Day));

    /// <summary>What is left on either side of a gap.</summary>
    public IEnumerable<DaySpan> Without(DaySpan gap)
    {
        DaySpan[] sides = [this with { To = Math.Min(To, gap.From) }, this with { From = Math.Max(From, gap.To) }];
        return sides.Where(side => side.Length > 0);
    }

    public WorkShift On(DayOfWeek day) => new(day, Clock(From), Clock(To)) { IsNextDay = From >= Day };

    public WorkShift On(DateOnly date) => new(date, Clock(From), Clock(To)) { IsNextDay = From >= Day };

    public override string ToString() =>
        FormattableString.Invariant($"{Clock(From):HH:mm}-{(To == Day ? "24:00" : $"{Clock(To):HH:mm}")}");

    private static TimeOnly Clock(int seconds) => TimeOnly.FromTimeSpan(TimeSpan.FromSeconds(seconds % Day));
}
