namespace Punctual.Formats;

/// <summary>Refuses a calendar's unused column whose cells show that it changes the hours.</summary>
internal sealed class CalendarColumns(Table table, Workplaces machines, Reading reading)
{
    private readonly bool hasHours = table.Has(Field.From);
    private readonly bool isHolidays = ShiftCells.IsHolidayTable(table);
    private int columnsOfTimes;

    public void Question()
    {
        foreach ((int index, string heading) in table.Unused.Where(column => !IsDecided(column.Index)))
        {
            Cell[] cells = [.. table.Rows.Select(row => row[index]).Where(cell => !Table.IsNothing(cell.Trimmed))];
            if (cells.Length == 0 || Suspect(new(index, table.Headers[index], cells)) is not { } doubt)
                continue;
            List<Answer> answers = [Answer.IgnoreColumn(table.Role, heading)];
            if (doubt.Field is { } field && !table.Has(field))
                answers.Insert(0, Answer.Column("If it does", table.Role, field, heading));
            reading.Ask(table.FaultAt(table.Heading, index, $"this column {doubt.Reason}"), [.. answers]);
        }

        // Without hours each row is a day off, which is plausible only of dates.
        if (hasHours || isHolidays || columnsOfTimes > 0 || table.Has(Field.Worked))
            return;
        if (table.Rows.Exists(NamesWeekdays))
            reading.Add(table.FaultAt(table.Heading, -1, "these days have no hours; add the columns From and To"));
        else if (table.Rows.Count > 0)
            reading.Note($"{table.Title} gives no hours, so its dates are holidays");
    }

    private static bool IsDay(Cell cell) =>
        DateText.Readings(cell.Trimmed).Length > 0
        || (cell.Trimmed.Any(char.IsLetter) && DayNames.DaysOfWeek(cell.Trimmed) is not null);

    private static bool IsOff(Cell cell) => ShiftCells.Flag(cell.Trimmed) == Effect.ClosedHours;

    private static bool IsTimeOfDay(Cell cell) =>
        cell.Trimmed.Contains(':', StringComparison.Ordinal)
        && (ShiftCells.Ends(cell.Trimmed) ?? [cell]).All(end => Table.TimeOfDay(end) is not null);

    private static bool IsAmount(Cell cell) =>
        NumberText.Clocked(cell.Trimmed) is not null || NumberText.Readings(cell.Trimmed.TrimEnd('%')) != default;

    // Such as "Hours" or "Duration", with a number or 8:00 under it.
    private static bool GivesLength(Suspected column) =>
        (column.Header.Unit is not null || column.Header.Key is "duration" or "length" or "total" or "capacity")
        && column.Cells.All(IsAmount);

    private static Doubt? Validity(Suspected column) =>
        column.Header.Whole is "validfrom" or "validto" or "validuntil" && column.Varies
            ? new("says when the row holds; write that under 'Date', as in 2027-05-03 to 2027-05-31")
            : null;

    private static Doubt? Capacity(Suspected column) =>
        column.Header is { Key: "capacity" or "efficiency" or "value", Unit: null }
        && column.Varies
        && column.Cells.All(IsAmount)
            ? new("gives shifts different capacities, and a shift is worked or not")
            : null;

    // A mapping that says null for a field has passed over the column that would give it.
    private bool IsDecided(int index) =>
        table.Role.Fields.Any(field =>
            table.Mapping.Columns.GetValueOrDefault(field, "") is not ""
            && Headings.Rank(field, table.Headers[index]) >= 0
        );

    private bool NamesWeekdays(Row row) =>
        table.CellOf(row, Field.Date).IsBlank && DayNames.DaysOfWeek(table.CellOf(row, Field.Days).Trimmed) is not null;

    private Doubt? Suspect(Suspected column) =>
        Times(column)
        ?? Flags(column)
        ?? Length(column)
        ?? Capacity(column)
        ?? Validity(column)
        ?? Days(column)
        ?? Owners(column);

    private Doubt? Times(Suspected column)
    {
        Cell[] cells = column.Cells;
        if (!cells.Any(IsTimeOfDay) || !cells.All(cell => IsTimeOfDay(cell) || IsOff(cell)) || GivesLength(column))
            return null;
        columnsOfTimes++;
        return new("seems to give hours of work", hasHours || columnsOfTimes > 1 ? Field.To : Field.From);
    }

    // It matters where it says no to a row with hours, or yes to one without. The same word in every row says nothing.
    private Doubt? Flags(Suspected column)
    {
        Effect?[] flags = Array.ConvertAll(column.Cells, cell => ShiftCells.Flag(cell.Trimmed));
        if (flags.Contains(null))
            return null;
        bool HasHours(Row row) => table.CellOf(row, Field.From) is { IsBlank: false } from && !IsOff(from);
        bool Disagrees(Row row) =>
            !Table.IsNothing(row[column.Index].Trimmed) && IsOff(row[column.Index]) == HasHours(row);
        bool varies = flags.Distinct().Count() > 1 || flags.Length < table.Rows.Count;
        return flags.Contains(Effect.Overtime) || (varies && !isHolidays && table.Rows.Exists(Disagrees))
            ? new("seems to say whether the row is worked", Field.Worked)
            : null;
    }

    private Doubt? Length(Suspected column) =>
        !hasHours && !isHolidays && GivesLength(column)
            ? new("gives a number of hours, and a shift needs its times under From and To")
            : null;

    private Doubt? Days(Suspected column)
    {
        bool hasDays =
            table.Has(Field.Date)
            || table.Has(Field.Days)
            || table.Rows.Exists(row => IsDay(table.CellOf(row, Field.From)));
        return !hasDays && column.Cells.All(IsDay) ? new("seems to give the days", Field.Days) : null;
    }

    private Doubt? Owners(Suspected column)
    {
        HashSet<string> names = [.. column.Cells.SelectMany(cell => NameList.Split(cell.Trimmed)).Select(Header.Fold)];
        bool AreNames(string[] values) =>
            values.Any(value => value.Any(char.IsLetter))
            && values.SelectMany(NameList.Split).All(name => names.Contains(Header.Fold(name)));
        bool Refers(Table other) => other.Unused.Any(cell => AreNames(other.Values(cell.Index)));
        if (names.Count > 1 && machines.Tables.Any(Refers))
            return new("is among the machines too, and seems to name calendars; head both 'Calendar'");

        bool IsMachine(Cell cell) => cell.Trimmed.Any(char.IsLetter) && machines.Find(cell.Trimmed, false) is not null;
        bool hasOwners = table.Has(Field.Machine) || table.Has(Field.Calendar);
        return !hasOwners && column.Cells.All(IsMachine)
            ? new("seems to name the machines that keep these hours", Field.Machine)
            : null;
    }

    // A column with its filled cells.
    private sealed record Suspected(int Index, Header Header, Cell[] Cells)
    {
        public bool Varies => Cells.Distinct().Skip(1).Any();
    }

    private sealed record Doubt(string Reason, Field? Field = null);
}
