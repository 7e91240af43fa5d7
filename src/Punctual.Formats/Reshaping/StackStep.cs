namespace Punctual.Formats;

/// <summary>Puts another table's rows under this one's, matching columns by their headings.</summary>
internal sealed class StackStep(MappingNode node) : ReshapeStep(node.Only("stack"))
{
    private readonly TableSource other = TableSource.Of(node.Required("stack"));

    /// <summary>A column that a table lacks is empty in its rows.</summary>
    public static Frame Stacked(List<Frame> frames, MappingNode place, Reading reading)
    {
        if (frames is [var only])
            return only;

        // The second column with a heading goes under the second with that heading.
        var columns = new OrderedDictionary<(string Heading, int Repeat), FrameColumn?[]>();
        foreach ((int k, Frame frame) in frames.Index())
        {
            foreach (var same in frame.Columns.GroupBy(column => Header.Fold(column.Heading)))
            {
                foreach ((int repeat, FrameColumn column) in same.Index())
                {
                    columns.TryAdd((same.Key, repeat), new FrameColumn?[frames.Count]);
                    columns[(same.Key, repeat)][k] = column;
                }
            }
        }

        Reshaper.CheckSize(frames.Sum(frame => (long)frame.Count), columns.Count, place);
        string[] partial =
        [
            .. columns
                .Values.Where(parts => parts.Contains(null))
                .Select(parts => parts.OfType<FrameColumn>().First().Heading),
        ];
        if (partial.Length > 0)
            reading.Note($"of the tables stacked under '{frames[0].Name}', not all have {Reading.List(partial)}");
        FrameColumn Joined(FrameColumn?[] parts) =>
            parts.First(part => part is not null)! with
            {
                Entries =
                [
                    .. parts.SelectMany((part, k) => part?.Entries ?? Enumerable.Repeat(Entry.Blank, frames[k].Count)),
                ],
            };
        return new(
            [.. frames.SelectMany(frame => frame.Sheets)],
            [.. columns.Values.Select(Joined)],
            [.. frames.SelectMany(frame => frame.Sources)]
        );
    }

    public override Frame Apply(Frame frame, Reshaper reshaper) =>
        Stacked([frame, reshaper.Make(other)], Node, reshaper.Reading);
}
