using System.Globalization;

namespace Punctual.Formats;

/// <summary>
/// A cell's text. In a workbook it may have a value too: a decimal, a date, a length of time or a
/// <see cref="BadFormula"/>. A decimal's text is what the planner sees where that is a name or has a unit.
/// </summary>
internal readonly record struct Cell(string Text, object? Value = null)
{
    public static Cell Blank => new("");

    /// <summary>Without the spaces around it, visible or not.</summary>
    public string Trimmed =>
        Text.AsSpan().Trim().Trim("\u200B\uFEFF").Trim() is var rest && rest.Length == Text.Length
            ? Text
            : rest.ToString();

    public bool IsBlank => Trimmed.Length == 0;

    public static Cell Of(object? value) =>
        value switch
        {
            null => Blank,
            double number when Math.Abs(number) < 1e20 => new(
                PlanUnits.Text((decimal)number),
                Pricing.Trim((decimal)number)
            ),
            int number => Of((double)number),

            // Spreadsheets keep a time of day as a date in their first days.
            DateTime { Year: 1899 or 1900, TimeOfDay.Ticks: > 0 } time => Of(
                time - new DateTime(1899, 12, time.Day == 30 && time.Year == 1899 ? 30 : 31)
            ),
            DateTime date when ToSecond(date) is var whole => new(
                whole.ToString(
                    whole.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                    CultureInfo.InvariantCulture
                ),
                whole
            ),
            TimeSpan span when TimeSpan.FromSeconds(Math.Round(span.TotalSeconds, 3)) is var rounded => new(
                $"{(rounded.Ticks < 0 ? "-" : "")}{(long)rounded.Duration().TotalHours}:{rounded:mm\\:ss}",
                rounded
            ),
            _ => new(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", value as BadFormula),
        };

    private static DateTime ToSecond(DateTime date) =>
        new(
            Math.Min(DateTime.MaxValue.Ticks, date.Ticks + (TimeSpan.TicksPerSecond / 2))
                / TimeSpan.TicksPerSecond
                * TimeSpan.TicksPerSecond
        );
}

/// <summary>What a formula gave instead of a value.</summary>
internal sealed record BadFormula(string Result)
{
    public override string ToString() => Result;
}

/// <summary>A row that is not blank, with its number as a spreadsheet shows it.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Blank;

    public int Filled => Cells.Count(cell => !cell.IsBlank);
}

/// <summary>A CSV file, or one sheet of a workbook.</summary>
/// <param name="File">The path.</param>
/// <param name="Name">The sheet's name, or the file's without its extension.</param>
/// <param name="Rows">Those that are not blank.</param>
/// <param name="Delimiter">Null in a workbook.</param>
internal sealed record Sheet(string File, string Name, List<Row> Rows, char? Delimiter)
{
    private const int LettersSampled = 1 << 14;

    /// <summary>Whether the file stops within its last row, as far as can be seen.</summary>
    public bool LacksLastLineEnd { get; private init; }

    public string Title => Delimiter is null ? $"sheet '{Name}'" : Path.GetFileName(File);

    /// <summary>Refuses a text with too many rows, or with a quote that swallows rows.</summary>
    public static Sheet OfCsv(string text, string file, Action<string>? note = null)
    {
        CsvText.RefuseMarkup(text, file);
        SizeLimits.CheckRows(text, file);
        Sheet sheet = OfSample(text, file);
        CsvQuotes.Check(text, sheet, note);
        return sheet;
    }

    /// <summary>
    /// Reads a text that may be cut off anywhere. The delimiter is the one that gives most rows the same number of
    /// cells, unless a first line such as <c>sep=;</c> names it.
    /// </summary>
    public static Sheet OfSample(string text, string file)
    {
        string sample = text[..Math.Min(text.Length, LettersSampled)];
        char? named = sample.TrimStart('"')
            is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not ('"' or '\r' or '\n' or ' ' or '\0') and var given, ..]
            ? given
            : null;
        char delimiter = named ?? CsvText.Delimiter(sample, file);
        List<Row> rows =
        [
            .. CsvText
                .Rows(text, file, delimiter)
                .Skip(named is null ? 0 : 1)
                .Select(row => new Row(row.Line, Array.ConvertAll(row.Cells, cell => new Cell(cell)))),
        ];
        return new(file, Path.GetFileNameWithoutExtension(file), rows, delimiter)
        {
            LacksLastLineEnd = text is not [.., '\n' or '\r'],
        };
    }

    /// <summary>Such as A, Z or AA.</summary>
    public static string Letter(int column) =>
        (column < 26 ? "" : Letter((column / 26) - 1)) + (char)('A' + (column % 26));

    public FileException Fault(string reason, Row? row = null, int column = -1, string? header = null)
    {
        string?[] parts =
        [
            Delimiter is null ? Title : null,
            row is null ? null : $"row {row.Number}",
            column < 0 ? null : $"column {Letter(column)}{(string.IsNullOrEmpty(header) ? "" : $" '{header}'")}",
        ];
        return new(File, string.Join(", ", parts.OfType<string>()) is { Length: > 0 } place ? place : null, reason);
    }
}
