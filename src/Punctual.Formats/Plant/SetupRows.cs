namespace Punctual.Formats;

/// <summary>A changeover as a table gives it. Without machines, it holds on all.</summary>
internal sealed record SetupEntry(
    TableRow Source,
    Field Field,
    string[]? Machines,
    string From,
    string To,
    decimal? Seconds,
    decimal? Cost
)
{
    /// <summary>The column of the orders or routings that it is about, if its row says.</summary>
    public string? Attribute { get; init; }
}

/// <summary>Changeovers as rows. An empty From means any family, or the one above as under a merged cell.</summary>
internal sealed class SetupRows(Table table, Workplaces machines, Reading reading)
{
    private readonly List<Row> rows = table.Rows;

    public IEnumerable<SetupEntry> Read()
    {
        BlankFrom blank = table.Mapping.BlankFrom ?? SettleFrom();
        bool isMachineOnEveryRow = IsRepeated(Field.Machine) || IsRepeated(Field.Centre);
        string[]? own = null;
        string? above = null;
        foreach (Row row in rows)
        {
            string? from = table.Text(row, Field.FromFamily) ?? (blank == BlankFrom.Any ? ChangeoverRules.Any : above);
            string? to = table.Text(row, Field.ToFamily);
            string[]? named = machines.Named(table, row);
            if (named is null && own is not null)
            {
                string meaning = isMachineOnEveryRow ? "holds on all" : "belongs to the one above it";
                reading.Note($"{table.Title}: a row with no machine {meaning}; write 'all' for every machine");
            }

            own = named ?? own;
            above = from;
            if (from is null)
                table.Require(row, Field.FromFamily);
            if (to is null && table.Mapping.BlankFrom != BlankFrom.Any)
                table.Require(row, Field.ToFamily);
            if (!table.Require(row, Field.SetupTime, Field.Cost) || from is null)
                continue;
            yield return new(
                new(table, row),
                Field.ToFamily,
                isMachineOnEveryRow ? named : own,
                from,
                to ?? ChangeoverRules.Any,
                table.Seconds(row, Field.SetupTime),
                table.Number(row, Field.Cost)
            )
            {
                Attribute = table.Optional(row, Field.Attribute),
            };
        }
    }

    private string Text(Row row, Field field) => Header.Fold(table.CellOf(row, field).Trimmed);

    // Whoever writes a name again in the next row does not leave cells empty to mean "as above".
    private bool IsRepeated(Field field) =>
        !table.Mapping.IsVersion1
        && rows.Zip(rows.Skip(1))
            .Any(pair =>
                Text(pair.First, field) is { Length: > 0 } name
                && name == Text(pair.Second, field)
                && (field != Field.FromFamily || Text(pair.First, Field.Machine) == Text(pair.Second, Field.Machine))
            );

    private BlankFrom SettleFrom()
    {
        bool[] isBlank = [.. rows.Select(row => table.CellOf(row, Field.FromFamily).IsBlank)];
        if (!isBlank.Contains(true))
            return BlankFrom.Any;
        BlankFrom? meaning = table.Mapping.IsVersion1 && !isBlank[0] ? BlankFrom.Above : Evident(isBlank);
        if (meaning is null)
        {
            reading.Ask(
                table.FaultAt(rows[isBlank.IndexOf(true)], Field.FromFamily, "this empty cell could mean two things"),
                Answer.Option("If it means any family", table.Role, "blankFrom", "any"),
                Answer.Option("If it means the one above", table.Role, "blankFrom", "above")
            );
        }
        else
        {
            string read = meaning == BlankFrom.Any ? "holds from any family" : "belongs to the one above it";
            string cure = "\"blankFrom\" in a mapping sets that";
            reading.Note($"{table.Title}: a row with no {table.HeadingOf(Field.FromFamily)} {read}; {cure}");
        }

        return meaning ?? BlankFrom.Above;
    }

    // Null if both meanings make sense.
    private BlankFrom? Evident(bool[] isBlank)
    {
        if (isBlank[0] || IsRepeated(Field.FromFamily) || HasPairTwice(BlankFrom.Above))
            return BlankFrom.Any;
        int[] named = [.. Enumerable.Range(0, rows.Count).Where(k => !isBlank[k])];
        bool headsGroups = named.Length > 1 && named.All(k => k + 1 < rows.Count && isBlank[k + 1]);
        if (headsGroups || HasPairTwice(BlankFrom.Any))
            return BlankFrom.Above;

        // Rows at the end, for families that no other row leads to.
        IEnumerable<string> Targets(bool blank) =>
            rows.Where((_, k) => isBlank[k] == blank).Select(row => Text(row, Field.ToFamily));
        bool closesTable = named.Length > 1 && named[^1] == named.Length - 1;
        return closesTable && !Targets(true).Intersect(Targets(false)).Any() ? BlankFrom.Any : null;
    }

    private bool HasPairTwice(BlankFrom meaning)
    {
        HashSet<(string Machine, string From, string To)> seen = [];
        string machine = "";
        string above = "";
        foreach (Row row in rows)
        {
            string from = Text(row, Field.FromFamily);
            string place = Text(row, Field.Machine) + Text(row, Field.Centre) + Text(row, Field.Attribute);
            machine = place.Length > 0 ? place : machine;
            above = from.Length > 0 || meaning == BlankFrom.Any ? from : above;
            if (!seen.Add((machine, above, Text(row, Field.ToFamily))))
                return true;
        }

        return false;
    }
}
