using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Punctual.Formats;

/// <summary>What a mapping file says of one role.</summary>
/// <param name="Sheets">Null to look for the usual ones, and empty for none.</param>
/// <param name="Columns">A heading; null for no column; or empty to look for the usual ones.</param>
/// <param name="Units">These override the headings'.</param>
internal sealed record TableMapping(
    string[]? Sheets,
    Dictionary<Field, string?> Columns,
    Dictionary<Field, TimeUnit> Units
);

/// <summary>A saved file that names the sheets, columns and units of somebody's tables. See docs/planning.md.</summary>
internal sealed class Mapping
{
    public const string UsualName = "mapping.json";

    private const int Version = 1;

    public Mapping(string text, string file)
    {
        using var source = new JsonSource(text, file);
        JsonFields.CheckVersion(source, Version);
        var root = new JsonFields(source, ["version", "tables", .. TableSettings.All.Select(setting => setting.Key)]);
        File = file;
        Settings = TableSettings
            .All.Select(setting => setting.Key)
            .Where(root.Has)
            .ToDictionary(
                key => key,
                key =>
                    key.StartsWith("default", StringComparison.Ordinal)
                        ? PlanUnits.Text(root.Number(key)!.Value)
                        : root.Text(key)!
            );
        JsonFields? tables = root.Object("tables", [.. Role.All.Select(role => role.Name)]);
        foreach (Role role in Role.All)
        {
            if (tables?.Object(role.Name, ["sheet", "columns", "units"]) is { } table)
                Tables[role] = Read(table, role);
        }
    }

    public string File { get; }

    public Dictionary<string, string> Settings { get; }

    public Dictionary<Role, TableMapping> Tables { get; } = [];

    /// <summary>The one that the options name, or else the one in a folder of tables.</summary>
    public static Mapping? For(string path, ReadOptions options)
    {
        string? file = options.Mapping
            ?? (
                Directory.Exists(path) && System.IO.File.Exists(Path.Combine(path, UsualName))
                    ? Path.Combine(path, UsualName)
                    : null
            );
        if (options.Mapping is null && file is not null)
            options.Note?.Invoke($"the tables are read as {file} says");
        return file is null ? null : new(InputFile.ReadText(file, options.Note), file);
    }

    /// <summary>A mapping to edit, with what was recognised filled in.</summary>
    public static string Draft(List<Sheet> sheets, IReadOnlyList<Table> tables, Reading reading)
    {
        static string Quoted(string text) =>
            $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
        var text = new StringBuilder(
            "// Put each heading beside its meaning. \"\" looks for the usual names, and null means that there is none.\n// The sheets and their columns:\n"
        );
        foreach (Sheet sheet in sheets)
        {
            Row heading = tables.FirstOrDefault(table => table.Sheet == sheet)?.Heading
                ?? Headings.Bind(sheet, Role.Operations, null, reading).Heading;
            text.Append("//   ")
                .Append(Quoted(sheet.Name))
                .Append(": ")
                .AppendJoin(
                    ", ",
                    heading.Cells.Where(cell => !cell.IsBlank).Take(100).Select(cell => Quoted(cell.Trimmed))
                )
                .Append('\n');
        }

        string Entry(Role role)
        {
            Table[] own = [.. tables.Where(table => table.Role == role)];
            Field[] fields = Array.FindAll(role.Fields, field => field.Content != Content.Refused);
            string sheet =
                own.Length > 1
                    ? $"[{string.Join(", ", own.Select(table => Quoted(table.Sheet.Name)))}]"
                    : Quoted(
                        own.FirstOrDefault()?.Sheet.Name
                            ?? (sheets.Count == 1 && role == Role.Operations ? sheets[0].Name : "")
                    );
            string columns = string.Join(
                ",\n",
                fields.Select(field =>
                    $"        \"{field.Name}\": {Quoted(own is [var only] ? only.Columns.GetValueOrDefault(field)?.Header.Text ?? "" : "")}"
                )
            );
            string units = string.Join(
                ", ",
                fields
                    .Where(field => field.Content is Content.Length or Content.Rate)
                    .Select(field => $"\"{field.Name}\": \"\"")
            );
            return $"    \"{role.Name}\": {{\n      \"sheet\": {sheet},\n      \"columns\": {{\n{columns}\n      }}{(units.Length == 0 ? "" : $",\n      \"units\": {{ {units} }}")}\n    }}";
        }

        Role[] roles =
            sheets.Count == 1
                ? [Role.Operations]
                :
                [
                    tables.Any(table => table.Role == Role.Operations) ? Role.Operations : Role.Orders,
                    Role.Routings,
                    Role.Machines,
                    Role.Setups,
                    Role.Calendar,
                    Role.Downtime,
                ];
        return text.Append(
                "// A unit is s, min, h or day; for a rate, the time that it is paid for.\n{\n  \"version\": 1,\n  \"tables\": {\n"
            )
            .AppendJoin(",\n", roles.Select(Entry))
            .Append("\n  }\n}\n")
            .ToString();
    }

    public void AddSettingsTo(TableSettings settings) =>
        settings.Add(Settings, (key, fault) => throw new FileException(File, key, fault));

    private static TableMapping Read(JsonFields table, Role role)
    {
        string[] names = [.. role.Fields.Select(field => field.Name)];
        (JsonFields? columns, JsonFields? units) = (table.Object("columns", names), table.Object("units", names));
        TimeUnit Unit(Field field) =>
            field.Content is not (Content.Length or Content.Rate or Content.Moment)
                ? throw units!.Fault(field.Name, $"'{field.Name}' has no unit of time")
                : Header.UnitOf(units!.Text(field.Name)!)
                    ?? throw units.Fault(field.Name, "a unit is s, min, h, day or week");
        return new(
            table.IsList("sheet")
                ? [.. table.Texts("sheet")]
                : table.Text("sheet") switch
                {
                    "" => null,
                    null => table.IsGiven("sheet") ? [] : null,
                    var name => [name],
                },
            role.Fields.Where(field => columns?.IsGiven(field.Name) == true)
                .ToDictionary(field => field, field => columns!.Text(field.Name)),
            role.Fields.Where(field => units?.Text(field.Name) is { Length: > 0 }).ToDictionary(field => field, Unit)
        );
    }
}
