namespace Punctual.Formats;

/// <summary>Finds a sheet's heading row for a role, and gives its columns their meanings.</summary>
internal static class Headings
{
    private const int RowsSearched = 30;
    private const int ColumnsSearched = 500;

    /// <summary>The heading is the row with most known names, or else the fullest. The sheet must have a row.</summary>
    public static Table Bind(Sheet sheet, Role role, TableMapping? mapping, Reading reading)
    {
        (Row heading, Dictionary<Field, Column> columns) = sheet
            .Rows.Take(RowsSearched)
            .Select(row => (row, Columns: Match(row, role, mapping)))
            .MaxBy(entry => (entry.Columns.Count, entry.Columns.Count == 0 ? entry.row.Filled : 0));
        return new(sheet, role, heading, columns, reading);
    }

    /// <summary>For a table that is going to be read: reports what is wrong with its columns, and ties units and times of day to theirs.</summary>
    public static void Adopt(Table table, TableMapping? mapping, Reading reading)
    {
        void Fault(int column, string reason) =>
            reading.Add(table.Sheet.Fault(reason, table.Heading, column, table.Heading[column].Trimmed));
        string Found() =>
            $"its columns are {Reading.List(table.Heading.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Trimmed), 40)}";
        Field[] unfound =
        [
            .. mapping
                ?.Columns.Where(entry => entry.Value is { Length: > 0 } && !table.Has(entry.Key))
                .Select(entry => entry.Key)
                ?? [],
        ];
        foreach (Field field in unfound)
            Fault(
                -1,
                $"the mapping takes '{field.Name}' from a column '{mapping!.Columns[field]}', which is not there; {Found()}"
            );
        if (table.Missing.Where(group => !group.Intersect(unfound).Any()).ToArray() is { Length: > 0 } missing)
            Fault(
                -1,
                $"as {table.Role.Name}, it has no column for {string.Join(", nor for ", missing.Select(group => string.Join(" or ", group.Select(field => $"'{field.Name}'"))))}; {Found()}"
            );
        if (unfound.Length + table.Missing.Length > 0)
            return;

        reading.Tables.Add(table);
        TieCompanions(table, mapping);
        foreach ((Field field, Column column) in table.Columns)
        {
            if (
                field.Content == Content.Refused
                && table.Rows.Exists(row =>
                    table.Optional(row, field) is { } text && Header.Plain(text) is not ("all" or "*" or "0")
                )
            )
                Fault(
                    column.Index,
                    field == Field.Break
                        ? "breaks are not read; give the hours before and after each as rows of their own"
                        : "one calendar holds for the whole plant; give a machine's own closed hours as downtime"
                );
            if (
                field.Content is Content.Length or Content.Rate
                && (
                    column.Header.Puzzle
                    ?? (field.Content == Content.Rate && column.Header.IsPerPiece ? column.Header.Text : null)
                )
                    is { } puzzle
            )
                Fault(
                    column.Index,
                    $"the unit '{puzzle}' is not understood; a time is in s, min, h or days, and a rate is for the whole order"
                );
        }

        foreach ((int index, string text) in table.Unused)
        {
            Header header = Header.Of(text);
            if (
                table.Columns.Values.FirstOrDefault(column => column.Header.Whole == header.Whole) is { } twin
                && header.Whole.Length > 0
                && table.Rows.Exists(row => row[index] != row[twin.Index])
            )
                Fault(index, $"column {Sheet.Letter(twin.Index)} has the same heading");
            else if (
                Array.Find(table.Role.Fields, field =>
                    !table.Has(field)
                    && mapping?.Columns.ContainsKey(field) != true
                    && Array.Exists(field.Usual, usual => IsSlip(header.Key, usual))
                ) is
                { } meant
            )
                Fault(
                    index,
                    $"is this '{meant.Name}'? Correct the heading, or set \"{meant.Name}\" to it or to null in a mapping"
                );
        }
    }

    // One letter more, less or other, or two that are swapped.
    private static bool IsSlip(string key, string usual)
    {
        int front = key.AsSpan().CommonPrefixLength(usual),
            back = Enumerable
                .Range(1, Math.Min(key.Length, usual.Length) - front)
                .TakeWhile(k => key[^k] == usual[^k])
                .Count();
        (string a, string b) = (key[front..^back], usual[front..^back]);
        return usual.Length >= 7
            && key != usual
            && ((a.Length <= 1 && b.Length <= 1) || (a.Length == 2 && b == $"{a[1]}{a[0]}"));
    }

    private static Dictionary<Field, Column> Match(Row row, Role role, TableMapping? mapping)
    {
        List<Column> free =
        [
            .. row
                .Cells.Take(ColumnsSearched)
                .Index()
                .Where(entry => !entry.Item.IsBlank)
                .Select(entry => new Column(entry.Index, Header.Of(entry.Item.Trimmed))),
        ];
        var columns = new Dictionary<Field, Column>();
        foreach (
            Field field in role.Fields.OrderBy(field =>
                mapping?.Columns.GetValueOrDefault(field) is not { Length: > 0 }
            )
        )
        {
            // "Time (min/pc)" is a time per unit, whatever the rest says.
            string? given = null;
            bool isNamed = mapping?.Columns.TryGetValue(field, out given) == true && given is not "";
            Column? column = isNamed
                ? given is null
                    ? null
                    : free.Find(one => Header.Fold(one.Header.Text) == Header.Fold(given))
                        ?? free.Find(one => one.Header.Whole == Header.Of(given).Whole)
                : (
                    field == Field.PerUnit
                        ? [.. field.Usual, .. Field.Duration.Usual, .. Field.RunTime.Usual]
                        : field.Usual
                )
                    .Select(
                        (usual, k) =>
                            free.Find(one =>
                                (one.Header.Key == usual || one.Header.Whole == usual)
                                && (
                                    field == Field.PerUnit
                                        ? k < field.Usual.Length || one.Header.IsPerPiece
                                        : !Role.Lengths.Contains(field) || !one.Header.IsPerPiece
                                )
                            )
                    )
                    .FirstOrDefault(one => one is not null);
            if (column is null)
                continue;
            free.Remove(column);
            TimeUnit? leading =
                field == Field.PerUnit
                    ? Header.Words(Header.Plain(column.Header.Text)).Select(Header.UnitOf).FirstOrDefault()
                    : null;
            columns[field] =
                mapping?.Units.TryGetValue(field, out TimeUnit unit) == true
                    ? column with
                    {
                        Header = column.Header with { Unit = unit, Puzzle = null },
                    }
                    : column with
                    {
                        Header = column.Header with { Unit = column.Header.Unit ?? leading },
                    };
        }

        return columns;
    }

    private static void TieCompanions(Table table, TableMapping? mapping)
    {
        bool HoldsUnits(int column) => table.Rows.Take(50).Any(row => Header.UnitOf(row[column].Trimmed) is not null);
        if (
            table.Columns.TryGetValue(Field.Unit, out Column? general)
            && !HoldsUnits(general.Index)
            && general.Header.Key != "timeunit"
            && mapping?.Columns.ContainsKey(Field.Unit) != true
        )
            table.Columns.Remove(Field.Unit);

        Column[] lengths =
        [
            .. table.Columns.Where(entry => entry.Key.Content == Content.Length).Select(entry => entry.Value),
        ];
        int[] units =
        [
            .. table
                .Unused.Where(cell =>
                    Field.Unit.Usual.Any(Header.Of(cell.Text).Whole.EndsWith) && HoldsUnits(cell.Index)
                )
                .Select(cell => cell.Index),
        ];
        foreach (Column column in lengths)
        {
            int next = lengths
                .Select(other => other.Index)
                .Where(index => index > column.Index)
                .DefaultIfEmpty(int.MaxValue)
                .Min();
            column.Companion = units
                .Where(index => index > column.Index && index < next)
                .FirstOrDefault(
                    column.Header.Unit is null ? table.Columns.GetValueOrDefault(Field.Unit)?.Index ?? -1 : -1
                );
        }

        // "Due date" and "Due time", in either order.
        foreach (Field field in table.Columns.Keys.Where(field => field.Content == Content.Moment).ToArray())
        {
            Column column = table.Columns[field];
            string stem =
                column.Header.Key.EndsWith("date", StringComparison.Ordinal)
                || column.Header.Key.EndsWith("time", StringComparison.Ordinal)
                    ? column.Header.Key[..^4]
                    : column.Header.Key;
            bool isTime = column.Header.Key == stem + "time";
            foreach (
                (int index, string text) in table
                    .Unused.Where(cell =>
                        Header.Of(cell.Text).Key == stem + (isTime ? "date" : "time") && table.Role != Role.Calendar
                    )
                    .Take(1)
                    .ToArray()
            )
                table.Columns[field] = isTime
                    ? new(index, Header.Of(text)) { Companion = column.Index }
                    : column with
                    {
                        Companion = index,
                    };
        }
    }
}
