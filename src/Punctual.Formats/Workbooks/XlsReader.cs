using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Punctual.Formats;

/// <summary>Reads the .xls files of Excel 97 to 2003, through ExcelDataReader.</summary>
internal static class XlsReader
{
    public static void Read(byte[] bytes, WorkbookCells book, Action<string>? note)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = Open(bytes, book);
        var sheets = new List<SheetCells>();
        do
        {
            sheets.Add(book.AddSheet(reader.Name ?? "", reader.VisibleState is not (null or "visible")));
            ReadSheet(reader, sheets[^1]);
        } while (reader.NextResult());

        List<ErrorCell>? errors = XlsErrors.In(bytes);
        if (errors is null)
            note?.Invoke($"{book.File}: an error such as #N/A would be read as empty; save it as an unprotected .xlsx");
        foreach (ErrorCell error in errors ?? [])
            sheets[error.Sheet].Set(error.Row, error.Column, Cell.Of(new BadFormula(error.Text)));
    }

    private static IExcelDataReader Open(byte[] bytes, WorkbookCells book)
    {
        try
        {
            // An .xlsx file that is protected is wrapped like an .xls file, and this opens it too.
            return ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        }
        catch (InvalidPasswordException)
        {
            throw book.Refusal("the workbook has a password; save a copy without one");
        }
    }

    private static void ReadSheet(IExcelDataReader reader, SheetCells sheet)
    {
        var formats = new Dictionary<int, CellFormat>();
        CellFormat FormatOf(int column)
        {
            int id = reader.GetNumberFormatIndex(column);
            if (!formats.TryGetValue(id, out CellFormat? format))
            {
                formats[id] = format = reader.GetNumberFormatString(column) is { } code
                    ? new(code)
                    : CellFormat.BuiltIn(id);
            }

            return format;
        }

        for (int row = 0; reader.Read(); row++)
        {
            if (reader.RowHeight == 0)
                sheet.HideRows(row, 1);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                if (reader.GetValue(column) is not { } value)
                    continue;
                sheet.Set(
                    row,
                    column,
                    Days(value) is { } days ? FormatOf(column).Read(days, is1904: false) : Cell.Of(value)
                );
            }
        }

        foreach (int column in Enumerable.Range(0, reader.FieldCount).Where(k => reader.GetColumnWidth(k) == 0))
            sheet.HideColumns(column, 1);
        foreach (CellRange range in reader.MergeCells ?? [])
            sheet.Merge(new(range.FromRow, range.FromColumn, range.ToRow, range.ToColumn));
    }

    // The library makes a date of every time of day: in the first days of 1900, or of 1904 in that date system.
    private static double? Days(object value) =>
        value switch
        {
            DateTime { Year: 1904 } time => (time - new DateTime(1904, 1, 1)).TotalDays,
            DateTime date when CellFormat.Serial(date) is >= 1 and < 61 and var days => days - 1,
            DateTime date => CellFormat.Serial(date),
            TimeSpan span => span.TotalDays,
            double number => number,
            int number => number,
            _ => null,
        };
}
