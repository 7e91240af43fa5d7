namespace Punctual.Formats;

/// <summary>The parts of a sheet that need no role: its heading, a row of units, and the rows of data.</summary>
internal static class SheetLayout
{
    public const int RowsSearched = 30;

    private static readonly string[] Totals = ["TOTAL", "TOTALS", "TOTAL:", "GRAND TOTAL", "SUM", "SUMME", "GESAMT"];

    private static readonly HashSet<string> Known =
    [
        .. Role.All.SelectMany(role => role.Fields).SelectMany(field => field.Usual),
    ];

    public static bool IsNumber(Cell cell) =>
        cell.Value is decimal || (!cell.IsBlank && NumberText.Readings(cell.Trimmed.TrimEnd('%', ' ')) != default);

    /// <summary>
    /// The first row with two known headings, or else the first of the fullest. The sheet must have a row.
    /// </summary>
    public static Row HeadingOf(Sheet sheet)
    {
        Row[] rows = [.. sheet.Rows.Take(RowsSearched)];
        int corner = rows.Min(row =>
            row.Filled == 0 ? int.MaxValue : Array.FindIndex(row.Cells, cell => !cell.IsBlank)
        );

        // The corner of a matrix may be empty.
        int Width(Row row) => row.Filled + (row.Filled > 1 && row[corner].IsBlank ? 1 : 0);
        bool IsKnown(Cell cell) => !cell.IsBlank && Known.Contains(Header.Of(cell.Trimmed).Key);
        Row fullest = rows.MaxBy(Width)!;

        // A row of names that is one short of the numbers below it lacks a heading elsewhere.
        if (
            fullest.Cells.Any(IsNumber)
            && rows.TakeWhile(row => row != fullest).LastOrDefault() is { Filled: > 1 } above
            && above.Filled == fullest.Filled - 1
            && !fullest[corner].IsBlank
            && !above.Cells.Any(IsNumber)
            && fullest.Cells.Count(IsNumber) > 1
            && !IsCounting(fullest)
        )
        {
            return above;
        }

        return rows.TakeWhile(row => row != fullest)
            .FirstOrDefault(row => 2 * row.Filled > fullest.Filled && row.Cells.Take(500).Count(IsKnown) > 1, fullest);
    }

    public static bool IsTotal(string text) => Totals.Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether two rows have the same texts in these columns.</summary>
    public static bool Agree(Row row, Row other, int[] columns)
    {
        foreach (int column in columns)
        {
            if (row[column].Trimmed != other[column].Trimmed)
                return false;
        }

        return true;
    }

    /// <summary>Moves a row of units into the heading above it.</summary>
    public static Sheet WithUnitsInHeading(Sheet sheet, Reading reading)
    {
        List<Row> rows = sheet.Rows;
        for (int k = 1; k < Math.Min(RowsSearched, rows.Count - 1); k++)
        {
            Row heading = rows[k - 1];
            Row units = rows[k];
            if (!IsUnits(heading, units, rows.GetRange(k + 1, Math.Min(RowsSearched, rows.Count - k - 1))))
                continue;
            Cell[] cells =
            [
                .. heading.Cells.Select(
                    (cell, column) =>
                        UnitIn(units[column]) is { } unit && !cell.IsBlank && !cell.Text.Contains($"({unit})")
                            ? new Cell($"{cell.Trimmed} ({unit})")
                            : cell
                ),
            ];
            reading.Note($"{reading.TitleOf(sheet)}: row {units.Number} gives the units of the headings above it");
            return sheet with
            {
                Rows = [.. rows[..(k - 1)], heading with { Number = units.Number, Cells = cells }, .. rows[(k + 1)..]],
            };
        }

        return sheet;
    }

    /// <summary>The rows under a heading, without repeats of it, comments, totals and footnotes.</summary>
    /// <param name="sheet">The sheet.</param>
    /// <param name="heading">Its heading.</param>
    /// <param name="names">Counts the names in a row. A row of totals has one at most.</param>
    /// <param name="isList">Whether a row of data may have a single cell.</param>
    /// <param name="reading">Is told of damaged rows.</param>
    public static List<Row> Body(Sheet sheet, Row heading, Func<Row, int> names, bool isList, Reading reading)
    {
        List<Row> all =
        [
            .. sheet.Rows.Where(row => row.Number > heading.Number && Array.Exists(row.Cells, cell => !cell.IsBlank)),
        ];
        RefuseCutOff(sheet, heading, all, reading);

        // Below the last full row, and after a blank one, single cells are remarks.
        int end = all.FindLastIndex(row => row.Filled > 1) + 1;
        while (end < all.Count && (end == 0 || isList || all[end].Number == all[end - 1].Number + 1))
            end++;
        bool AddsUp(Row row) => IsTotal(row.Cells.First(cell => !cell.IsBlank).Trimmed) && names(row) <= 1;
        bool IsAside(Row row, int k) =>
            k >= end
            || (row[0].Trimmed is ['#', ..] or ['`', '`', '`', ..] && row.Filled == 1)
            || (k == end - 1 && AddsUp(row));
        if (all.Where(IsAside).Select(row => $"{row.Number}").ToArray() is { Length: > 0 } aside)
            reading.Note($"{reading.TitleOf(sheet)}: passed over as totals or remarks: row {Reading.Shortened(aside)}");

        int[] columns = [.. Enumerable.Range(0, heading.Cells.Length)];
        List<Row> kept = [.. all.Where((row, k) => !IsAside(row, k) && !Agree(row, heading, columns))];
        foreach (Row row in kept.Where(row => sheet.Delimiter is not null && row.Cells.Length > heading.Cells.Length))
        {
            string reason =
                $"the row has more cells than the heading; a value with '{sheet.Delimiter}' in it needs quotes";
            if (row.Cells.Skip(heading.Cells.Length).Any(cell => !cell.IsBlank))
                reading.Add(sheet.Fault(reason, row, row.Cells.Length - 1));
        }

        return kept;
    }

    // Steps along the top of a matrix: 1, 2, 3 or 10, 20, 30.
    private static bool IsCounting(Row row)
    {
        decimal?[] numbers = [.. row.Cells.Where(IsNumber).Select(cell => StepLinks.NumberOf(cell.Trimmed))];
        return numbers.Zip(numbers.Skip(1), (first, second) => second - first).Distinct().ToArray() is [1 or 10];
    }

    private static void RefuseCutOff(Sheet sheet, Row heading, List<Row> rows, Reading reading)
    {
        if (
            sheet.LacksLastLineEnd
            && rows is [.., var previous, var last]
            && last.Cells.Length < Math.Min(heading.Cells.Length, previous.Cells.Length)
            && last.Number == previous.Number + 1
            && !last[0].Trimmed.StartsWith('#')
        )
        {
            string reason = $"the last row has {last.Cells.Length} of the {heading.Cells.Length} cells";
            reading.Add(sheet.Fault($"{reason}; is the file cut off?", last));
        }
    }

    // It has no numbers and no headings, and a unit of time stands between a heading and a number.
    private static bool IsUnits(Row heading, Row units, List<Row> below)
    {
        bool IsOverNumbers(int column) =>
            !heading[column].IsBlank
            && UnitIn(units[column]) is { } unit
            && (Header.Of($"({unit})").Unit is not null || unit == "%")
            && below.Find(row => !row[column].IsBlank) is { } first
            && (IsNumber(first[column]) || first[column].Value is TimeSpan);
        bool IsHeading(Cell cell) =>
            UnitIn(cell) is null
            && Header.Of(cell.Trimmed).Key is var key and not ("date" or "time" or "id")
            && Known.Contains(key);
        return heading.Filled > 1
            && !units.Cells.Any(IsNumber)
            && Enumerable.Range(0, units.Cells.Length).Any(IsOverNumbers)
            && heading.Filled + 1 >= Math.Max(units.Filled, below[0].Filled)
            && !units.Cells.Any(IsHeading)
            && (!heading.Cells.Any(IsNumber) || heading.Cells.Count(IsNumber) >= heading.Filled - 1);
    }

    // Null for a remark such as "text" or "dd/mm/yyyy", which changes no value.
    private static string? UnitIn(Cell cell)
    {
        string text = cell.Trimmed is ['(' or '[', .., ')' or ']'] bracketed ? bracketed[1..^1].Trim() : cell.Trimmed;
        if (text.Length is 0 or > 30 || Header.Parted(text).Bracket.Length > 0)
            return null;
        string[] words = Header.Words(Header.Plain(text));
        bool isUnit = words switch
        {
            [] => text == "%",
            [var word] when Basis.IsPiece(word) || Basis.MeasureOf(word) is not null => true,
            [var word] => Header.UnitOf(word) is not null,
            ["in" or "per", var word] when Header.UnitOf(word) is not null => true,
            _ => Basis.Linked(text) is not null || (text.Contains('/') && Header.UnitOf(words[^1]) is not null),
        };
        return isUnit ? text : null;
    }
}
