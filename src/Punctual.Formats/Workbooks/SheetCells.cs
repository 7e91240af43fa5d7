namespace Punctual.Formats;

/// <summary>A block of cells, from its first row and column to its last. All are numbered from 0.</summary>
internal readonly record struct CellBlock(int Top, int Left, int Bottom, int Right);

/// <summary>One sheet as a reader finds it. Only cells with a value take room, so formatting costs nothing.</summary>
internal sealed class SheetCells(WorkbookCells book, string name, bool isHidden)
{
    private const int MostListed = 8;

    private readonly Dictionary<int, List<Cell>> rows = [];
    private readonly List<CellBlock> merged = [];
    private readonly List<Range> hiddenRows = [];
    private readonly List<Range> hiddenColumns = [];

    public string Name => name;

    public void Set(int row, int column, Cell cell)
    {
        if (!rows.TryGetValue(row, out List<Cell>? cells) || column >= cells.Count)
        {
            if (cell.IsBlank)
                return;
            book.Count(column + 1L - (cells?.Count ?? 0), name, row, column);
            if (cells is null)
                rows[row] = cells = [];
            while (cells.Count <= column)
                cells.Add(Cell.Blank);
        }

        cells[column] = cell;
    }

    public void Merge(CellBlock block) => merged.Add(block);

    public void HideRows(int first, int count) => hiddenRows.Add(first..(first + count));

    public void HideColumns(int first, int count) => hiddenColumns.Add(first..(first + count));

    public Sheet ToSheet(Action<string>? note)
    {
        int[] filled = [.. rows.Keys.Order()];
        FillMergedCells(filled);
        List<Row> kept = [.. filled.Select(row => new Row(row + 1, [.. rows[row]])).Where(row => row.Filled > 0)];
        if (note is not null && kept.Count > 0)
            NoteHidden(filled, text => note($"{Path.GetFileName(book.File)}, sheet '{name}': {text}"));
        return new(book.File, name, kept, null);
    }

    private static ArraySegment<int> Within(int[] sorted, int first, int end)
    {
        int Place(int value) => Array.BinarySearch(sorted, value) is var k && k < 0 ? ~k : k;
        return new(sorted, Place(first), Math.Max(0, Place(end) - Place(first)));
    }

    private static string Listed(int[] numbers, string what, Func<int, string> name) =>
        $"{what}{(numbers.Length == 1 ? "" : "s")} {string.Join(", ", numbers.Take(MostListed).Select(name))}"
        + (numbers.Length > MostListed ? $" and {numbers.Length - MostListed} more" : "");

    private Cell At(int row, int column) =>
        rows.TryGetValue(row, out List<Cell>? cells) && column < cells.Count ? cells[column] : Cell.Blank;

    // A merged value holds in each of its rows that has values of its own. A number or a date holds in each such
    // column too; text across columns is a title or a remark. A heading that is two rows high stays in the first.
    private void FillMergedCells(int[] filled)
    {
        if (merged.Count == 0)
            return;
        HashSet<int> used = [.. rows.Values.SelectMany(FilledColumns)];
        int heading = filled.FirstOrDefault(row => rows[row].Count(cell => !cell.IsBlank) > 1, -1);
        foreach (CellBlock block in merged)
        {
            Cell cell = At(block.Top, block.Left);
            if (cell.IsBlank || block.Top <= heading)
                continue;
            int right = cell.Value is null ? block.Left : block.Right;
            foreach (int row in Within(filled, block.Top, block.Bottom + 1))
            {
                book.Count(1L + right - block.Left, name, row, right);
                foreach (
                    int column in Enumerable.Range(block.Left, Math.Max(0, 1 + right - block.Left)).Where(used.Contains)
                )
                {
                    Set(row, column, cell);
                }
            }
        }
    }

    private void NoteHidden(int[] filled, Action<string> note)
    {
        if (isHidden)
        {
            note("the sheet is hidden, and counts like a visible one; delete it if it is out of date");
            return;
        }

        int[] Hidden(List<Range> ranges, int[] used) =>
            [.. ranges.Distinct().SelectMany(range => Within(used, range.Start.Value, range.End.Value)).Distinct()];
        if (Hidden(hiddenRows, filled) is { Length: > 0 } unseen)
            note($"hidden or filtered out, and read all the same: {Listed(unseen, "row", row => $"{row + 1}")}");
        if (hiddenColumns.Count == 0)
            return;
        int[] columns = [.. rows.Values.SelectMany(FilledColumns).Distinct().Order()];
        if (Hidden(hiddenColumns, columns) is { Length: > 0 } folded)
            note($"hidden, and read all the same: {Listed(folded, "column", Sheet.Letter)}");
    }

    private static IEnumerable<int> FilledColumns(List<Cell> cells) =>
        Enumerable.Range(0, cells.Count).Where(column => !cells[column].IsBlank);
}
