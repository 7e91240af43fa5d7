namespace Punctual.Formats;

/// <summary>
/// Adds another table's columns to the rows that share its keys, or its position. A join makes a row for each match.
/// A lookup never adds a row: its matches must agree, or are gathered into a list.
/// </summary>
internal sealed class JoinStep : ReshapeStep
{
    private readonly bool isLookup;
    private readonly TableSource source;
    private readonly bool isByPosition;
    private readonly Unmatched unmatched;
    private readonly Several several;

    public JoinStep(MappingNode node, bool isLookup)
        : base(node)
    {
        string name = isLookup ? "lookup" : "join";
        node.Only(isLookup ? [name, "on", "take", "unmatched", "several"] : [name, "on", "by", "take", "unmatched"]);
        this.isLookup = isLookup;
        source = TableSource.Of(node.Required(name));
        isByPosition = node.Choice<Pairing>("by") == Pairing.Position;
        unmatched = node.Choice<Unmatched>("unmatched") ?? Unmatched.Refuse;
        several = node.Choice<Several>("several") ?? Several.Refuse;
        if (isByPosition == node["on"] is not null)
            throw node.Fault("give the keys under 'on', or else for a join \"by\": \"position\"");
    }

    private enum Pairing
    {
        Keys,
        Position,
    }

    /// <summary>What becomes of a row that has no match.</summary>
    private enum Unmatched
    {
        Refuse,
        Keep,
        Drop,
    }

    private enum Several
    {
        Refuse,
        List,
    }

    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        Frame other = reshaper.Make(source);
        MappingNode? on = Node["on"];
        int[] keys = on is { IsObject: true }
            ? [.. on.Entries.Select(pair => frame.IndexOf(pair.Key, pair.Value))]
            : ColumnsOf(frame, on);
        int[] otherKeys = on is { IsObject: true }
            ? [.. on.Entries.Values.Select(name => other.IndexOf(name.Text, name))]
            : ColumnsOf(other, on);
        if (!isByPosition && keys.Length == 0)
            throw on!.Fault("name at least one column");
        int[] taken = Node["take"] is { } take
            ? ColumnsOf(other, take)
            : [.. Enumerable.Range(0, other.Columns.Length).Except(otherKeys)];

        if (isLookup)
            other = OnePerKey(other, otherKeys, taken, reshaper.Reading);
        List<int>?[] matches = isByPosition ? ByPosition(frame, other) : ByKeys(frame, keys, other, otherKeys);
        Reshaper.CheckSize(matches.Sum(found => (long)(found?.Count ?? 1)), frame.Columns.Length + taken.Length, Node);

        List<int> rows = [];
        List<int> otherRows = [];
        for (int row = 0; row < frame.Count; row++)
        {
            foreach (int match in matches[row] ?? Unpaired(frame, keys, row, other, reshaper.Reading))
            {
                rows.Add(row);
                otherRows.Add(match);
            }
        }

        if (!isLookup && other.Count - otherRows.Where(row => row >= 0).Distinct().Count() is > 0 and var spare)
            reshaper.Reading.Note($"'{frame.Name}' has no match for {Reading.Counted(spare, "row")} of '{other.Name}'");
        return Paired(frame.Spending(keys).Pick([.. rows]), other, taken, [.. otherRows]);
    }

    // 0010 and 10 are one step, but may be two products; so this is tried second.
    private static string AsNumber(string text) =>
        NumberText.Readings(text) is var (byPoint, byComma) && (byPoint ?? byComma) is { } number
            ? PlanUnits.Text(number)
            : Header.Fold(text);

    private static Dictionary<string, List<int>> Index(Frame frame, int[] keys, Func<string, string> fold)
    {
        var index = new Dictionary<string, List<int>>(frame.Count);
        for (int row = 0; row < frame.Count; row++)
        {
            string key = KeyOf(frame, keys, row, fold);
            if (index.TryGetValue(key, out List<int>? rows))
                rows.Add(row);
            else
                index[key] = [row];
        }

        return index;
    }

    private static List<int>?[] ByKeys(Frame frame, int[] keys, Frame other, int[] otherKeys)
    {
        Dictionary<string, List<int>> exact = Index(other, otherKeys, Header.Fold);
        var numeric = new Lazy<Dictionary<string, List<int>>>(() => Index(other, otherKeys, AsNumber));
        List<int>? Match(int row) =>
            KeyOf(frame, keys, row, Header.Fold) is var key && string.IsNullOrWhiteSpace(key)
                ? null
                : exact.GetValueOrDefault(key) ?? numeric.Value.GetValueOrDefault(KeyOf(frame, keys, row, AsNumber));
        return [.. Enumerable.Range(0, frame.Count).Select(Match)];
    }

    private static Frame Paired(Frame frame, Frame other, int[] taken, int[] otherRows)
    {
        HashSet<string> headings = [.. frame.Headings.Select(Header.Fold)];
        FrameColumn Added(FrameColumn column) =>
            column.Pick(otherRows) with
            {
                Heading = headings.Add(Header.Fold(column.Heading)) ? column.Heading : $"{other.Name}.{column.Heading}",
            };
        return new(
            [.. frame.Sheets.Union(other.Sheets)],
            [.. frame.Columns, .. taken.Select(k => Added(other.Columns[k]))],
            [
                .. frame.Sources.Select(
                    (own, row) => otherRows[row] < 0 ? own : [.. own, .. other.Sources[otherRows[row]]]
                ),
            ]
        );
    }

    private List<int>?[] ByPosition(Frame frame, Frame other)
    {
        if (frame.Count != other.Count && unmatched == Unmatched.Refuse)
        {
            string counts =
                $"'{frame.Name}' has {Reading.Counted(frame.Count, "row")} and '{other.Name}' {other.Count}";
            throw Node.Fault($"{counts}, so they cannot be joined by position");
        }

        return [.. Enumerable.Range(0, frame.Count).Select(row => row < other.Count ? new List<int> { row } : null)];
    }

    private List<int> Unpaired(Frame frame, int[] keys, int row, Frame other, Reading reading)
    {
        if (unmatched == Unmatched.Keep)
            return [-1];
        reading.Ledger.Mark(frame.Sources[row], Fate.Filtered);
        if (unmatched == Unmatched.Refuse)
        {
            string values = Reading.List(keys.Select(k => frame.Columns[k].Entries[row].Text));
            string cure = "to go on, give the step \"unmatched\": \"keep\" or \"drop\"";
            reading.Add(frame.Fault(row, keys[0], $"'{other.Name}' has no row for {values}; {cure}"));
        }

        return [];
    }

    private Frame OnePerKey(Frame other, int[] keys, int[] taken, Reading reading)
    {
        List<int>[] groups = [.. Index(other, keys, Header.Fold).Values];

        // With a key twice this is a copy, whose cells can take the lists.
        Frame firsts = other.Pick(Array.ConvertAll(groups, rows => rows[0]));
        foreach ((int group, List<int> rows) in groups.Index().Where(entry => entry.Item.Count > 1))
        {
            foreach (int k in taken)
            {
                Entry[] entries = other.Columns[k].Entries;
                int[] different = [.. rows.DistinctBy(row => Header.Fold(entries[row].Text))];
                if (different.Length > 1 && several == Several.List)
                {
                    string list = string.Join("; ", different.Select(row => entries[row].Text));
                    firsts.Columns[k].Entries[group] = entries[rows[0]] with { Cell = new(list) };
                }
                else if (different.Length > 1)
                {
                    string doubt = $"{other.PlaceOf(rows[0], reading)} has the same key, and '{entries[rows[0]].Text}'";
                    string cure = "use a join for a row each, or \"several\": \"list\"";
                    reading.Add(other.Fault(different[1], k, $"{doubt}; {cure}"));
                }
            }

            if (several == Several.List)
                firsts.Sources[group] = [.. rows.SelectMany(row => other.Sources[row])];
            else
                rows.ForEach(row => reading.Ledger.Mark(row == rows[0] ? [] : other.Sources[row], Fate.Merged));
        }

        return firsts;
    }
}
