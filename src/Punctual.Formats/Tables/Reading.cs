namespace Punctual.Formats;

/// <summary>One reading of tables: its settings, what it assumes, and all the faults that it finds.</summary>
internal sealed class Reading
{
    private const int MostFaults = 500;

    private readonly Action<string>? note;
    private readonly HashSet<string> said = [];
    private readonly List<FileException> faults = [];
    private readonly Dictionary<string, Header> headers = [];
    private readonly HashSet<(Table Table, string Topic)> asked = [];
    private int unlisted;

    public Reading(string path, ReadOptions options, Mapping? mapping = null)
    {
        Path = path;
        Mapping = mapping;
        Trace = options.Trace;
        NewOrder = options.NewOrder;
        KeepsTags = options.KeepsTags;
        Additions = options.Additions;
        note = options.Note;
        AllowsProgress = options.AllowsProgress;
        Settings.Add(options.Settings, (key, fault) => throw new FileException(path, TableSettings.Flag(key), fault));
        mapping?.AddSettingsTo(Settings);
    }

    public string Path { get; }

    public Mapping? Mapping { get; }

    /// <summary>Keeps each stage, if somebody wants to see them.</summary>
    public ReadingTrace? Trace { get; }

    public NewOrder? NewOrder { get; }

    public bool KeepsTags { get; }
    public IReadOnlyList<(Role Role, Sheet Sheet)> Additions { get; }

    public bool AllowsProgress { get; }

    public RowLedger Ledger { get; } = new();

    public TableSettings Settings { get; } = new();

    /// <summary>All that are read. One may settle how another writes its numbers and dates.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>The unit that the settings or the routings give.</summary>
    public TimeUnit? NamedUnit { get; set; }

    /// <summary>Of a length of time that names none.</summary>
    public TimeUnit Unit => NamedUnit ?? TimeUnit.Minute;

    /// <summary>The working time of an average working day, and of a week.</summary>
    public (decimal Day, decimal Week) WorkingSeconds { get; set; } = (86_400, 7 * 86_400);

    /// <summary>Known once the machines are.</summary>
    public CalendarTables? Calendars { get; set; }

    /// <summary>Whether moments are dates, and not numbers.</summary>
    public bool IsDated { get; set; }

    public bool HasFaults => faults.Count > 0;

    /// <summary>Whether the faults suggest that the tables have a shape which needs a mapping.</summary>
    public bool DoubtsShape { get; set; }

    /// <summary>The first few names, each in quotes, and how many more there are.</summary>
    public static string List(IEnumerable<string> names, int most = 8) =>
        Shortened(names.Select(name => $"'{name}'"), most);

    public static string Shortened(IEnumerable<string> items, int most = 8)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? $" and {all.Length - most} more" : "");
    }

    public static string Counted(long count, string what) =>
        FormattableString.Invariant($"{count:N0} {what}{(count == 1 ? "" : "s")}");

    public static string Name(TimeUnit unit) => unit.ToString().ToLowerInvariant();

    public decimal Seconds(TimeUnit unit)
    {
        decimal seconds = unit switch
        {
            TimeUnit.Second => 1,
            TimeUnit.Minute => 60,
            TimeUnit.Hour => 3600,
            TimeUnit.Day => WorkingSeconds.Day,
            _ => WorkingSeconds.Week,
        };
        if (unit >= TimeUnit.Day && IsDated)
        {
            Note(
                $"a {Name(unit)} counts as {CalendarTables.Hours(seconds)} of {Calendars?.TimeName ?? "working time"}"
            );
        }

        return seconds;
    }

    /// <summary><see cref="Header.Of"/>, remembered: a row is tried as the heading of every role.</summary>
    public Header HeaderOf(string text) =>
        headers.TryGetValue(text, out Header? header) ? header : headers[text] = Header.Of(text);

    /// <summary>A sheet's name in a note. Among several files, that of a workbook's sheet includes the file.</summary>
    public string TitleOf(Sheet sheet) =>
        sheet.Delimiter is null && sheet.File != Path
            ? $"{System.IO.Path.GetFileName(sheet.File)}, sheet '{sheet.Name}'"
            : sheet.Title;

    /// <summary>Refuses what could be read in several ways, with the lines of a mapping that settle it.</summary>
    public void Ask(FileException doubt, params Answer[] answers)
    {
        string lines = string.Concat(answers.Select(answer => $" {answer.Condition}, map it with {answer.Lines}."));
        string reason = doubt.Reason.EndsWith('?') ? doubt.Reason : $"{doubt.Reason}.";
        Add(new(doubt.File, doubt.Place, reason + lines));
        Trace?.Questions.Add(new(doubt, answers));
    }

    /// <summary>Asks only about the first of the rows that one answer settles.</summary>
    public void AskOnce((Table Table, string Topic) subject, FileException doubt, params Answer[] answers)
    {
        if (asked.Add(subject))
            Ask(doubt, answers);
    }

    public void Note(string text)
    {
        if (said.Add(text))
            note?.Invoke(text);
    }

    public void Add(FileException fault)
    {
        if (faults.Count == MostFaults)
            unlisted++;
        else if (said.Add(fault.Message))
            faults.Add(fault);
    }

    /// <summary>Throws all faults so far at once, with a last word of advice.</summary>
    public void Check(string? advice = null)
    {
        if (faults.Count > 0)
            throw new FileException(faults, unlisted > 0 ? $"and {unlisted} more" : advice);
    }
}
