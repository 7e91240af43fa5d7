namespace Punctual.Formats;

/// <summary>
/// Gives the part of a night shift after its break to the day on which the night begins, so that a holiday or the end
/// of a working day takes the night whole. People write that part under the night's own days, or under the next ones.
/// </summary>
internal static class NightShifts
{
    private const int LongestBreak = 2 * DaySpan.Hour;
    private const int LongestNight = 12 * DaySpan.Hour;

    // Hours that begin or end later than these are the morning shift.
    private const int LatestStart = 6 * DaySpan.Hour;
    private const int LatestStartWithoutBreak = 4 * DaySpan.Hour;
    private const int LatestEnd = 8 * DaySpan.Hour;

    private static readonly DaySpan Midnight = new(DaySpan.Day, DaySpan.Day);

    /// <param name="entries">Those of one calendar.</param>
    /// <param name="reading">Told when hours move to the next morning.</param>
    public static CalendarEntry[] Joined(IEnumerable<CalendarEntry> entries, Reading reading)
    {
        CalendarEntry[] all = [.. entries];
        var early = Enumerable
            .Range(0, all.Length)
            .Where(k => IsWork(all[k]) && all[k].Span is { From: < LatestStart, To: <= LatestEnd })
            .GroupBy(k => (all[k].Span, all[k].IsDated))
            .OrderBy(same => same.Key.Span.From);
        foreach (var same in early)
        {
            DaySpan rest = same.Key.Span.Later(1);
            ILookup<int, DaySpan> nights = all.Where(IsWork).ToLookup(entry => entry.Day, entry => entry.Span);
            DaySpan? Break(int k, int daysBack) =>
                BreakBefore(rest, nights[CalendarEntry.After(all[k].Day, -daysBack)]);

            // Hours that meet at midnight may well be meant day by day, unless their days are set off by one.
            bool isSetOff = same.All(k => Break(k, 1) is not null) && (same.Key.IsDated || same.Count() < 7);
            bool GoesOn(int k, int daysBack) => Break(k, daysBack) is { } gap && (isSetOff || gap != Midnight);
            int[] underNextDay = [.. same.Where(k => GoesOn(k, 1))];
            bool isUnderSameDay = underNextDay.Length < same.Count() && same.All(k => GoesOn(k, 0));
            foreach (int k in isUnderSameDay ? [.. same] : underNextDay)
                all[k] = all[k] with { Day = CalendarEntry.After(all[k].Day, isUnderSameDay ? 0 : -1), Span = rest };
            if (isUnderSameDay)
            {
                TableRow row = all[same.First()].Source;
                reading.Note(
                    $"{row.Table.Title}, {row.PlaceFor(row)}: {rest} is read as the rest of the night shift, "
                        + "on the morning after each of its days"
                );
            }
        }

        return all;
    }

    private static bool IsWork(CalendarEntry entry) => entry.Effect is Effect.Works or Effect.Overtime;

    // Null unless the hours go on from one of the day's, after a short break.
    private static DaySpan? BreakBefore(DaySpan rest, IEnumerable<DaySpan> day)
    {
        foreach (DaySpan night in day.Where(night => rest.To - night.From <= LongestNight))
        {
            var gap = new DaySpan(night.To, rest.From);
            int shortest = rest.From - DaySpan.Day < LatestStartWithoutBreak ? 0 : 1;
            if (gap.Length >= shortest && gap.Length <= LongestBreak)
                return gap;
        }

        return null;
    }
}
