namespace Punctual.Formats;

/// <summary>Keeps the rows for which an expression holds.</summary>
internal sealed class FilterStep(MappingNode node) : ReshapeStep(node.Only("filter"))
{
    private readonly MappedExpression condition = new(node.Required("filter"));

    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        Entry[] verdicts = condition.Evaluate(frame, reshaper.Reading);
        bool Holds(int row) =>
            NameList.YesOrNo(verdicts[row].Text)
            ?? throw frame.Fault(row, -1, $"the filter gives '{verdicts[row].Text}', which is neither yes nor no");
        return reshaper.Keep(frame.Spending(condition.ColumnsIn(frame)), Holds, Fate.Filtered);
    }
}

/// <summary>Keeps only some columns, and the first of the rows that agree in them.</summary>
internal sealed class DistinctStep(MappingNode node) : ReshapeStep(node.Only("distinct"))
{
    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        int[] columns = ColumnsOf(frame, Node.Required("distinct"));
        HashSet<string> seen = [];
        Frame narrow = frame with { Columns = Array.ConvertAll(columns, k => frame.Columns[k]) };
        return reshaper.Keep(narrow, row => seen.Add(KeyOf(frame, columns, row, Header.Fold)), Fate.Merged);
    }
}
