namespace Punctual.Formats;

/// <summary>
/// Adds up the rows of a resource. It has a break while none of them works, its capacity is the most that work at once
/// in a usual week, and a period stands wherever another number do.
/// </summary>
internal static class CrewHours
{
    /// <param name="crew">Its rows.</param>
    /// <param name="hours">They give each row its timetable.</param>
    /// <param name="breaks">Null if ticks count only hours in which all work.</param>
    public static Resource Of(Crew crew, MachineHours hours, BreakList? breaks)
    {
        var resource = new Resource(crew.Name, crew.Count) { IsKept = crew.IsTool };
        IGrouping<Timetable, int>[] shifts =
        [
            .. crew.Rows.Where(entry => entry.Count > 0).GroupBy(entry => hours.Of(entry.Row), entry => entry.Count),
        ];
        if (breaks is null || shifts.Length == 0)
            return resource;
        if (shifts is [var only])
            return resource with { Breaks = breaks.Of(only.Key) };

        (List<Period>[] open, long first, long week) = breaks.Together([.. shifts.Select(shift => shift.Key)]);
        List<(Period Span, int Count)> levels = Levels(
            open,
            [.. shifts.Select(shift => shift.Sum())],
            first + (3 * week)
        );
        int usual = levels.Where(level => level.Span.End > first).Max(level => level.Count);
        ILookup<int, Period> spans = levels.ToLookup(level => level.Count, level => level.Span);
        return resource with
        {
            Capacity = usual,
            Breaks = BreakList.Repeating([.. spans[0]], first, week),
            Periods =
            [
                .. spans
                    .Where(level => level.Key != 0 && level.Key != usual)
                    .SelectMany(level => Repeating([.. level], level.Key, first, week))
                    .OrderBy(period => period.Start),
            ],
        };
    }

    // How many work, from tick 0 up to a limit. Neighbouring spans differ in that.
    private static List<(Period Span, int Count)> Levels(List<Period>[] open, int[] counts, long limit)
    {
        IEnumerable<(long Time, int Change)> changes = open.Zip(counts)
            .SelectMany(shift =>
                shift.First.SelectMany(span => new[] { (span.Start, shift.Second), (span.End, -shift.Second) })
            );
        List<(Period Span, int Count)> levels = [];
        long from = 0;
        int count = 0;
        foreach (
            var same in changes.GroupBy(edge => Math.Max(0, edge.Time), edge => edge.Change).OrderBy(same => same.Key)
        )
        {
            if (same.Key >= limit || same.Sum() == 0)
                continue;
            if (same.Key > from)
                levels.Add((new(from, same.Key), count));
            from = same.Key;
            count += same.Sum();
        }

        levels.Add((new(from, limit), count));
        return levels;
    }

    // Unlike breaks, periods must not overlap, so what is listed once leaves out all that repeats.
    private static IEnumerable<CapacityPeriod> Repeating(List<Period> spans, int capacity, long first, long week)
    {
        BreakPeriod[] weekly =
        [
            .. spans
                .Where(span => span.Start > first && span.Start <= first + week)
                .Select(span => BreakList.ReachingBack(spans, span, week)),
        ];
        List<Period> covered = Periods.Merged(
            weekly.SelectMany(span => Periods.Occurrences(span.Start, span.End, week, 0, first + (3 * week)))
        );
        IEnumerable<Period> once = spans
            .Where(span => span.Start <= first)
            .SelectMany(span => Periods.Outside(covered, span.Start, span.End));
        return
        [
            .. weekly.Select(span => new CapacityPeriod(span.Start, span.End, capacity, week)),
            .. once.Select(span => new CapacityPeriod(span.Start, span.End, capacity)),
        ];
    }
}
