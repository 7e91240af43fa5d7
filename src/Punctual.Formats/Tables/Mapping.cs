namespace Punctual.Formats;

/// <summary>A saved file that says how to read somebody's tables. See docs/mapping.md.</summary>
internal sealed class Mapping
{
    public const string UsualName = "mapping.json";
    public const int Newest = 2;

    /// <summary>Starts the comment beside each line of a draft that somebody should check.</summary>
    public const string GuessMark = "// guess:";

    public Mapping(string text, string file)
    {
        using var source = new JsonSource(text, file);
        JsonFields.CheckVersion(source, Newest);
        string[] settings = [.. TableSettings.All.Select(setting => setting.Key)];
        MappingNode root = new MappingNode(source, source.Root.Clone(), "").Only([
            "version",
            "tables",
            "ignore",
            .. settings,
        ]);
        File = file;
        Guesses = text.AsSpan().Count(GuessMark);
        Ignored = root["ignore"];
        Settings = settings.Where(key => root[key] is not null).ToDictionary(key => key, key => Setting(root[key]!));

        bool isVersion1 = root["version"]?.Text != $"{Newest}";
        MappingNode? tables = root["tables"]?.Only([.. Role.All.Select(role => role.Name)]);
        foreach (Role role in Role.All.Where(role => tables?[role.Name] is not null))
        {
            MappingNode node = tables![role.Name]!;
            TableMapping[] entries = Array.ConvertAll(node.Items, item => TableMapping.Read(item, role, isVersion1));
            if (entries.Length > 1 && Array.Exists(entries, entry => entry.Source!.Sheets is null))
                throw node.Fault("each of several tables needs its 'sheet'");
            Tables[role] = entries;
        }
    }

    public string File { get; }

    public Dictionary<string, string> Settings { get; }

    /// <summary>Each role may have several tables, whose rows add up.</summary>
    public Dictionary<Role, TableMapping[]> Tables { get; } = [];

    /// <summary>The names of sheets that are known not to matter.</summary>
    public MappingNode? Ignored { get; }

    /// <summary>How many lines of a draft are still marked.</summary>
    public int Guesses { get; }

    /// <summary>The one that the options name, or else the one in a folder of tables.</summary>
    public static Mapping? For(string path, ReadOptions options)
    {
        string usual = Path.Combine(path, UsualName);
        string? file = options.Mapping ?? (Directory.Exists(path) && System.IO.File.Exists(usual) ? usual : null);
        if (options.Mapping is null && file is not null)
            options.Note?.Invoke($"the tables are read as {file} says");
        return file is null ? null : new(InputFile.ReadText(file, options.Note), file);
    }

    public void AddSettingsTo(TableSettings settings) =>
        settings.Add(Settings, (key, fault) => throw new FileException(File, key, fault));

    // The rates of priorities may be an object.
    private static string Setting(MappingNode node) =>
        node.IsObject ? string.Concat(node.Entries.Select(entry => $"{entry.Key}={entry.Value.Text};")) : node.Text;
}
