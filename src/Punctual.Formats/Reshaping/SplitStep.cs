namespace Punctual.Formats;

/// <summary>
/// Splits lists in cells: into a row for each item, with several columns side by side, or into columns.
/// </summary>
internal sealed class SplitStep(MappingNode node) : ReshapeStep(node.Only("split", "by", "position", "into"))
{
    private readonly MappingNode names = node.Required("split");
    private readonly string? separator = node["by"]?.Text is { Length: > 0 } given ? given : null;

    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        int[] columns = ColumnsOf(frame, names);
        if (columns.Length == 0 || (Node["into"] is not null && (columns.Length > 1 || Node["position"] is not null)))
            throw names.Fault("name one column, or without 'into' several");
        string[][][] items = Array.ConvertAll(columns, k => Items(frame.Columns[k]));
        return Node["into"] is { } into
            ? IntoColumns(frame, columns[0], items[0], into.Texts, reshaper.Reading)
            : IntoRows(frame, columns, items, reshaper.Reading);
    }

    // A cell that is no list keeps its value, which may be a workbook's number.
    private static Entry Item(Entry whole, string[] items, int place) =>
        items is [var only] && only == whole.Text && place == 0
            ? whole
            : whole with
            {
                Cell = new(place < items.Length ? items[place] : ""),
            };

    // Slashes, plus signs and spaces part a list only in a column that has no clearer mark.
    private string[][] Items(FrameColumn column)
    {
        if (separator is not null)
            return Array.ConvertAll(column.Entries, entry => NameList.Split(entry.Text, separator));
        Dictionary<string, string[][]> splits = column
            .Entries.Select(entry => entry.Text)
            .Distinct()
            .ToDictionary(text => text, text => NameList.Splits(text).ToArray());
        int way = splits
            .Values.Select(ways => Array.FindIndex(ways, items => items.Length > 1))
            .Where(first => first >= 0)
            .DefaultIfEmpty()
            .Min();
        return Array.ConvertAll(column.Entries, entry => splits[entry.Text][way]);
    }

    private Frame IntoColumns(Frame frame, int column, string[][] items, string[] headings, Reading reading)
    {
        Reshaper.CheckSize(frame.Count, frame.Columns.Length + headings.Length, Node);
        foreach (int row in Enumerable.Range(0, frame.Count).Where(row => items[row].Length > headings.Length))
        {
            reading.Add(
                frame.Fault(row, column, $"this has {items[row].Length} parts, and 'into' names {headings.Length}")
            );
        }

        Entry[] wholes = frame.Columns[column].Entries;
        Frame result = frame with { Columns = [.. frame.Columns.Where((_, k) => k != column)] };
        foreach ((int place, string heading) in headings.Index())
            result = result.With(new(heading, [.. wholes.Select((whole, row) => Item(whole, items[row], place))]));
        return result;
    }

    private Frame IntoRows(Frame frame, int[] columns, string[][][] items, Reading reading)
    {
        int[] counts = [.. Enumerable.Range(0, frame.Count).Select(row => items.Max(lists => lists[row].Length))];
        Reshaper.CheckSize(counts.Sum(count => (long)Math.Max(1, count)), frame.Columns.Length + 1, Node);
        (int Row, int Place)[] cells =
        [
            .. counts.SelectMany((count, row) => Enumerable.Range(0, Math.Max(1, count)).Select(place => (row, place))),
        ];
        Frame result = frame.Pick(Array.ConvertAll(cells, cell => cell.Row));
        foreach ((int column, string[][] lists) in columns.Zip(items))
        {
            foreach (int row in Enumerable.Range(0, frame.Count).Where(row => lists[row].Length != counts[row]))
            {
                string reason = $"this list has {Reading.Counted(lists[row].Length, "item")}";
                reading.Add(frame.Fault(row, column, $"{reason}, and another in its row has {counts[row]}"));
            }

            FrameColumn old = frame.Columns[column];
            Entry[] entries = Array.ConvertAll(cells, cell => Item(old.Entries[cell.Row], lists[cell.Row], cell.Place));
            result = result.With(column, old with { Entries = entries });
        }

        return Node["position"] is { } position
            ? result.With(new(position.Text, Array.ConvertAll(cells, cell => Number(cell.Place + 1))))
            : result;
    }
}
