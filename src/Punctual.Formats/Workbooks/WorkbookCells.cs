using static System.FormattableString;

namespace Punctual.Formats;

/// <summary>The cells of a workbook as a reader finds them, in any order, within the limit on their number.</summary>
internal sealed class WorkbookCells(string file)
{
    private readonly List<SheetCells> sheets = [];
    private long count;

    public string File => file;

    public FileException Refusal(string reason) => new(file, null, reason);

    public SheetCells AddSheet(string name, bool isHidden)
    {
        sheets.Add(new(this, name, isHidden));
        return sheets[^1];
    }

    /// <summary>Counts cells that are about to be kept. Rows and columns are numbered from 0.</summary>
    public void Count(long cells, string sheet, int row, int column)
    {
        count += cells;
        if (count > SizeLimits.MaxValues)
        {
            throw new FileException(
                file,
                $"sheet '{sheet}', cell {Sheet.Letter(column)}{row + 1L}",
                Invariant($"up to here, the workbook spans more than the limit of {SizeLimits.MaxValues:N0} cells")
            );
        }
    }

    public List<Sheet> ToSheets(Action<string>? note)
    {
        List<Sheet> result = sheets.ConvertAll(sheet => sheet.ToSheet(note));
        ShownNames.Share(result);
        return result;
    }
}
