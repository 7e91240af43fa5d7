namespace Punctual.Formats;

/// <summary>A row as the user wrote it.</summary>
internal sealed record SourceRow(Sheet Sheet, Row Heading, Row Row)
{
    public FileException Fault(int column, string reason) => Sheet.Fault(reason, Row, column, Heading[column].Trimmed);
}

/// <summary>A cell of a reshaped table, and the one that it came from. A computed cell has no source.</summary>
internal readonly record struct Entry(Cell Cell, SourceRow? Source = null, int Column = -1)
{
    public static Entry Blank => new(Cell.Blank);

    public string Text => Cell.Trimmed;
}

/// <summary>A column of a reshaped table. Its entries never change, so tables may share them.</summary>
internal sealed record FrameColumn(string Heading, Entry[] Entries)
{
    /// <summary>Whether a step has used it, so that it is accounted for even if it gets no field.</summary>
    public bool IsSpent { get; init; }

    /// <summary>The headings of the columns that it was computed from.</summary>
    public string[] Inputs { get; init; } = [];

    /// <summary>The entries of these rows; a blank one for -1.</summary>
    public FrameColumn Pick(int[] rows) =>
        this with
        {
            Entries = Array.ConvertAll(rows, row => row < 0 ? Entry.Blank : Entries[row]),
        };
}

/// <summary>A table between the stages of cells and roles, kept by columns.</summary>
/// <param name="Sheets">Those that it was made from.</param>
/// <param name="Columns">All of one length.</param>
/// <param name="Sources">For each row, the user's rows that went into it.</param>
internal sealed record Frame(Sheet[] Sheets, FrameColumn[] Columns, SourceRow[][] Sources)
{
    /// <summary>The number of the first row under the heading, in <see cref="ToSheet"/>.</summary>
    public const int FirstRow = 2;

    public int Count => Sources.Length;

    public string Name => Sheets[0].Name;

    public string Title => $"{Sheets[0].Title} as reshaped";

    public IEnumerable<string> Headings => Columns.Select(column => column.Heading);

    /// <param name="sheet">It must have a row.</param>
    /// <param name="headingRow">The heading's number; 0 if there is none; or null to find it.</param>
    /// <param name="reading">Is told of damaged rows.</param>
    public static Frame Of(Sheet sheet, int? headingRow, Reading reading)
    {
        int width = sheet.Rows.Max(row => row.Cells.Length);
        Row heading = headingRow is { } number
            ? sheet.Rows.Find(row => row.Number == number) ?? new(number, [.. Enumerable.Repeat(Cell.Blank, width)])
            : SheetLayout.HeadingOf(sheet);
        int Names(Row row) => row.Cells.Count(cell => !cell.IsBlank && !SheetLayout.IsNumber(cell));
        List<Row> rows = SheetLayout.Body(sheet, heading, Names, isList: heading.Filled == 1, reading);
        reading.Ledger.Open(sheet, heading.Number);

        SourceRow[] sources = [.. rows.Select(row => new SourceRow(sheet, heading, row))];
        FrameColumn Column(int k) =>
            new(
                heading[k].IsBlank ? Header.Unnamed(k) : reading.HeaderOf(heading[k].Trimmed).Text,
                Array.ConvertAll(sources, source => new Entry(source.Row[k], source, k))
            );
        IEnumerable<int> used = Enumerable
            .Range(0, width)
            .Where(k => !heading[k].IsBlank || rows.Exists(row => !row[k].IsBlank));
        return new([sheet], [.. used.Select(Column)], Array.ConvertAll(sources, source => new[] { source }));
    }

    /// <summary>The place of the column that a mapping names.</summary>
    public int IndexOf(string name, MappingNode place) =>
        Matching(name) switch
        {
            [var only] => only,
            [] => throw place.Fault($"'{Name}' has no column '{name}'; its columns are {Reading.List(Headings, 40)}"),
            var several => throw place.Fault(
                $"in '{Name}', '{name}' could be any of {Reading.List(several.Select(Header.Unnamed))}"
            ),
        };

    public int[] Matching(string name) => Header.Find([.. Headings.Select(Header.Of)], name);

    /// <summary>These rows, in this order.</summary>
    public Frame Pick(int[] rows) =>
        rows.SequenceEqual(Enumerable.Range(0, Count))
            ? this
            : this with
            {
                Columns = Array.ConvertAll(Columns, column => column.Pick(rows)),
                Sources = Array.ConvertAll(rows, row => Sources[row]),
            };

    /// <summary>With one more column, or with a new one in the place of that with the same heading.</summary>
    public Frame With(FrameColumn column)
    {
        int k = Array.FindIndex(Columns, other => Header.Fold(other.Heading) == Header.Fold(column.Heading));
        return k < 0 ? this with { Columns = [.. Columns, column] } : With(k, column);
    }

    public Frame With(int index, FrameColumn column) =>
        this with
        {
            Columns = [.. Columns[..index], column, .. Columns[(index + 1)..]],
        };

    public Frame Spending(IEnumerable<int> columns) =>
        columns.Aggregate(this, (frame, k) => frame.With(k, frame.Columns[k] with { IsSpent = true }));

    public Sheet ToSheet()
    {
        var rows = new List<Row>(Count + 1) { new(1, [.. Headings.Select(heading => new Cell(heading))]) };
        for (int row = 0; row < Count; row++)
            rows.Add(new(FirstRow + row, Array.ConvertAll(Columns, column => column.Entries[row].Cell)));
        return Sheets[0] with { Rows = rows };
    }

    /// <summary>Names the user's own cell. Row -1 is the heading, and column -1 the whole row.</summary>
    public FileException Fault(int row, int column, string reason)
    {
        if (row < 0)
        {
            Entry first = column < 0 ? default : Array.Find(Columns[column].Entries, entry => entry.Source is not null);
            return first.Source is { } top
                ? (top with { Row = top.Heading }).Fault(first.Column, reason)
                : Sheets[0].Fault($"as reshaped{(column < 0 ? "" : $", '{Columns[column].Heading}'")}: {reason}");
        }

        if (column >= 0 && Columns[column].Entries[row] is { Source: { } source } entry)
            return source.Fault(entry.Column, reason);
        return Sources[row][0].Fault(-1, column < 0 ? reason : $"under '{Columns[column].Heading}': {reason}");
    }

    public string PlaceOf(int row, Reading reading) =>
        string.Join(
            " with ",
            Sources[row].Take(3).Select(source => $"row {source.Row.Number} of {reading.TitleOf(source.Sheet)}")
        );
}
