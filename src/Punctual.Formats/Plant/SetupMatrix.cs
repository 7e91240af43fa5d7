namespace Punctual.Formats;

/// <summary>Changeovers as a square: from the family of the row to that of the column. Several squares of the same columns may follow each other.</summary>
internal sealed class SetupMatrix
{
    private const int RowsSearched = 30;

    private readonly Row heading;
    private readonly int corner;
    private readonly Table columns;
    private readonly Reading reading;

    private SetupMatrix(Table columns, Row heading, int corner, Reading reading) =>
        (this.columns, this.heading, this.corner, this.reading) = (columns, heading, corner, reading);

    public Sheet Sheet => columns.Sheet;

    /// <summary>Null unless most names in some row come again in the column before them.</summary>
    public static SetupMatrix? In(Table table, Reading reading)
    {
        List<Row> rows = table.Sheet.Rows;
        return (
            from k in Enumerable.Range(0, Math.Min(RowsSearched, rows.Count))
            from corner in Enumerable.Range(0, Math.Min(4, rows[k].Cells.Length))
            let across = rows[k]
                .Cells.Skip(corner + 1)
                .Where(cell => !cell.IsBlank)
                .Select(cell => Header.Fold(cell.Trimmed))
                .ToHashSet()
            let shared = rows.Skip(k + 1)
                .Select(row => Header.Fold(row[corner].Trimmed))
                .Distinct()
                .Count(across.Contains)
            where shared >= 2 && 2 * shared > across.Count
            select new SetupMatrix(table, rows[k], corner, reading)
        ).FirstOrDefault();
    }

    /// <summary>The corner, the title above it or the sheet's name may give the machine, the unit, and that the cells are costs.</summary>
    public IEnumerable<SetupEntry> Read(Workplaces machines)
    {
        int[] across =
        [
            .. Enumerable.Range(corner + 1, heading.Cells.Length - corner - 1).Where(k => !heading[k].IsBlank),
        ];
        (Table? square, Field[] fields, string[]? own, string? title) = (null, [], null, null);
        foreach (Row row in Sheet.Rows)
        {
            if (
                row == heading
                || (square is not null && Array.TrueForAll(across, k => row[k].Trimmed == heading[k].Trimmed))
            )
            {
                string[] labels = [row[corner].Trimmed, title ?? "", Sheet.Name];
                bool isCost = Header
                    .Words(Header.Plain(string.Join(' ', labels)))
                    .Any(word => word is "cost" or "costs" or "kosten");
                TimeUnit? unit = labels
                    .Select(label => Header.Of(label).Unit)
                    .FirstOrDefault(named => named is not null)
                    ?? columns.Columns.GetValueOrDefault(Field.SetupTime)?.Header.Unit
                    ?? reading.Unit;
                fields = Array.ConvertAll(across, k => (isCost ? Field.Cost : Field.SetupTime) with { Name = $"{k}" });
                square = new(
                    Sheet,
                    Role.Setups,
                    row,
                    fields
                        .Zip(across)
                        .ToDictionary(
                            pair => pair.First,
                            pair => new Column(pair.Second, Header.Of(row[pair.Second].Trimmed) with { Unit = unit })
                        ),
                    reading
                );
                own = labels.Select(label => MachinesIn(label, machines)).FirstOrDefault(named => named is not null);
                reading.Note(
                    $"{Sheet.Title}: changeover {(isCost ? "costs" : reading.IsDated || reading.NamedUnit is not null ? $"{Reading.Name(unit.Value)}s" : "times")} from the row's family to the column's, on {(corner > 0 && columns.Has(Field.Machine) ? "the row's machine" : own is null ? "every machine" : Reading.List(own))}"
                );
            }
            else if (square is null || row.Filled == 1)
            {
                title = row.Cells.First(cell => !cell.IsBlank).Trimmed;
            }
            else
            {
                string[]? named =
                    corner > 0
                    && columns.Columns.Any(entry =>
                        entry.Value.Index < corner && (entry.Key == Field.Machine || entry.Key == Field.Centre)
                    )
                        ? own = machines.Named(columns, row) ?? own
                        : own;
                foreach ((Field field, int k) in fields.Zip(across))
                {
                    bool isCost = field.Content == Content.Number;
                    if (
                        row[k].Trimmed is not ("x" or "X" or "\\")
                        || Header.Fold(row[corner].Trimmed) != Header.Fold(heading[k].Trimmed)
                    )
                        yield return new(
                            square,
                            row,
                            field,
                            named,
                            row[corner].Trimmed,
                            heading[k].Trimmed,
                            isCost ? null : square.Seconds(row, field),
                            isCost ? square.Number(row, field) : null
                        );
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
        return (
            from length in Enumerable.Range(1, words.Length).Reverse()
            from first in Enumerable.Range(0, words.Length - length + 1)
            let name = string.Join(' ', words[first..(first + length)])
            select machines.Find(name, isCentre: true)
                ?? machines.Find(string.Join(' ', name.Split('-').Skip(1)), isCentre: true)
        ).FirstOrDefault(found => found is not null);
    }
}
