using System.Text.Json;
using System.Text.Json.Nodes;

namespace Punctual.Server;

/// <summary>What a reading of files made of them, as far as it got.</summary>
/// <param name="IsReadable">Whether they make a problem.</param>
/// <param name="HasProgress">Whether one of them is a table of progress, which needs its time.</param>
/// <param name="Notes">What was read and assumed.</param>
/// <param name="Faults">Why they make none.</param>
/// <param name="Questions">Those faults that a part of a mapping settles.</param>
/// <param name="Sheets">Each sheet's first rows, with its role.</param>
/// <param name="Problem">The first orders, changeovers, resources and materials that they make.</param>
/// <param name="Mapping">The one that was given, without its comments.</param>
/// <param name="Draft">A mapping that would read them, if the given one does not.</param>
/// <param name="Roles">What a sheet may be, and what its columns may then mean.</param>
/// <param name="Settings">The keys at the top of a mapping.</param>
internal sealed record Preview(
    bool IsReadable,
    bool HasProgress,
    string[] Notes,
    string[] Faults,
    Preview.Doubt[] Questions,
    Preview.SheetView[] Sheets,
    Section[] Problem,
    JsonNode? Mapping,
    Preview.Guessed? Draft,
    Preview.RoleView[] Roles,
    Preview.Setting[] Settings
)
{
    private const int RowsShown = 5;
    private const int ColumnsShown = 100;

    public static Preview Of(Upload upload)
    {
        var reader = new UploadReader(upload);
        PlantProblem? shop = null;
        FileException? refusal = null;
        try
        {
            shop = reader.Read();
        }
        catch (FileException fault)
        {
            refusal = fault;
        }

        ReadingTrace trace = reader.Trace;
        string[] asked = [.. trace.Questions.Select(question => question.Doubt.Message)];
        bool IsAsked(string fault) => Array.Exists(asked, doubt => fault.StartsWith(doubt, StringComparison.Ordinal));
        bool mayDraft = refusal is not null && upload.Mapping is null && trace.Reading is { DoubtsShape: true };
        return new(
            shop is not null,
            shop is not null && FloorOrigin.Of(shop.Problem)?.Sheets is [_, ..],
            shop?.Notes ?? [.. reader.Notes],
            [.. (refusal?.Faults ?? []).Select(fault => fault.Message).Where(fault => !IsAsked(fault))],
            [.. trace.Questions.Select(Describe)],
            [.. Describe(trace)],
            shop is null || !reader.IsTables ? [] : [.. new StageView(trace, RowsShown).Problem(shop.Problem)],
            Parse(upload.Mapping),
            mayDraft && reader.Draft() is { } draft ? new(Parse(draft)!, Guesses(draft)) : null,
            [.. Role.All.Select(role => new RoleView(role.Name, [.. role.Fields.Select(field => field.Name)]))],
            [.. TableSettings.All.Select(setting => new Setting(setting.Key, setting.Values, setting.Description))]
        );
    }

    private static JsonNode? Parse(string? mapping)
    {
        try
        {
            var lenient = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
            };
            return mapping is null ? null : JsonNode.Parse(mapping, documentOptions: lenient);
        }
        catch (JsonException)
        {
            // The reading has named the fault.
            return null;
        }
    }

    private static string[] Guesses(string draft) =>
        [
            .. draft
                .Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.StartsWith(Formats.Mapping.GuessMark, StringComparison.Ordinal))
                .Select(line => line[Formats.Mapping.GuessMark.Length..].Trim()),
        ];

    private static Doubt Describe(Question question) =>
        new(question.Doubt.Message, [.. question.Answers.Select(answer => new Choice(answer.Condition, answer.Patch))]);

    private static IEnumerable<SheetView> Describe(ReadingTrace trace)
    {
        if (trace.Reading is not { } reading)
            yield break;
        List<Sheet> filled = trace.Sheets.FindAll(sheet => sheet.Rows.Exists(row => row.Filled > 0));
        var names = new Reshaper(filled, reading);
        foreach (Sheet sheet in filled)
        {
            bool IsThis(Sheet other) => other.File == sheet.File && other.Name == sheet.Name;
            Table? table = trace.Tables.Find(table => IsThis(table.Frame?.Sheets[0] ?? table.Sheet));
            Row heading = table?.Heading ?? SheetLayout.HeadingOf(sheet);
            List<Row> rows = (table?.Sheet ?? sheet).Rows.FindAll(row => row.Number > heading.Number);
            ColumnView Column(Header header, int k) =>
                new(
                    header.Text,
                    table?.Columns.FirstOrDefault(column => column.Value.Index == k).Key?.Name,
                    [.. rows.Take(RowsShown).Select(row => row[k].Trimmed)]
                );
            yield return new(
                names.NameOf(sheet),
                table?.Role.Name,
                rows.Count,
                [.. Headings.Of(heading, reading).Take(ColumnsShown).Select(Column)]
            );
        }
    }

    internal sealed record Choice(string Condition, JsonObject Patch);

    internal sealed record Doubt(string Text, Choice[] Answers);

    internal sealed record ColumnView(string Heading, string? Meaning, string[] Cells);

    internal sealed record SheetView(string Name, string? Role, int Rows, ColumnView[] Columns);

    internal sealed record Guessed(JsonNode Mapping, string[] Guesses);

    internal sealed record RoleView(string Name, string[] Meanings);

    internal sealed record Setting(string Key, string Values, string Description);
}
