namespace Punctual.Formats;

/// <summary>
/// Changeovers as a square: from the family of the row to that of the column. Several squares of the same columns may
/// follow each other.
/// </summary>
internal sealed class SetupMatrix
{
    private const int CornersSearched = 4;
    private const int RowsCompared = 5000;

    private readonly Row heading;
    private readonly int corner;
    private readonly int[] across;
    private readonly Table columns;
    private readonly Reading reading;

    private SetupMatrix(Table columns, Row heading, int corner, Reading reading)
    {
        this.columns = columns;
        this.heading = heading;
        this.corner = corner;
        this.reading = reading;
        across = [.. Enumerable.Range(corner + 1, heading.Cells.Length - corner - 1).Where(k => !heading[k].IsBlank)];
    }

    public Sheet Sheet => columns.Sheet;

    public Row Heading => heading;

    /// <summary>The <see cref="Header.Fold"/> of each family along the top.</summary>
    public HashSet<string> Names => [.. across.Select(k => Header.Fold(heading[k].Trimmed))];

    /// <summary>Null unless most names in some row come again in the column before them.</summary>
    public static SetupMatrix? In(Table table, Reading reading)
    {
        List<Row> rows = table.Sheet.Rows;
        for (int k = 0; k < Math.Min(SheetLayout.RowsSearched, rows.Count); k++)
        {
            for (int corner = 0; corner < Math.Min(CornersSearched, rows[k].Cells.Length); corner++)
            {
                var matrix = new SetupMatrix(table, rows[k], corner, reading);
                HashSet<string> names = matrix.Names;
                int shared = rows.Skip(k + 1)
                    .Take(RowsCompared)
                    .Select(row => Header.Fold(row[corner].Trimmed))
                    .Distinct()
                    .Count(names.Contains);
                if (shared >= 2 && 2 * shared > names.Count)
                    return matrix;
            }
        }

        return null;
    }

    /// <summary>
    /// The corner, the title above it or the sheet's name may give the machine, the unit, and "cost".
    /// </summary>
    public IEnumerable<SetupEntry> Read(Workplaces machines)
    {
        bool hasMachines = columns.Columns.Any(entry =>
            entry.Value.Index < corner && (entry.Key == Field.Machine || entry.Key == Field.Centre)
        );
        Table? square = null;
        string[]? own = null;
        string? title = null;
        foreach (Row row in Sheet.Rows.Where(row => row.Filled > 0))
        {
            if (row == heading || (square is not null && across.All(k => row[k].Trimmed == heading[k].Trimmed)))
            {
                string[] labels = [row[corner].Trimmed, title ?? "", Sheet.Name];
                own = labels.Select(label => MachinesIn(label, machines)).FirstOrDefault(named => named is not null);
                square = Square(
                    row,
                    labels,
                    hasMachines ? "the row's machine"
                        : own is null ? "every machine"
                        : Reading.List(own)
                );
            }
            else if (square is null || row.Filled == 1)
            {
                title = row.Cells.First(cell => !cell.IsBlank).Trimmed;
            }
            else
            {
                own = hasMachines ? machines.Named(columns, row) ?? own : own;
                foreach (Field field in square.Columns.Keys)
                {
                    if (Entry(square, row, field, own) is { } entry)
                        yield return entry;
                }
            }
        }
    }

    // The longest run of words that is a machine or a work centre.
    private static string[]? MachinesIn(string label, Workplaces machines)
    {
        string[] words =
        [
            .. label.Split([' ', '_', '(', ')', ':', ','], StringSplitOptions.RemoveEmptyEntries).Take(20),
        ];
        IEnumerable<string> Runs(int length) =>
            Enumerable
                .Range(0, words.Length - length + 1)
                .Select(first => string.Join(' ', words[first..(first + length)]));
        string[]? Find(string name) =>
            machines.Find(name, isCentre: true)
            ?? machines.Find(string.Join(' ', name.Split('-').Skip(1)), isCentre: true);
        return Enumerable
            .Range(1, words.Length)
            .Reverse()
            .SelectMany(Runs)
            .Select(Find)
            .FirstOrDefault(found => found is not null);
    }

    // A table with a field for each column of one square.
    private Table Square(Row top, string[] labels, string machines)
    {
        bool isCost = Header
            .Words(Header.Plain(string.Join(' ', labels)))
            .Any(word => word is "cost" or "costs" or "kosten");
        TimeUnit? mapped = columns.Mapping.Units.TryGetValue(Field.SetupTime, out string? name)
            ? Header.UnitOf(name)
            : null;
        TimeUnit unit = mapped
            ?? labels.Select(label => Header.Of(label).Unit).FirstOrDefault(named => named is not null)
            ?? columns.Columns.GetValueOrDefault(Field.SetupTime)?.Header.Unit
            ?? reading.Unit;
        string times = reading.IsDated || reading.NamedUnit is not null ? $"{Reading.Name(unit)}s" : "times";
        string what = isCost ? "costs" : times;
        reading.Note($"{columns.Title}: changeover {what} from the row's family to the column's, on {machines}");
        Dictionary<Field, Column> fields = across.ToDictionary(
            k => (isCost ? Field.Cost : Field.SetupTime) with { Name = $"{k}" },
            k => new Column(k, Header.Of(top[k].Trimmed) with { Unit = unit })
        );
        return new(Sheet, Role.Setups, top, fields, reading) { Frame = columns.Frame };
    }

    // Null for a mark on the diagonal. A row without a name stands for any family.
    private SetupEntry? Entry(Table square, Row row, Field field, string[]? machines)
    {
        int k = square.Columns[field].Index;
        string from = row[corner].IsBlank ? ChangeoverRules.Any : row[corner].Trimmed;
        if (row[k].Trimmed is "x" or "X" or "\\" && Header.Fold(from) == Header.Fold(heading[k].Trimmed))
            return null;
        bool isCost = field.Content == Content.Number;
        decimal? seconds = isCost ? null : square.Seconds(row, field);
        return new(
            new(square, row),
            field,
            machines,
            from,
            heading[k].Trimmed,
            seconds,
            isCost ? square.Number(row, field) : null
        );
    }
}
