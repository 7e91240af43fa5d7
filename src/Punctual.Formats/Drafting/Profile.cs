namespace Punctual.Formats;

/// <summary>What a column's heading and values suggest.</summary>
internal sealed class ColumnProfile(Header header, Cell[] cells)
{
    public Header Header => header;

    public string Heading => header.Text;

    public Cell[] Cells => cells;

    /// <summary>The <see cref="StepLinks.Spelling"/> of each value.</summary>
    public HashSet<string> Values { get; } =
    [.. cells.Select(cell => cell.Trimmed).Where(text => !Table.IsNothing(text)).Distinct().Select(StepLinks.Spelling)];

    public bool IsUnique => Values.Count == cells.Length;

    public bool IsNumbers => Mostly(cell => SheetLayout.IsNumber(cell) || cell.Value is TimeSpan);

    public bool IsDates => !IsNumbers && Mostly(cell => DateText.Readings(cell.Trimmed).Length > 0);

    public bool IsNames => Values.Count > 0 && !IsNumbers && !IsDates;

    public static ColumnProfile Of(Table table, int column) =>
        new(table.Headers[column], [.. table.Rows.Select(row => row[column])]);

    /// <summary>Whether it has a usual heading of one of these.</summary>
    public bool Is(params Field[] fields) => Array.Exists(fields, field => Headings.Rank(field, header) >= 0);

    /// <summary>Whether most of another column's values are among this one's.</summary>
    public bool Covers(ColumnProfile other) => 2 * other.Values.Count(Values.Contains) > other.Values.Count;

    /// <summary>By the first of its values, of which a few may be mistakes.</summary>
    public bool Mostly(Func<Cell, bool> holds)
    {
        Cell[] sample = [.. cells.Where(cell => !Table.IsNothing(cell.Trimmed)).Take(100)];
        return sample.Length > 0 && 10 * sample.Count(holds) >= 9 * sample.Length;
    }
}

/// <summary>A sheet's columns, without any role.</summary>
internal sealed class SheetProfile(Sheet sheet, string name, Reading reading)
{
    public Sheet Sheet => sheet;

    /// <summary>As a mapping names it.</summary>
    public string Name => name;

    public ColumnProfile[] Columns =>
        field ??= Array.ConvertAll(Frame.Of(sheet, null, reading).Columns, column => new ColumnProfile(
            Header.Of(column.Heading),
            Array.ConvertAll(column.Entries, entry => entry.Cell)
        ));

    public int Count => Columns[0].Cells.Length;

    public ColumnProfile? Find(params Field[] fields) => Array.Find(Columns, column => column.Is(fields));

    public bool Has(params Field[] fields) => Find(fields) is not null;
}
