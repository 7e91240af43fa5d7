using System.Globalization;
using ClosedXML.Excel;

namespace Punctual.Formats;

/// <summary>Where a formula stands, from row and column 0, and how its result is shown.</summary>
internal sealed record Formula(SheetCells Sheet, int Row, int Column, CellFormat Format);

/// <summary>
/// Has ClosedXML calculate the formulas that were saved without a result. One that it cannot calculate stays a bad
/// cell, which matters only in a column that is read.
/// </summary>
internal static class XlsxFormulas
{
    // ClosedXML keeps the whole workbook in memory.
    private const long MaxUnpackedBytes = 64 << 20;

    public static void Calculate(byte[] bytes, long unpackedBytes, List<Formula> formulas)
    {
        if (formulas.Count == 0 || unpackedBytes > MaxUnpackedBytes)
            return;
        using XLWorkbook? workbook = Attempt(() => new XLWorkbook(new MemoryStream(bytes)));
        if (workbook is null)
            return;

        // All first, so that none is calculated from another's missing result.
        List<IXLCell?> cells = formulas.ConvertAll(formula =>
            Attempt(() =>
            {
                IXLCell cell = workbook.Worksheet(formula.Sheet.Name).Cell(formula.Row + 1, formula.Column + 1);
                cell.InvalidateFormula();
                return cell;
            })
        );
        foreach ((Formula formula, IXLCell? cell) in formulas.Zip(cells))
        {
            if (cell is not null && Attempt<Cell?>(() => Result(cell.Value, formula.Format)) is { } result)
                formula.Sheet.Set(formula.Row, formula.Column, result);
        }
    }

    // ClosedXML turns the dates of a 1904 workbook into the 1900 system as it loads them.
    private static Cell Result(XLCellValue value, CellFormat format) =>
        value.Type switch
        {
            XLDataType.Blank => Cell.Blank,
            XLDataType.Error => Cell.Of(new BadFormula(value.ToString(CultureInfo.InvariantCulture))),
            _ when value.IsUnifiedNumber => format.Read(value.GetUnifiedNumber(), is1904: false),
            _ => new(value.ToString(CultureInfo.InvariantCulture)),
        };

    // ClosedXML has no closed set of exceptions for what it does not support.
    private static T? Attempt<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return default;
        }
    }
}
