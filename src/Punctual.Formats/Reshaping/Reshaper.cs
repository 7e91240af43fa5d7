using static System.FormattableString;

namespace Punctual.Formats;

/// <summary>Makes the tables that a mapping describes out of the sheets.</summary>
internal sealed class Reshaper(List<Sheet> sheets, Reading reading)
{
    public const int MostRows = ProblemValidator.MaxOperations;
    public const long MostCells = 2 * SizeLimits.MaxValues;

    public Reading Reading => reading;

    /// <summary>Every step that can make a table larger asks this before it builds anything.</summary>
    public static void CheckSize(long rows, int columns, MappingNode step)
    {
        if (rows > MostRows)
            throw step.Fault(Invariant($"this would make {rows:N0} rows, and the limit is {MostRows:N0}"));
        if (rows * columns > MostCells)
            throw step.Fault(Invariant($"this would make {rows * columns:N0} cells, and the limit is {MostCells:N0}"));
    }

    /// <summary>By the sheet's name, by its file's, or by both, as in <c>week.xlsx/Orders</c>.</summary>
    public List<Sheet> Matching(string name)
    {
        bool Fits(string text) => Header.Fold(text) == Header.Fold(name) || Wildcard.Capture(name, text) is not null;
        List<Sheet> found = sheets.FindAll(sheet => Fits(sheet.Name));
        return found.Count > 0
            ? found
            : sheets.FindAll(sheet => Fits(Path.GetFileName(sheet.File)) || Fits(FullName(sheet)));
    }

    /// <summary>The shortest name that a mapping can give a sheet.</summary>
    public string NameOf(Sheet sheet) => Matching(sheet.Name).Count == 1 ? sheet.Name : FullName(sheet);

    public List<Sheet> SheetsOf(TableSource source)
    {
        var found = new List<Sheet>();
        MappingNode place = (source.Node.IsObject ? source.Node["sheet"] : null) ?? source.Node;
        foreach (string name in source.Sheets!)
        {
            List<Sheet> matching = Matching(name);
            if (matching.Count == 0)
            {
                string names = Reading.List(sheets.Select(NameOf), 40);
                throw place.Fault($"there is no sheet '{name}' with anything in it; there are {names}");
            }

            if (matching.DistinctBy(sheet => sheet.File).Count() > 1 && !name.Contains('*'))
                throw place.Fault($"'{name}' could be any of {Reading.List(matching.Select(FullName))}");
            found.AddRange(matching.Except(found).ToArray());
        }

        return found;
    }

    /// <param name="source">What to make.</param>
    /// <param name="given">The sheets, where the source names none.</param>
    public Frame Make(TableSource source, List<Sheet>? given = null)
    {
        Frame Open(Sheet sheet)
        {
            Frame opened = Frame.Of(sheet, source.HeadingRow, reading);
            if (source.SheetColumn is not { } heading)
                return opened;
            string name = source
                .Sheets?.Select(one => Wildcard.Capture(one, sheet.Name))
                .FirstOrDefault(part => part is not null)
                ?? sheet.Name;
            bool isByFile = source.Sheets?.Any(one => one.Contains('/')) == true;
            var entry = new Entry(new(isByFile ? Path.GetFileNameWithoutExtension(sheet.File) : name));
            return opened.With(new(heading, [.. Enumerable.Repeat(entry, opened.Count)]) { IsSpent = true });
        }

        Frame frame = StackStep.Stacked((given ?? SheetsOf(source)).ConvertAll(Open), source.Node, reading);
        reading.Check();
        if (frame.Sheets.Length > 1)
            reading.Trace?.Reshaped.Add(($"{Reading.List(frame.Sheets.Select(NameOf))}, one under another", frame));
        foreach (ReshapeStep step in source.Steps)
        {
            frame = step.Apply(frame, this);
            reading.Check();
            reading.Trace?.Reshaped.Add(($"'{frame.Name}' after {step.Node.Written}", frame));
        }

        return frame;
    }

    /// <summary>Keeps some rows, in their order, and accounts for the others.</summary>
    public Frame Keep(Frame frame, Func<int, bool> keeps, Fate others)
    {
        var kept = new List<int>();
        for (int row = 0; row < frame.Count; row++)
        {
            if (keeps(row))
                kept.Add(row);
            else
                reading.Ledger.Mark(frame.Sources[row], others);
        }

        return frame.Pick([.. kept]);
    }

    private static string FullName(Sheet sheet) =>
        Path.GetFileName(sheet.File) + (sheet.Delimiter is null ? $"/{sheet.Name}" : "");
}
