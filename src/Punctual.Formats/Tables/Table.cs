namespace Punctual.Formats;

/// <summary>A column that has a meaning.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Header">Its heading.</param>
internal sealed record Column(int Index, Header Header)
{
    /// <summary>The column that gives each row's unit, or time of day; or -1.</summary>
    public int Companion { get; set; } = -1;
}

/// <summary>A sheet in a role. It reads cells by their meaning, and tells the reading of each bad one.</summary>
internal sealed partial class Table(
    Sheet sheet,
    Role role,
    Row heading,
    Dictionary<Field, Column> columns,
    Reading reading
)
{
    private static readonly HashSet<string> Nothing = new(
        ["", "-", "–", "—", "N/A", "NA", "NULL", "NONE", "NAN", "NAT"],
        StringComparer.OrdinalIgnoreCase
    );

    private List<Row>? rows;

    public Sheet Sheet => sheet;

    public Role Role => role;

    public Row Heading => heading;

    public Dictionary<Field, Column> Columns => columns;

    public TableMapping Mapping { get; init; } = TableMapping.None;

    /// <summary>What the sheet was made from, if a mapping reshaped it.</summary>
    public Frame? Frame { get; init; }

    /// <summary>
    /// Columns without a field that are accounted for: ignored, used to reshape, or used by changeovers.
    /// </summary>
    public HashSet<int> Spent { get; init; } = [];

    public string Title => Frame?.Title ?? reading.TitleOf(sheet);

    /// <summary>Of every column, also one without a heading.</summary>
    public Header[] Headers => field ??= Headings.Of(heading, reading);

    /// <summary>The groups of <see cref="Role.Needs"/> that have no column.</summary>
    public Field[][] Missing => Array.FindAll(role.Needs, group => !Array.Exists(group, Has));

    /// <summary>Those under the heading, without repeats of it, comments, totals and footnotes.</summary>
    public List<Row> Rows => rows ??= FindRows();

    /// <summary>The columns that have no meaning.</summary>
    public IEnumerable<(int Index, string Text)> Unused =>
        Headers
            .Select((header, k) => (Index: k, header.Text))
            .Where(cell =>
                !Spent.Contains(cell.Index)
                && !columns.Values.Any(column => column.Index == cell.Index || column.Companion == cell.Index)
                && (!heading[cell.Index].IsBlank || Rows.Exists(row => !row[cell.Index].IsBlank))
            );

    /// <summary>Whether a text stands for an empty cell, as a dash does.</summary>
    public static bool IsNothing(string text) =>
        text.Length <= 4 && text is not [>= '0' and <= '9', ..] && Nothing.Contains(text);

    /// <summary>Whether a cell with this text is what a formula gave instead of a value.</summary>
    public static bool IsError(Cell cell, string text) =>
        cell.Value is BadFormula || text is "#N/A" or "#REF!" or "#VALUE!" or "#DIV/0!" or "#NAME?";

    public bool Has(Field field) => columns.ContainsKey(field);

    public Cell CellOf(Row row, Field field) =>
        columns.TryGetValue(field, out Column? column) ? row[column.Index] : Cell.Blank;

    public string HeadingOf(Field field) => $"'{columns[field].Header.Text}'";

    /// <summary>Reports a bad cell, or a bad row if the table has no such column.</summary>
    public void Fault(Row row, Field field, string reason) => reading.Add(FaultAt(row, field, reason));

    public FileException FaultAt(Row row, Field field, string reason) =>
        FaultAt(row, columns.GetValueOrDefault(field)?.Index ?? -1, reason);

    /// <summary>A fault that names the cell which the user wrote, however the table was reshaped.</summary>
    public FileException FaultAt(Row row, int column, string reason) =>
        Frame?.Fault(row.Number - Frame.FirstRow, column, reason)
        ?? sheet.Fault(reason, row, column, heading[column].Trimmed);

    /// <summary>A row's place, with its sheet unless the message is about that already.</summary>
    public string PlaceOf(Row row, Table? from = null) =>
        Frame?.PlaceOf(row.Number - Frame.FirstRow, reading)
        ?? $"row {row.Number}{(from == this ? "" : $" of {Title}")}";

    /// <summary>Records what became of a row, or of those that it was made from.</summary>
    public void Account(Row row, Fate fate)
    {
        if (Frame is null)
            reading.Ledger.Mark(sheet, row, fate);
        else
            reading.Ledger.Mark(Frame.Sources[row.Number - Frame.FirstRow], fate);
    }

    /// <summary>A column's different texts, without empty ones.</summary>
    public string[] Values(int column) =>
        [.. Rows.Select(row => row[column].Trimmed).Where(text => !IsNothing(text)).Distinct()];

    /// <summary>Null if the cell is blank.</summary>
    public string? Text(Row row, Field field)
    {
        if (!columns.TryGetValue(field, out Column? column))
            return null;
        Cell cell = row[column.Index];
        string text = cell.Trimmed;
        if (!IsError(cell, text))
            return text.Length > 0 ? text : null;
        Fault(row, field, $"the cell's formula gives {text}");
        return null;
    }

    /// <summary>Null also for a dash or the like.</summary>
    public string? Optional(Row row, Field field)
    {
        string? text = Text(row, field);
        if (text is null || !IsNothing(text))
            return text;
        if (field.Content != Content.Name && char.IsLetter(text[0]))
            reading.Note($"{Title}: '{text}' under {HeadingOf(field)} is read as an empty cell");
        return null;
    }

    /// <summary>Reports the first field if all are empty.</summary>
    public bool Require(Row row, params Field[] fields)
    {
        foreach (Field field in fields)
        {
            string text = CellOf(row, field).Trimmed;
            if (field.Content == Content.Name ? text.Length > 0 : !IsNothing(text))
                return true;
        }

        Fault(row, Array.Find(fields, Has) ?? fields[0], "this cell must not be empty");
        return false;
    }

    /// <summary>The rows with their keys. A row without one belongs to that above it, as under a merged cell.</summary>
    public IEnumerable<(Row Row, string Key)> Keyed(Field field)
    {
        string? key = null;
        foreach (Row row in Rows)
        {
            if (key is not null && CellOf(row, field).IsBlank)
                reading.Note($"{Title}: a row with no {HeadingOf(field)} belongs to the one above it");
            else
                key = Require(row, field) ? Text(row, field) : null;
            if (key is not null)
                yield return (row, key);
        }
    }

    private List<Row> FindRows()
    {
        int Names(Row row) =>
            columns.Count(entry =>
                entry.Key.Content == Content.Name && entry.Key != Field.Step && !row[entry.Value.Index].IsBlank
            );
        bool isList = role == Role.Machines || role == Role.Calendar || role == Role.Resources;
        int[] read = [.. columns.Values.Select(column => column.Index)];
        List<Row> body = Frame is null ? SheetLayout.Body(sheet, heading, Names, isList, reading) : sheet.Rows[1..];
        if (read.Length == 0)
            return body;
        var blank = new Row(0, []);
        return body.FindAll(row => !SheetLayout.Agree(row, blank, read) && !SheetLayout.Agree(row, heading, read));
    }
}
