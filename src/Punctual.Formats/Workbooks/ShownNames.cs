namespace Punctual.Formats;

/// <summary>
/// A spreadsheet takes the product shown as 000012 on one sheet and as 12 on another for the same. So that they still
/// join, a number gets the name that it has in another cell under the same heading.
/// </summary>
internal static class ShownNames
{
    public static void Share(List<Sheet> sheets)
    {
        if (!sheets.Exists(sheet => sheet.Rows.Exists(row => Array.Exists(row.Cells, IsNamed))))
            return;
        var names = new Dictionary<(string Heading, decimal Number), string>();
        foreach ((string heading, Row row, int column) in sheets.SelectMany(Numbers))
        {
            if (IsNamed(row[column]))
                names.TryAdd((heading, (decimal)row[column].Value!), row[column].Text);
        }

        foreach ((string heading, Row row, int column) in sheets.SelectMany(Numbers))
        {
            Cell cell = row[column];
            if (IsBare(cell) && names.TryGetValue((heading, (decimal)cell.Value!), out string? name))
                row.Cells[column] = cell with { Text = name };
        }
    }

    // A unit stands after the number, so a name ends in a digit.
    private static bool IsNamed(Cell cell) =>
        cell.Value is decimal && char.IsAsciiDigit(cell.Text[^1]) && !IsBare(cell);

    private static bool IsBare(Cell cell) => cell.Value is decimal number && cell.Text == PlanUnits.Text(number);

    // A column's heading is the last text above its first number.
    private static IEnumerable<(string Heading, Row Row, int Column)> Numbers(Sheet sheet)
    {
        var headings = new Dictionary<int, string>();
        var settled = new HashSet<int>();
        foreach (Row row in sheet.Rows)
        {
            for (int column = 0; column < row.Cells.Length; column++)
            {
                if (row[column].Value is decimal && headings.TryGetValue(column, out string? heading))
                {
                    settled.Add(column);
                    yield return (heading, row, column);
                }
                else if (!row[column].IsBlank && !settled.Contains(column))
                {
                    headings[column] = Header.Fold(row[column].Trimmed);
                }
            }
        }
    }
}
