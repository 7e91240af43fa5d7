namespace Punctual.Formats;

/// <summary>One reading of tables: its settings, what it assumes, and all the faults that it finds.</summary>
internal sealed class Reading
{
    private const int MostFaults = 500;

    private readonly Action<string>? note;
    private readonly HashSet<string> said = [];
    private readonly List<FileException> faults = [];
    private int unlisted;

    public Reading(string path, ReadOptions options, Mapping? mapping = null)
    {
        (Path, note) = (path, options.Note);
        Settings.Add(options.Settings, (key, fault) => throw new FileException(path, TableSettings.Flag(key), fault));
        mapping?.AddSettingsTo(Settings);
    }

    public string Path { get; }

    public TableSettings Settings { get; } = new();

    /// <summary>All that are read. One may settle how another writes its numbers and dates.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>The unit that the settings or the routings give.</summary>
    public TimeUnit? NamedUnit { get; set; }

    /// <summary>Of a length of time that names none.</summary>
    public TimeUnit Unit => NamedUnit ?? TimeUnit.Minute;

    /// <summary>The working time of an average working day, and of a week.</summary>
    public (decimal Day, decimal Week) WorkingSeconds { get; set; } = (86_400, 7 * 86_400);

    /// <summary>Whether moments are dates, and not numbers.</summary>
    public bool IsDated { get; set; }

    public static string List(IEnumerable<string> names, int most = 8) =>
        names.ToArray() is var all && all.Length > most
            ? $"{List(all[..most])} and {all.Length - most} more"
            : string.Join(", ", all.Select(name => $"'{name}'"));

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
            Note($"a {Name(unit)} counts as {PlanUnits.Text(Math.Round(seconds / 3600, 2))} hours of working time");
        return seconds;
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
