namespace Punctual.Formats;

/// <summary>A column that has a meaning.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Header">Its heading.</param>
internal sealed record Column(int Index, Header Header)
{
    /// <summary>The column that gives each row's unit, or time of day; or -1.</summary>
    public int Companion { get; set; } = -1;
}

/// <summary>A sheet in a role. It reads cells by their meaning, and reports each bad one to the <see cref="Reading"/>.</summary>
internal sealed partial class Table(
    Sheet sheet,
    Role role,
    Row heading,
    Dictionary<Field, Column> columns,
    Reading reading
)
{
    private static readonly string[] Totals = ["TOTAL", "TOTALS", "TOTAL:", "GRAND TOTAL", "SUM", "SUMME", "GESAMT"];
    private static readonly string[] Nothing = ["", "-", "–", "—", "N/A", "NA", "NULL", "NONE", "NAN", "NAT"];

    private List<Row>? rows;

    public Sheet Sheet => sheet;

    public Role Role => role;

    public Row Heading => heading;

    public Dictionary<Field, Column> Columns => columns;

    /// <summary>The groups of <see cref="Role.Needs"/> that have no column.</summary>
    public Field[][] Missing => Array.FindAll(role.Needs, group => !Array.Exists(group, Has));

    /// <summary>Those under the heading, without repeats of it, comments, totals and footnotes.</summary>
    public List<Row> Rows => rows ??= FindRows();

    /// <summary>The headings that have no meaning.</summary>
    public IEnumerable<(int Index, string Text)> Unused =>
        heading
            .Cells.Select((cell, k) => (Index: k, Text: cell.Trimmed))
            .Where(cell =>
                cell.Text.Length > 0
                && !columns.Values.Any(column => column.Index == cell.Index || column.Companion == cell.Index)
            );

    public bool Has(Field field) => columns.ContainsKey(field);

    public Cell CellOf(Row row, Field field) =>
        columns.TryGetValue(field, out Column? column) ? row[column.Index] : Cell.Blank;

    public string HeadingOf(Field field) => $"'{columns[field].Header.Text}'";

    /// <summary>Reports a bad cell, or a bad row if the table has no such column.</summary>
    public void Fault(Row row, Field field, string reason) =>
        reading.Add(
            sheet.Fault(
                reason,
                row,
                columns.GetValueOrDefault(field)?.Index ?? -1,
                columns.GetValueOrDefault(field)?.Header.Text
            )
        );

    /// <summary>Null if the cell is blank.</summary>
    public string? Text(Row row, Field field)
    {
        Cell cell = CellOf(row, field);
        if (cell.Value is BadFormula || cell.Trimmed is "#N/A" or "#REF!" or "#VALUE!" or "#DIV/0!" or "#NAME?")
            Fault(row, field, $"the cell's formula gives {cell.Trimmed}");
        else if (!cell.IsBlank)
            return cell.Trimmed;
        return null;
    }

    /// <summary>Null also for a dash or the like.</summary>
    public string? Optional(Row row, Field field)
    {
        string? text = Text(row, field);
        if (text is null || !IsNothing(text))
            return text;
        if (field.Content != Content.Name && char.IsLetter(text[0]))
            reading.Note($"{sheet.Title}: '{text}' under {HeadingOf(field)} is read as an empty cell");
        return null;
    }

    /// <summary>Reports the first field if all are empty.</summary>
    public bool Require(Row row, params Field[] fields)
    {
        bool isThere = Array.Exists(fields, field =>
            CellOf(row, field) is var cell && (field.Content == Content.Name ? !cell.IsBlank : !IsNothing(cell.Trimmed))
        );
        if (!isThere)
            Fault(row, Array.Find(fields, Has) ?? fields[0], "this cell must not be empty");
        return isThere;
    }

    /// <summary>The rows with their keys. A row without one belongs to that above it, as under a merged cell.</summary>
    public IEnumerable<(Row Row, string Key)> Keyed(Field field)
    {
        string? key = null;
        foreach (Row row in Rows)
        {
            if (key is not null && CellOf(row, field).IsBlank)
                reading.Note($"{sheet.Title}: a row with no {HeadingOf(field)} belongs to the one above it");
            else
                key = Require(row, field) ? Text(row, field) : null;
            if (key is not null)
                yield return (row, key);
        }
    }

    private static bool IsNothing(string text) =>
        text.Length <= 4 && Nothing.Contains(text, StringComparer.OrdinalIgnoreCase);

    private List<Row> FindRows()
    {
        List<Row> all = [.. sheet.Rows.SkipWhile(row => row != heading).Skip(1).Where(row => row.Filled > 0)];
        if (
            sheet.LacksLastLineEnd
            && all is [.., var previous, var last]
            && last.Cells.Length < Math.Min(heading.Cells.Length, previous.Cells.Length)
            && last.Number == previous.Number + 1
            && !last[0].Trimmed.StartsWith('#')
        )
            reading.Add(
                sheet.Fault(
                    $"the last row has {last.Cells.Length} of the {heading.Cells.Length} cells; is the file cut off?",
                    last
                )
            );

        if (
            all is [var first, ..]
            && columns.Any(entry =>
                entry.Key.Content == Content.Length && Header.UnitOf(first[entry.Value.Index].Trimmed) is not null
            )
        )
        {
            reading.Add(
                sheet.Fault("this is a row of units; put each in its heading instead, as in 'Duration (min)'", first)
            );
            all.RemoveAt(0);
        }

        // Below the last full row, and after a blank one, single cells are remarks.
        int end = all.FindLastIndex(row => row.Filled > 1) + 1;
        while (
            end < all.Count
            && (
                end == 0 || all[end].Number == all[end - 1].Number + 1 || role == Role.Machines || role == Role.Calendar
            )
        )
            end++;
        bool IsAside(Row row, int k) =>
            k >= end
            || (row.Filled == 1 && (row[0].Trimmed is ['#', ..] or ['`', '`', '`', ..]))
            || (
                k == end - 1
                && Totals.Contains(row.Cells.First(cell => !cell.IsBlank).Trimmed, StringComparer.OrdinalIgnoreCase)
                && columns.Count(entry =>
                    entry.Key.Content == Content.Name && entry.Key != Field.Step && !row[entry.Value.Index].IsBlank
                ) <= 1
            );
        if (all.Where(IsAside).Select(row => $"{row.Number}").ToArray() is { Length: > 0 } aside)
            reading.Note($"{sheet.Title}: passed over as totals or remarks: row {string.Join(", ", aside.Take(10))}");

        List<Row> kept =
        [
            .. all.Where(
                (row, k) =>
                    !IsAside(row, k)
                    && !columns.Values.All(column => row[column.Index].IsBlank)
                    && !columns.Values.All(column => row[column.Index].Trimmed == heading[column.Index].Trimmed)
            ),
        ];
        foreach (
            Row row in kept.Where(row =>
                sheet.Delimiter is not null && row.Cells.Skip(heading.Cells.Length).Any(cell => !cell.IsBlank)
            )
        )
            reading.Add(
                sheet.Fault(
                    $"the row has more cells than the heading; a value with '{sheet.Delimiter}' in it needs quotes",
                    row,
                    row.Cells.Length - 1
                )
            );
        return kept;
    }
}
