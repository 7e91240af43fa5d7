namespace Punctual.Formats;

/// <summary>Refuses a calendar's unused column whose cells show that it changes the hours.</summary>
internal static class CalendarColumns
{
    public static void Question(Table table, Workplaces machines, Reading reading)
    {
        bool hasHours = table.Has(Field.From);
        int times = 0;
        foreach ((int index, string heading) in table.Unused)
        {
            Cell[] cells = [.. table.Rows.Select(row => row[index]).Where(cell => !Table.IsNothing(cell.Trimmed))];
            void Ask(string doubt, Field? field) =>
                reading.Ask(
                    table.FaultAt(table.Heading, index, $"this column {doubt}"),
                    [
                        .. field is null || table.Has(field)
                            ? []
                            : (Answer[])[Answer.Column("If it does", table.Role, field, heading)],
                        Answer.IgnoreColumn(table.Role, heading),
                    ]
                );
            if (cells.Length == 0 || IsDecided(table, index))
                continue;
            if (
                cells.Any(IsTimeOfDay)
                && cells.All(cell => IsTimeOfDay(cell) || IsOff(cell))
                && !GivesLength(table, index)
            )
            {
                Ask("seems to give hours of work", hasHours || times++ > 0 ? Field.To : Field.From);
            }
            else if (cells.All(cell => ShiftCells.Flag(cell.Trimmed) is not null) && SaysMore(table, index, cells))
                Ask("seems to say whether the row is worked", Field.Worked);
            else if (!hasHours && GivesLength(table, index) && !new ShiftCells(table).IsHolidayTable)
                Ask("gives a number of hours, and a shift needs its times under From and To", null);
            else if (
                table.Headers[index].Whole is "validfrom" or "validto" or "validuntil"
                && cells.Distinct().Skip(1).Any()
            )
            {
                Ask("says when the row holds; write that under 'Date', as in 2027-05-03 to 2027-05-31", null);
            }
            else if (
                hasHours
                && !table.Has(Field.Date)
                && !table.Has(Field.Days)
                && cells.All(IsDay)
                && table.Rows.All(row => !IsDay(table.CellOf(row, Field.From)))
            )
            {
                Ask("seems to give the days", Field.Days);
            }
            else if (NamesCalendars(cells, machines))
                Ask("is among the machines too, and seems to name calendars; head both 'Calendar'", null);
            else if (
                cells.All(cell => cell.Trimmed.Any(char.IsLetter) && machines.Find(cell.Trimmed, false) is not null)
            )
            {
                Ask("seems to name the machines that keep these hours", Field.Machine);
            }
        }

        // Without hours, each row is a day off. That is plausible of dates, and of weekdays beside other tables.
        if (
            !hasHours
            && !table.Has(Field.Worked)
            && times == 0
            && !new ShiftCells(table).IsHolidayTable
            && table.Rows.Count > 0
        )
        {
            if (
                table.Rows.Exists(row =>
                    DayNames.DaysOfWeek(table.CellOf(row, Field.Days).Trimmed) is not null
                    && table.CellOf(row, Field.Date).IsBlank
                )
            )
            {
                reading.Add(table.FaultAt(table.Heading, -1, "these days have no hours; add the columns From and To"));
            }
            else
                reading.Note($"{table.Title} gives no hours, so its dates are holidays");
        }
    }

    // A mapping that says null for a field has passed over the column that would give it.
    private static bool IsDecided(Table table, int index) =>
        table.Role.Fields.Any(field =>
            table.Mapping.Columns.GetValueOrDefault(field, "") is not ""
            && Headings.Rank(field, table.Headers[index]) >= 0
        );

    private static bool IsDay(Cell cell) =>
        DateText.Readings(cell.Trimmed).Length > 0
        || (cell.Trimmed.Any(char.IsLetter) && DayNames.DaysOfWeek(cell.Trimmed) is not null);

    private static bool IsOff(Cell cell) => ShiftCells.Flag(cell.Trimmed) == Effect.ClosedHours;

    private static bool IsTimeOfDay(Cell cell) =>
        ShiftCells.Ends(cell.Trimmed) is [var from, var to] && from.Trimmed.Contains(':', StringComparison.Ordinal)
            ? Table.TimeOfDay(from) is not null && Table.TimeOfDay(to) is not null
            : cell.Trimmed.Contains(':', StringComparison.Ordinal) && Table.TimeOfDay(cell) is not null;

    // Such as "Hours" or "Duration", with a number or 8:00 under it.
    private static bool GivesLength(Table table, int index) =>
        (
            table.Headers[index].Unit is not null
            || table.Headers[index].Key is "duration" or "length" or "total" or "capacity"
        )
        && table
            .Values(index)
            .All(text => NumberText.Clocked(text) is not null || NumberText.Readings(text) != default);

    // It matters if it says no to a row with hours, or yes to one without.
    private static bool SaysMore(Table table, int index, Cell[] cells)
    {
        bool HasHours(Row row) => !table.CellOf(row, Field.From).IsBlank && !IsOff(table.CellOf(row, Field.From));
        bool isMixed = cells.Any(IsOff) && !cells.All(IsOff);
        bool isOvertime = table.Rows.Exists(row => ShiftCells.Flag(row[index].Trimmed) == Effect.Overtime);
        return isOvertime
            || (isMixed && table.Rows.Exists(row => !row[index].IsBlank && IsOff(row[index]) == HasHours(row)));
    }

    private static bool NamesCalendars(Cell[] cells, Workplaces machines)
    {
        HashSet<string> names = [.. cells.SelectMany(cell => NameList.Split(cell.Trimmed)).Select(Header.Fold)];
        bool Refers(Table table, int index) =>
            table.Values(index) is [_, ..] values
            && values.Any(value => value.Any(char.IsLetter))
            && values.All(value => NameList.Split(value).All(part => names.Contains(Header.Fold(part))));
        return names.Count > 1 && machines.Tables.Any(table => table.Unused.Any(column => Refers(table, column.Index)));
    }
}
