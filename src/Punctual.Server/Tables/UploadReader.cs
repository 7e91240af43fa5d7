namespace Punctual.Server;

/// <summary>
/// Reads a plant's files from memory. The readers that take a path would look beside it for a mapping.
/// </summary>
internal sealed class UploadReader(Upload upload)
{
    private const string Several = "the tables";

    private readonly List<string> notes = [];
    private List<Sheet>? sheets;

    /// <summary>Of the latest reading.</summary>
    public ReadingTrace Trace { get; private set; } = new();

    public IEnumerable<string> Notes => notes.Distinct();

    public bool IsTables =>
        upload.Files is not [var only]
        || Workbook.Fits(only.Bytes)
        || !(
            InputFile.HasExtension(only.Name, ".json") || only.Bytes.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'{', ..]
        );

    private string Label => upload.Files is [var only] ? only.Name : Several;

    private ReadOptions Options =>
        new()
        {
            Note = notes.Add,
            Settings = upload.Settings,
            AllowsProgress = true,
        };

    private Mapping? Mapping => upload.Mapping is { } text ? new(text, Mapping.UsualName) : null;

    public static List<Sheet> SheetsOf(NamedFile file, Action<string> note, string? codePage) =>
        Workbook.Fits(file.Bytes)
            ? Workbook.Read(file.Bytes, file.Name, note)
            : [Sheet.OfCsv(InputFile.Decode(file.Bytes, file.Name, note, codePage), file.Name, note)];

    /// <param name="adjust">Adds to the options for tables.</param>
    /// <exception cref="FileException">The files are wrong or ambiguous.</exception>
    public PlantProblem Read(Func<ReadOptions, ReadOptions>? adjust = null)
    {
        notes.Clear();
        Trace = new();
        if (!IsTables)
            return ReadJson(upload.Files[0]);
        ReadOptions options = Options with { Trace = Trace };
        options = adjust?.Invoke(options) ?? options;
        sheets = null;
        Problem problem = TableReader.Read(Cells(), new(Label, options, Mapping), options.History);
        return new(problem)
        {
            Notes = [.. Notes, .. UnfitSteps.In(problem)],
            Products = Values(Role.Routings, Field.Product),
            Calendars = Values(Role.Calendar, Field.Calendar),
        };
    }

    /// <summary>A mapping that reads the tables by guesses, or null if none is found.</summary>
    public string? Draft() =>
        new Drafter(Cells(), Label, Options) is { Obstacle: null, Guesses: > 0 } drafter ? drafter.Text() : null;

    private PlantProblem ReadJson(NamedFile file)
    {
        if (upload.Mapping is not null)
            throw new FileException(file.Name, null, "a mapping is for tables, and this file is none");
        string text = InputFile.Decode(file.Bytes, file.Name, notes.Add);
        return new(ProblemFile.Parse(text, file.Name, Options with { Format = "json" })) { Notes = [.. Notes] };
    }

    private List<Sheet> Cells()
    {
        string? codePage = Sheets.CodePage(Options, Mapping);
        return sheets ??= [.. upload.Files.SelectMany(file => SheetsOf(file, notes.Add, codePage))];
    }

    // A cell may list several calendars, which then also stand alone.
    private string[] Values(Role role, Field field) =>
        [
            .. Trace
                .Tables.Where(table => table.Role == role && table.Has(field))
                .SelectMany(table => table.Values(table.Columns[field].Index))
                .Where(name => field != Field.Calendar || !name.AsSpan().ContainsAny(',', ';'))
                .Distinct(),
        ];
}
