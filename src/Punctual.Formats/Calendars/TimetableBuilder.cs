namespace Punctual.Formats;

/// <summary>
/// Makes one calendar's hours from its rows. A date goes before a weekday. Where rows of one kind contradict each
/// other, the one that names fewer days holds, and then the one that names fewer calendars.
/// </summary>
internal sealed class TimetableBuilder(Reading reading)
{
    private readonly HashSet<(Row, Row)> noted = [];

    /// <param name="entries">Those of the calendar, and of what it inherits from.</param>
    /// <param name="listLevel">From this level on, dated shifts without weekly ones list all the working days.</param>
    public Timetable Build(CalendarEntry[] entries, int listLevel)
    {
        // Weekly hours of its own take the place of all that a calendar would inherit.
        int own = entries
            .Where(entry => entry is { IsDated: false, Effect: Effect.Works })
            .Max(entry => (int?)entry.Level)
            ?? -1;
        CalendarEntry[] weekly = Array.FindAll(entries, entry => !entry.IsDated && entry.Level >= own);
        CalendarEntry[] dated = [.. WithoutDaysOff(Array.FindAll(entries, entry => entry.IsDated), weekly)];
        Dictionary<int, DaySpan[]> dates = [];
        DaySpan[][]? week =
            own >= 0 ? Week([]) : Listed(Array.FindAll(dated, entry => entry.Level >= listLevel), dates);
        if (weekly.Length > 0)
        {
            bool listsDays = week is null && weekly.Any(entry => entry.Effect == Effect.WorksAsUsual);
            DaySpan[][] before = week ?? Week(listsDays ? [] : [DaySpan.WholeDay]);
            Dictionary<int, DaySpan[]> days = Resolve(weekly, day => before[day], isWholeDay: week is null);
            week = [.. Enumerable.Range(0, 7).Select(day => days.GetValueOrDefault(day) ?? before[day])];
        }

        var usual = new Timetable(week, dates);
        foreach ((int date, DaySpan[] hours) in Resolve(dated, usual.On, isWholeDay: week is null))
            dates[date] = hours;
        if (own >= 0)
            NoteReplaced(dated, new(week, []));
        var timetable = new Timetable(week, dates);
        foreach (CalendarEntry entry in entries)
            timetable.Places.TryAdd((entry.Day, entry.Span), timetable.Places.Count);
        return timetable;
    }

    private static DaySpan[][] Week(DaySpan[] day) => [.. Enumerable.Repeat(day, 7)];

    // An overlap at a handover is no contradiction, and neither is a second pattern of shifts on nearly the same days.
    private static bool Contradicts(CalendarEntry exact, CalendarEntry wider)
    {
        int shared = exact.Span.Overlap(wider.Span);
        return shared == exact.Span.Length
            || (2 * shared > Math.Min(exact.Span.Length, wider.Span.Length) && 2 * exact.Width <= wider.Width);
    }

    // The more exact hours restate the day from the shift that they contradict. A late start changes only its shift.
    private static IEnumerable<CalendarEntry> Overruled(List<CalendarEntry> wider, CalendarEntry[] exact)
    {
        CalendarEntry[] hit =
        [
            .. wider.Where(one => exact.Any(other => other.Level != one.Level || Contradicts(other, one))),
        ];
        bool isLateStart =
            hit is [var only] && exact is [var late] && late.Span.To == only.Span.To && late.Span.From > only.Span.From;
        return hit.Length == 0 || isLateStart
            ? hit
            : wider.Where(one => one.Span.From >= hit.Min(first => first.Span.From));
    }

    // A range of whole weeks says less of a Sunday than a row that closes Sundays.
    private IEnumerable<CalendarEntry> WithoutDaysOff(CalendarEntry[] dated, CalendarEntry[] weekly)
    {
        ILookup<int, CalendarEntry> daysOff = weekly
            .Where(entry => entry is { Effect: Effect.ClosedDay, Width: < 7 })
            .ToLookup(entry => entry.Day);
        HashSet<TableRow> wholeWeeks =
        [
            .. dated
                .GroupBy(entry => entry.Source)
                .Where(row => row.DistinctBy(entry => entry.Weekday).Count() == 7)
                .Select(row => row.Key),
        ];
        foreach (CalendarEntry entry in dated)
        {
            bool mayYield = entry.Effect == Effect.Works && wholeWeeks.Contains(entry.Source);
            if (mayYield && daysOff[entry.Weekday].FirstOrDefault() is { } closed)
                NoteOverruled(closed, entry, []);
            else
                yield return entry;
        }
    }

    // The days that the entries change, with their hours.
    private Dictionary<int, DaySpan[]> Resolve(CalendarEntry[] entries, Func<int, DaySpan[]> usual, bool isWholeDay)
    {
        Dictionary<int, DaySpan[]> days = entries
            .GroupBy(entry => entry.Day)
            .ToDictionary(day => day.Key, day => Resolve(day, usual(day.Key), isWholeDay));

        // Closed hours also cut the night shift of the day before, and may reach into the day after.
        foreach (CalendarEntry closed in entries.Where(entry => entry.Effect == Effect.ClosedHours))
        {
            for (int offset = -1; offset <= 1; offset++)
            {
                int day = CalendarEntry.After(closed.Day, offset);
                DaySpan gap = closed.Span.Later(-offset);
                DaySpan[] hours = days.GetValueOrDefault(day) ?? usual(day);
                if (hours.Any(span => span.Overlap(gap) > 0))
                    days[day] = [.. hours.SelectMany(span => span.Without(gap))];
            }
        }

        return days;
    }

    private DaySpan[] Resolve(IEnumerable<CalendarEntry> day, DaySpan[] usual, bool isWholeDay)
    {
        // Until a row gives the day's hours, it has the usual ones.
        List<CalendarEntry>? held = null;
        var ranks = day.Where(entry => entry.Effect is Effect.Works or Effect.WorksAsUsual or Effect.ClosedDay)
            .GroupBy(entry => (entry.Width, entry.Level))
            .OrderByDescending(rank => rank.Key.Width)
            .ThenBy(rank => rank.Key.Level);
        foreach (var rank in ranks)
        {
            CalendarEntry[] shifts = [.. rank.Where(entry => entry.Effect == Effect.Works)];
            CalendarEntry? closed = rank.FirstOrDefault(entry => entry.Effect == Effect.ClosedDay);
            if (shifts.Length == 0 && closed is null)
                shifts = [.. AsUsual(rank.First(), isWholeDay ? [DaySpan.WholeDay] : usual)];
            List<CalendarEntry> wider = held?.FindAll(entry => entry.Effect == Effect.Works) ?? [];
            CalendarEntry[] gone = shifts.Length == 0 ? [.. wider] : [.. Overruled(wider, shifts)];
            CalendarEntry? loser = gone.FirstOrDefault()
                ?? (shifts.Length == 0 ? null : closed ?? held?.Find(entry => entry.Effect == Effect.ClosedDay));
            held = shifts.Length == 0 ? [.. rank.Take(1)] : [.. wider.Except(gone), .. shifts];
            if (loser is not null)
                NoteOverruled(shifts.FirstOrDefault() ?? rank.First(), loser, Spans(held));
        }

        IEnumerable<DaySpan> overtime = day.Where(entry => entry.Effect == Effect.Overtime).Select(entry => entry.Span);
        return [.. (held is null ? usual : Spans(held)).Union(overtime)];
    }

    private static DaySpan[] Spans(List<CalendarEntry> held) =>
        [.. held.Where(entry => entry.Effect == Effect.Works).Select(entry => entry.Span)];

    private static IEnumerable<CalendarEntry> AsUsual(CalendarEntry entry, DaySpan[] usual)
    {
        if (usual.Length == 0)
            entry.Source.Fault(Field.Worked, $"no row gives the hours of {entry.DayName}; give them under From and To");
        return usual.Select(span => entry with { Effect = Effect.Works, Span = span });
    }

    // Shifts by date alone: the dates between them are closed, and their last week repeats. Null if there are none.
    private DaySpan[][]? Listed(CalendarEntry[] dated, Dictionary<int, DaySpan[]> dates)
    {
        if (dated.Where(entry => entry.Effect == Effect.Works).Min(entry => (int?)entry.Level) is not { } level)
            return null;
        CalendarEntry[] listed = Array.FindAll(dated, entry =>
            entry.Level == level && entry.Effect is Effect.Works or Effect.ClosedHours
        );
        int first = listed.Min(entry => entry.Day);
        int lastWorked = listed.Where(entry => entry.Effect == Effect.Works).Max(entry => entry.Day);
        int last = listed.Max(entry => entry.Day) is var end && end < lastWorked + 7 ? end : lastWorked;
        Dictionary<int, DaySpan[]> hours = Resolve(listed, _ => [], isWholeDay: false);
        for (int date = first; date <= last; date++)
            dates[date] = hours.GetValueOrDefault(date) ?? [];

        DaySpan[][] week = Week([]);
        for (int date = last - 6; date <= last; date++)
            week[(int)DateOnly.FromDayNumber(date).DayOfWeek] = hours.GetValueOrDefault(date) ?? [];
        string range = $"{(listed[0] with { Day = first }).DayName} to {(listed[0] with { Day = last }).DayName}";
        reading.Note($"the calendar runs from {range}; outside it, its last week repeats");
        return week;
    }

    private void NoteOverruled(CalendarEntry winner, CalendarEntry loser, DaySpan[] hours)
    {
        (Table table, Row row) = winner.Source;
        if (!noted.Add((row, loser.Source.Row)))
            return;
        string other = loser.Source.Table.PlaceOf(loser.Source.Row, table);
        string state = hours.Length == 0 ? "is closed" : $"has {DaySpan.Text(hours)}";
        reading.Note($"{table.Title}: {table.PlaceOf(row, table)} overrules {other}, so {winner.DayName} {state}");
    }

    // An evening's overtime that is written alone takes the day's usual shifts away.
    private void NoteReplaced(CalendarEntry[] dated, Timetable usual)
    {
        foreach (var day in dated.Where(entry => entry.Effect == Effect.Works).GroupBy(entry => entry.Day))
        {
            DaySpan[] hours = usual.On(day.Key);
            (Table table, Row row) = day.First().Source;
            if (
                hours.Length == 0
                || day.Any(entry => hours.Any(span => span.Overlap(entry.Span) > 0))
                || !noted.Add((row, row))
            )
            {
                continue;
            }

            reading.Note(
                $"{table.Title}, {table.PlaceOf(row, table)}: {day.First().DayName} has only these hours, "
                    + $"and not the usual {DaySpan.Text(hours)}; to add them, write 'overtime' in a column 'Worked'"
            );
        }
    }
}
