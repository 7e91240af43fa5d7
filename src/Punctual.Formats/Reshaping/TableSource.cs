using System.Globalization;

namespace Punctual.Formats;

/// <summary>Where a table comes from: sheets, one under another, and the steps that reshape them.</summary>
internal sealed record TableSource(MappingNode Node)
{
    private const int MostSteps = 100;

    public static string[] Keys { get; } = ["sheet", "headingRow", "sheetColumn", "reshape"];

    /// <summary>Names, in which * stands for any text. Null to look for the usual ones, and empty for none.</summary>
    public string[]? Sheets { get; private init; }

    /// <summary>The heading's row; 0 if there is none; or null to find it.</summary>
    public int? HeadingRow { get; private init; }

    /// <summary>The heading of a new column that holds the name of each row's sheet.</summary>
    public string? SheetColumn { get; private init; }

    public ReshapeStep[] Steps { get; private init; } = [];

    /// <summary>Whether the sheets are read as they stand.</summary>
    public bool IsPlain => Sheets is [] || (Steps is [] && HeadingRow is null && SheetColumn is null);

    /// <summary>A step's other table: a name, a list of names, or an object with the <see cref="Keys"/>.</summary>
    public static TableSource Of(MappingNode node)
    {
        TableSource source = node.IsObject ? Within(node.Only(Keys)) : new(node) { Sheets = node.Texts };
        return source.Sheets is null or [] ? throw node.Fault("'sheet' is missing") : source;
    }

    /// <summary>From an object that may have other keys too.</summary>
    public static TableSource Within(MappingNode node)
    {
        MappingNode[] steps = node["reshape"]?.Items ?? [];
        if (steps.Length > MostSteps)
            throw node.Required("reshape").Fault($"a table may have {MostSteps} steps at most");
        return new(node)
        {
            Sheets = node["sheet"]?.Texts switch
            {
                null => node.Entries.ContainsKey("sheet") ? [] : null,
                [""] => null,
                var names => names,
            },
            HeadingRow = node["headingRow"] is { } row ? RowNumber(row) : null,
            SheetColumn = node["sheetColumn"]?.Text,
            Steps = Array.ConvertAll(steps, ReshapeStep.Read),
        };
    }

    private static int RowNumber(MappingNode node) =>
        int.TryParse(node.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw node.Fault("expected the number of a row, or 0 for none");
}
