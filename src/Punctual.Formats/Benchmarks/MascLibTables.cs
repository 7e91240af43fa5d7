using System.Globalization;

namespace Punctual.Formats;

/// <summary>A row of a MaScLib table, whose cells are found by the table's NAMES row.</summary>
internal sealed class MascLibRow(string file, CsvRow row, string[] names, bool hasDecimalCommas)
{
    public FileException Fault(string reason, string? column = null) =>
        new(file, $"line {row.Line}" + (column is null ? "" : $", column {column}"), reason);

    public string? Text(string column) =>
        Array.IndexOf(names, column) is > 0 and var k && row.Cells[k].Trim() is { Length: > 0 } cell ? cell : null;

    public string Required(string column) => Text(column) ?? throw Fault("this cell is missing", column);

    public decimal? Number(string column) =>
        Text(column) is not { } text ? null
        : decimal.TryParse(
            hasDecimalCommas ? text.Replace(',', '.') : text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out decimal number
        )
            ? number
        : throw Fault($"expected a number, but found '{text}'", column);

    public long? Whole(string column) =>
        Number(column) is not { } number ? null
        : decimal.IsInteger(number) && Math.Abs(number) <= ProblemValidator.MaxTime ? (long)number
        : throw Fault($"expected a whole number of at most 15 digits, but found '{Text(column)}'", column);

    /// <summary>Refuses any other value than the one that Punctual can honour.</summary>
    public void Expect(string column, decimal only)
    {
        if ((Number(column) ?? only) != only)
            throw Fault($"only {only} is supported here, not {Text(column)}", column);
    }
}

/// <summary>
/// The tables of a MaScLib file. A table or column that Punctual does not know is refused, unless it is empty.
/// </summary>
internal sealed class MascLibTables
{
    private static readonly Dictionary<string, string[]> Known = new()
    {
        ["MODEL"] = ["NAME", "START_MIN"],
        ["RESOURCE"] = ["RESOURCE_ID", "NAME", "SETUP_MATRIX_ID", "INITIAL_SETUP_STATE", "CAPACITY", "START_MIN"],
        ["SETUP_MATRIX"] = ["SETUP_MATRIX_ID", "FROM_STATE", "TO_STATE", "SETUP_TIME", "SETUP_COST"],
        ["ACTIVITY"] = ["ACTIVITY_ID", "NAME", "SETUP_STATE", "PERFORMED_STATUS"],
        ["DUE_DATE"] = ["ACTIVITY_ID", "DUE_TIME", "TYPE", "EARLINESS_VARIABLE_COST", "TARDINESS_VARIABLE_COST"],
        ["MODE"] =
        [
            "ACTIVITY_ID",
            "MODE_ID",
            "RESOURCE_ID",
            "REQUIRED_CAPACITY",
            "MODE_COST",
            "PROCESSING_TIME",
            "START_MIN",
            "START_MAX",
            "END_MIN",
            "END_MAX",
            "UNPERFORMED_COST",
            "UNPERFORMED_SETUP_TIME",
            "UNPERFORMED_SETUP_COST",
        ],
    };

    private readonly Dictionary<string, List<MascLibRow>> tables = Known.Keys.ToDictionary(
        table => table,
        _ => new List<MascLibRow>()
    );

    public MascLibTables(string text, string file)
    {
        char delimiter = ",;\t".MaxBy(letter => text.AsSpan().Count(letter));
        var headers = new Dictionary<string, string[]>();
        foreach (CsvRow row in CsvText.Rows(text, file, delimiter))
        {
            string[] kind = row.Cells[0].Trim().ToUpperInvariant().Split('|');
            if (kind is [var named, "NAMES"])
            {
                headers[named] =
                [
                    .. row.Cells.Select(cell => cell.Trim().ToUpperInvariant()).TakeWhile(cell => cell.Length > 0),
                ];
            }

            if (
                kind is not [var table]
                || table.StartsWith("ILOG_", StringComparison.Ordinal)
                || table.StartsWith('#')
                || table.StartsWith("SEP=", StringComparison.Ordinal)
            )
            {
                continue;
            }

            string place = $"line {row.Line}";
            if (!Known.TryGetValue(table, out string[]? columns) || !headers.TryGetValue(table, out string[]? names))
            {
                throw new FileException(
                    file,
                    place,
                    columns is null
                        ? $"the table {table} is not supported"
                        : $"no row {table}|NAMES comes before this one"
                );
            }

            if (row.Cells.Length < names.Length || row.Cells.Skip(names.Length).Any(cell => cell.Trim().Length > 0))
            {
                throw new FileException(
                    file,
                    place,
                    $"the row has {row.Cells.Length} cells, but {table}|NAMES has {names.Length}"
                        + (row.Cells.Length < names.Length ? "; is the file cut off?" : "")
                );
            }

            var entry = new MascLibRow(file, row, names, delimiter != ',');
            if (names.Skip(1).Except(columns).FirstOrDefault(name => entry.Text(name) is not null) is { } unknown)
                throw entry.Fault("this column is not supported", unknown);
            tables[table].Add(entry);
        }
    }

    public List<MascLibRow> this[string table] => tables[table];
}
