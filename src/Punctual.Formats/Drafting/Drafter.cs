using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>
/// Drafts a mapping. It reads the tables with the draft so far, adds a guess for what is in the way, and reads again.
/// No guess is ever used for a plan unless it stands in a file that the user can see.
/// </summary>
internal sealed class Drafter
{
    private const int MostRounds = 10;

    private readonly List<Sheet> cells;
    private readonly string path;
    private readonly ReadOptions options;
    private readonly Reshaper names;
    private readonly SheetProfile[] sheets;
    private readonly MappingDraft draft = new();
    private ReadingTrace trace = new();

    public Drafter(List<Sheet> cells, string path, ReadOptions options)
    {
        this.cells = cells;
        this.path = path;
        this.options = options with { Note = null, Trace = null };
        var reading = new Reading(path, this.options);
        List<Sheet> tidied = TableReader.Tidied(cells, reading);
        names = new(tidied, reading);
        sheets = [.. tidied.Select(sheet => new SheetProfile(sheet, names.NameOf(sheet), reading))];

        Try();
        for (int round = 0; round < MostRounds && Obstacle is not null; round++)
        {
            int before = draft.Guesses;
            Array.ForEach(Next(round), draft.Guess);
            if (draft.Guesses == before)
                break;
            Try();
        }
    }

    /// <summary>Why the tables cannot be read with the draft, or null if they can.</summary>
    public FileException? Obstacle { get; private set; }

    public int Guesses => draft.Guesses;

    /// <summary>For tables whose shape is refused: a mapping that reads them, or null if none is found.</summary>
    public static string? Advice(List<Sheet> sheets, string path, ReadOptions options)
    {
        if (new Drafter(sheets, path, options) is not { Obstacle: null, Guesses: > 0 } drafter)
            return null;
        string file = Directory.Exists(path) ? Path.Combine(path, Mapping.UsualName) : Mapping.UsualName;
        string use = Directory.Exists(path) ? "" : ", to pass with --mapping";
        string init = $"'punctual init {file} --for {path}' writes it{use}";
        return $"this mapping would read the tables; check its guesses. {init}\n" + drafter.draft.ToString().TrimEnd();
    }

    /// <summary>The file to edit: the guesses, all that was recognised, and the headings to choose from.</summary>
    public string Text()
    {
        foreach ((string key, string value) in options.Settings)
            draft.Fill(Answer.Setting("", key, value));
        foreach (var same in trace.Tables.Where(table => table.Role != Role.Settings).GroupBy(table => table.Role))
            draft.Fill(Recognised(same.Key, [.. same]));
        if (!trace.Tables.Exists(table => table.Role.HoldsOrders))
            draft.Fill(Recognised(Role.Orders, []));
        if (!trace.Tables.Exists(table => table.Role.HoldsSteps))
            draft.Fill(Recognised(Role.Routings, []));

        string Listed(SheetProfile sheet) =>
            $"  {Answer.Quoted(sheet.Name)}: "
            + string.Join(", ", sheet.Columns.Take(100).Select(column => Answer.Quoted(column.Heading)));
        string[] lines =
        [
            "Put each heading beside its meaning. \"\" looks for the usual names, and null means that there is none.",
            "'punctual show' prints the tables as this file reads them. The sheets and their columns:",
            .. sheets.Select(Listed),
            .. Obstacle?.Faults.Take(10).Select(fault => $"Still open: {fault.Message}") ?? [],
        ];
        return string.Concat(lines.Select(line => $"// {MappingDraft.OneLine(line)}\n")) + draft;
    }

    private void Try()
    {
        trace = new();
        try
        {
            TableReader.Read(
                cells,
                new(path, options with { Trace = trace }, new(draft.ToString(), Mapping.UsualName))
            );
            Obstacle = null;
        }
        catch (FileException refusal)
        {
            Obstacle = refusal;
        }
    }

    private Answer[] Next(int round)
    {
        if (round == 0 && Shape() is [_, ..] shape)
            return shape;
        Answer Likeliest(Question question) =>
            question.Answers[0] with
            {
                Condition = $"{question.Doubt.Reason.TrimEnd('.')}. {question.Answers[0].Condition}:",
            };
        Answer[] answers =
        [
            .. trace.Questions.Where(question => question.Answers is [{ Ignores: false }, ..]).Select(Likeliest),
        ];
        bool isMissing = trace.Tables.Exists(table => table.Missing is not [] && table.Role != Role.Setups);
        Answer[] columns = answers.Length > 0 && !isMissing ? [] : new ColumnGuesses(trace.Tables, sheets).Find();
        return columns.Length > 0 ? columns : answers;
    }

    private Answer[] Shape()
    {
        SheetProfile ProfileOf(Table table) =>
            sheets.First(sheet => sheet.Sheet.File == table.Sheet.File && sheet.Sheet.Name == table.Sheet.Name);
        if (trace.Tables.Find(table => table.Role.HoldsSteps && table.Missing is []) is { } routings)
            return new ShapeGuesses([], routings.Role, []).Lists(ProfileOf(routings)) ?? [];

        bool IsOrders(Table table) => table.Role == Role.Orders && (table.Missing is [] || table.Has(Field.Product));
        bool IsSettled(Table table) =>
            !table.Role.HoldsSteps
            && table.Role != Role.Machines
            && (table.Missing is [] || table.Role == Role.Setups || IsOrders(table));
        SheetProfile[] open = [.. sheets.Except(trace.Tables.Where(IsSettled).Select(ProfileOf))];
        if (trace.Tables.Find(IsOrders) is not { } orders)
            return new ShapeGuesses(open, Role.Operations, []).Find();
        ColumnProfile[] keys =
        [
            .. new[] { Field.Order, Field.Product }
                .Where(orders.Has)
                .Select(field => ColumnProfile.Of(orders, orders.Columns[field].Index)),
        ];

        // The sheet of orders may hold their routes too.
        SheetProfile own = ProfileOf(orders);
        var flat = new ShapeGuesses([own], Role.Operations, []);
        return open.Select(times => flat.TwoMatrices(own, times)).FirstOrDefault(guess => guess is not null)
            ?? (new ShapeGuesses(open, Role.Routings, keys).Find() is [_, ..] found ? found : flat.Find());
    }

    private Answer Recognised(Role role, Table[] tables)
    {
        string HeadingOf(Field field) =>
            tables.Select(table => table.Columns.GetValueOrDefault(field)?.Header.Text).Distinct().ToArray()
                is [{ } only]
                ? only
                : "";
        IEnumerable<Field> lacking = (
            tables.Length == 0 ? role.Needs : tables.SelectMany(table => table.Missing)
        ).Select(group => group[0]);

        // A matrix has no columns to name.
        Field[] fields =
        [
            .. role.Fields.Where(field =>
                field != Field.Unit
                && (role != Role.Setups || Array.TrueForAll(tables, table => table.Missing is []))
                && (HeadingOf(field).Length > 0 || lacking.Contains(field))
            ),
        ];
        var entry = new JsonObject
        {
            ["sheet"] = tables.Length == 0 ? "" : Answer.Names(tables.Select(table => names.NameOf(table.Sheet))),
            ["columns"] = new JsonObject(
                fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)HeadingOf(field)))
            ),
        };
        Field[] unitless =
        [
            .. fields.Where(field =>
                field.Content == Content.Length
                && tables.Any(table => table.Columns.GetValueOrDefault(field) is not { Header.Unit: not null })
            ),
        ];
        if (unitless.Length > 0)
            entry["units"] = new JsonObject(unitless.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)"")));
        return Answer.Entry("", role, entry);
    }
}
