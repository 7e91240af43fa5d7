using System.Globalization;

namespace Punctual.Formats;

/// <summary>Finds names after a spreadsheet has changed their spaces, their case, or how a number is written.</summary>
internal sealed class Names(IEnumerable<string> names)
{
    private readonly HashSet<string> exact = [.. names];
    private ILookup<string, string>? folded;

    public IEnumerable<string> All => exact;

    public bool Has(string name) => exact.Contains(name);

    /// <summary>The name that the cell stands for, or else its text.</summary>
    public string Find(Cell cell)
    {
        string text = CsvText.Unguard(cell.Text);
        return Array.Find([text, cell.Text, cell.Trimmed], exact.Contains)
            ?? (
                (folded ??= exact.ToLookup(Key))[Key(text)].ToArray() is [var only]
                    ? only
                    : CsvText.Unguard(cell.Trimmed)
            );
    }

    private static string Key(string name) =>
        Header.Fold(name) is var key
        && key.Length < 25
        && decimal.TryParse(key, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? PlanUnits.Text(number)
            : key;
}
