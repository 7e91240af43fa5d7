namespace Punctual.Formats;

/// <summary>What became of a row. Of several fates, the last in this order counts.</summary>
internal enum Fate : byte
{
    Unused,
    Filtered,
    Merged,
    Read,
}

/// <summary>A sheet's rows under its heading, by their fate.</summary>
internal sealed record SheetAccount(Sheet Sheet, ILookup<Fate, int> Rows)
{
    public bool IsAllRead => Rows.All(same => same.Key == Fate.Read);

    /// <summary>Such as "5 read, 2 unused (rows 7, 8)".</summary>
    public override string ToString() =>
        Rows.Count == 0 ? "no rows" : string.Join(", ", Rows.OrderByDescending(same => same.Key).Select(Describe));

    private static string Describe(IGrouping<Fate, int> same)
    {
        string counted = FormattableString.Invariant($"{same.Count():N0} {same.Key.ToString().ToLowerInvariant()}");
        string numbers = Reading.Shortened(same.Select(number => $"{number}"), 5);
        return same.Key == Fate.Read ? counted : $"{counted} ({(same.Count() == 1 ? "row" : "rows")} {numbers})";
    }
}

/// <summary>Accounts for every row of every sheet.</summary>
internal sealed class RowLedger
{
    // By the number of the row.
    private readonly Dictionary<Sheet, Fate[]> fates = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Sheet, int> headings = new(ReferenceEqualityComparer.Instance);

    /// <summary>Says that a sheet is read from this row on.</summary>
    public void Open(Sheet sheet, int headingRow) => headings.TryAdd(sheet, headingRow);

    public bool IsOpen(Sheet sheet) => headings.ContainsKey(sheet);

    public void Mark(Sheet sheet, Row row, Fate fate)
    {
        Fate[] known = FatesOf(sheet);
        if (fate > known[row.Number])
            known[row.Number] = fate;
    }

    public void Mark(SourceRow[] sources, Fate fate)
    {
        foreach (SourceRow source in sources)
            Mark(source.Sheet, source.Row, fate);
    }

    public SheetAccount Of(Sheet sheet)
    {
        int heading = headings.TryGetValue(sheet, out int number) ? number : SheetLayout.HeadingOf(sheet).Number;
        Fate[] known = FatesOf(sheet);
        IEnumerable<Row> rows = sheet.Rows.Where(row =>
            row.Number > heading && (known[row.Number] != Fate.Unused || row.Filled > 0)
        );
        return new(sheet, rows.ToLookup(row => known[row.Number], row => row.Number));
    }

    private Fate[] FatesOf(Sheet sheet) =>
        fates.TryGetValue(sheet, out Fate[]? known)
            ? known
            : fates[sheet] = new Fate[sheet.Rows.Max(row => row.Number) + 1];
}
