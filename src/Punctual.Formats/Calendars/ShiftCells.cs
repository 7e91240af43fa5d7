namespace Punctual.Formats;

/// <summary>Reads the cells of a calendar's row that give its hours, its breaks, and whether it is worked.</summary>
internal sealed class ShiftCells(Table table)
{
    private static readonly string[] Closed = Words(
        "closed off holiday free no shutdown unavailable nonworking notworking notavailable inactive "
            + "geschlossen frei feiertag ferme cerrado"
    );
    private static readonly string[] Open = Words("open on work working workday workingday worked available active");
    private static readonly string[] Overtime = Words("overtime extra additional uberstunden mehrarbeit");

    // In a column of crosses, an empty cell says no.
    private readonly bool marksWithCrosses = table.Rows.Exists(row =>
        Header.Plain(table.CellOf(row, Field.Worked).Trimmed) is "x" or "✓"
    );

    public static bool IsHolidayTable(Table table) =>
        Header.Words(Header.Plain(table.Sheet.Name)).Any(word => word is "holidays" or "holiday" or "feiertage");

    /// <summary>What a cell such as 1, no or overtime says of a shift. Null if it is none of those.</summary>
    public static Effect? Flag(string text)
    {
        string word = string.Concat(Header.Words(Header.Plain(text)));
        decimal? number = text.Replace(" ", "", StringComparison.Ordinal) switch
        {
            "100%" => 1,
            "0%" => 0,
            _ => NumberText.Readings(text).ByPoint ?? NumberText.Readings(text).ByComma,
        };
        bool? isYes = number is 0 or 1 ? number == 1 : NameList.YesOrNo(text);
        return Overtime.Contains(word) ? Effect.Overtime
            : isYes == true || Open.Contains(word) ? Effect.Works
            : isYes == false || Closed.Contains(word) ? Effect.ClosedHours
            : null;
    }

    /// <summary>Hours such as 06:00-14:00 in one text.</summary>
    public static Cell[]? Ends(string text) =>
        text.Split(['-', '–', '—'], StringSplitOptions.TrimEntries) is [var from, var to] ? [new(from), new(to)] : null;

    public Effect EffectOf(Row row, bool hasHours)
    {
        string text = table.Text(row, Field.Worked) ?? "";
        Effect? flag =
            text.Length > 0 ? Flag(text)
            : marksWithCrosses ? Effect.ClosedHours
            : null;
        if (text.Length > 0 && flag is null)
        {
            table.Fault(
                row,
                Field.Worked,
                $"expected 1, 0, yes, no or overtime, but found '{text}'; a shift is worked or not"
            );
        }

        if (hasHours)
            return flag ?? Effect.Works;
        bool saysClosed = Closed.Contains(Header.Plain(table.CellOf(row, Field.From).Trimmed));
        return flag is Effect.Works or Effect.Overtime && !saysClosed ? Effect.WorksAsUsual : Effect.ClosedDay;
    }

    /// <summary>Empty if the row gives none, and null if a cell is bad.</summary>
    public DaySpan[]? Hours(Row row)
    {
        if (IsClosed(row, Field.From) && IsClosed(row, Field.To))
            return [];
        Cell from = table.CellOf(row, Field.From);
        Cell to = table.CellOf(row, Field.To);
        Cell[] ends = (to.IsBlank ? Ends(from.Trimmed) : null) ?? [from, to];
        TimeSpan?[] times = Times(ends);
        foreach (int k in Enumerable.Range(0, 2).Where(k => times[k] is null))
        {
            string reason = $"expected a time of day such as 07:30, or 'closed', but found '{ends[k].Trimmed}'";
            table.Fault(row, k == 0 ? Field.From : Field.To, reason);
        }

        if (times is not [{ } open, { } close])
            return null;
        if (open != close)
            return WithoutBreaks(row, DaySpan.Between(open, close));

        // Systems fill the hours of a day off with zeros.
        if (table.Text(row, Field.Worked) is { } flag && Flag(flag) == Effect.ClosedHours)
            return [];
        table.Fault(row, Field.To, "the shift ends when it starts; write 00:00 to 24:00 for a whole day, or 'closed'");
        return null;
    }

    /// <summary>The parts of a shift around the breaks that its row gives.</summary>
    public DaySpan[] WithoutBreaks(Row row, DaySpan shift)
    {
        DaySpan[] parts = [shift];
        foreach (DaySpan written in Breaks(row))
        {
            DaySpan gap = written.From < shift.From ? written.Later(1) : written;
            if (gap.To > shift.To || gap == shift)
                table.Fault(row, Field.Break, $"the break {gap} does not lie within the shift {shift}");
            else
                parts = [.. parts.SelectMany(part => part.Without(gap))];
        }

        return parts;
    }

    private static string[] Words(string words) => words.Split(' ');

    // After a fraction of a day, 1 is midnight.
    private static TimeSpan?[] Times(Cell[] ends)
    {
        (decimal? byPoint, decimal? byComma) = NumberText.Readings(ends[0].Trimmed);
        bool endsAtMidnight = ends[1].Trimmed is "1" && (byPoint < 1 || byComma < 1);
        return [Table.TimeOfDay(ends[0]), endsAtMidnight ? TimeSpan.FromDays(1) : Table.TimeOfDay(ends[1])];
    }

    private bool IsClosed(Row row, Field field) =>
        table.Optional(row, field) is not { } text || Closed.Contains(Header.Plain(text));

    private IEnumerable<DaySpan> Breaks(Row row)
    {
        string? text = table.Optional(row, Field.Break);
        bool hasEnd = table.Optional(row, Field.BreakEnd) is not null;
        if (!hasEnd && (text is null || Table.TimeOfDay(table.CellOf(row, Field.Break)) == TimeSpan.Zero))
            yield break;
        Cell[]?[] breaks = hasEnd
            ?
            [
                [table.CellOf(row, Field.Break), table.CellOf(row, Field.BreakEnd)],
            ]
            : Array.ConvertAll(text!.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries), Ends);
        foreach (Cell[]? ends in breaks)
        {
            if (ends is null || Times(ends) is not [{ } from, { } to])
            {
                table.Fault(
                    row,
                    Field.Break,
                    $"a break needs its start and its end, such as 12:00-12:30, and not '{text}'"
                );
            }
            else if (from != to)
            {
                yield return DaySpan.Between(from, to);
            }
        }
    }
}
