namespace Punctual.Formats;

/// <summary>A table to write. A cell is text, a decimal, a date or null.</summary>
internal sealed record Listing(string Name, string[] Headings, object?[][] Rows)
{
    /// <summary>A line above the headings, in a workbook.</summary>
    public string? Caption { get; init; }

    /// <summary>Without the columns that are empty in every row, except these.</summary>
    public Listing Trimmed(params string[] kept)
    {
        int[] columns =
        [
            .. Enumerable
                .Range(0, Headings.Length)
                .Where(k => kept.Contains(Headings[k]) || Array.Exists(Rows, row => row[k] is not null)),
        ];
        return columns.Length == Headings.Length
            ? this
            : this with
            {
                Headings = Array.ConvertAll(columns, k => Headings[k]),
                Rows = Array.ConvertAll(Rows, row => Array.ConvertAll(columns, k => row[k])),
            };
    }

    public bool IsNumbers(int column) => Array.Exists(Rows, row => row[column] is decimal);
}
