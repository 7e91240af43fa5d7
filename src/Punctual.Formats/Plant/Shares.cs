using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>Reads an efficiency, a yield or scrap, which people write as 85%, as 85 or as 0.85.</summary>
internal sealed class Shares(Table table, Reading reading)
{
    // No machine runs at 3%, nor at more than three times its standard.
    private const decimal LargestFactor = 3;

    private readonly Dictionary<Field, bool> inPercent = [];

    /// <summary>1 is the whole. Null if the cell is empty or bad.</summary>
    public decimal? Read(Row row, Field field)
    {
        if (table.Optional(row, field) is not { } text)
            return null;
        decimal? share = HasSign(text) ? Bare(text) / 100 : table.Number(row, field) / (IsPercent(field) ? 100 : 1);
        bool isInRange =
            field == Field.Scrap ? share is >= 0 and <= 0.999m
            : field == Field.Yield ? share is >= 0.001m and <= 1
            : share is >= 0.001m and <= 10;
        if (isInRange || (share is null && !HasSign(text)))
            return share;
        string range =
            field == Field.Scrap ? "from 0% to below 100%"
            : field == Field.Yield ? "above 0% and up to 100%"
            : "above 0% and up to 1000%";
        table.Fault(row, field, $"expected a share {range}, but found '{text}'");
        return null;
    }

    private static bool HasSign(string text) => text is [.., '%' or '％'];

    private static decimal? Bare(string text)
    {
        (decimal? byPoint, decimal? byComma) = NumberText.Readings(text.TrimEnd('%', '％').TrimEnd());
        return byPoint is null || byComma is null ? byPoint ?? byComma : Math.Min(byPoint.Value, byComma.Value);
    }

    private bool IsPercent(Field field)
    {
        if (!inPercent.TryGetValue(field, out bool isPercent))
            inPercent[field] = isPercent = Settle(field) ?? Ask(field);
        return isPercent;
    }

    // Null if the column could be either.
    private bool? Settle(Field field)
    {
        Column column = table.Columns[field];
        if (column.Header is { IsSettled: true, IsPercent: { } given })
            return given;
        Cell[] cells = [.. table.Rows.Select(row => row[column.Index]).Where(cell => !HasSign(cell.Trimmed))];
        decimal[] numbers = [.. cells.Select(cell => Bare(cell.Trimmed) ?? 0).Where(number => number > 0)];
        if (field != Field.Scrap)
            return numbers.Select(number => number > LargestFactor).Distinct().ToArray() is [var large] ? large : null;
        if (numbers.Length == 0 || numbers.Max() >= 1)
            return true;

        // A workbook keeps what it shows as 5% as 0.05.
        return column.Header.IsPercent is null ? false
            : Array.Exists(cells, cell => cell.Value is decimal) ? null
            : true;
    }

    private bool Ask(Field field)
    {
        Answer Unit(string condition, string unit) =>
            Answer.Option(condition, table.Role, "units", new JsonObject { [field.Name] = unit });
        reading.Ask(
            table.FaultAt(table.Heading, field, "these numbers could be fractions or percentages"),
            Unit("If 0.5 is a half", "fraction"),
            Unit("If 50 is", "%")
        );
        return true;
    }
}
