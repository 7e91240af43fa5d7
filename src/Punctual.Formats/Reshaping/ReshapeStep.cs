namespace Punctual.Formats;

/// <summary>One step of a mapping's <c>reshape</c> list. The key that names it also holds its main argument.</summary>
internal abstract class ReshapeStep(MappingNode node)
{
    private static readonly Dictionary<string, Func<MappingNode, ReshapeStep>> Kinds = new()
    {
        ["stack"] = node => new StackStep(node),
        ["join"] = node => new JoinStep(node, isLookup: false),
        ["lookup"] = node => new JoinStep(node, isLookup: true),
        ["filter"] = node => new FilterStep(node),
        ["unpivot"] = node => new UnpivotStep(node),
        ["split"] = node => new SplitStep(node),
        ["translate"] = node => new TranslateStep(node),
        ["compute"] = node => new ComputeStep(node),
        ["rename"] = node => new RenameStep(node),
        ["fillDown"] = node => new FillDownStep(node),
        ["distinct"] = node => new DistinctStep(node),
    };

    public MappingNode Node => node;

    public static ReshapeStep Read(MappingNode node) =>
        node.Entries.Keys.Where(Kinds.ContainsKey).ToArray() switch
        {
            [var kind] => Kinds[kind](node),
            [] => throw node.Fault($"a step needs one of the keys {string.Join(", ", Kinds.Keys)}"),
            var kinds => throw node.Fault($"{string.Join(" and ", kinds)} each need a step of their own"),
        };

    public abstract Frame Apply(Frame frame, Reshaper reshaper);

    /// <summary>The places of the columns that a key of this step names.</summary>
    protected static int[] ColumnsOf(Frame frame, MappingNode? names) =>
        Array.ConvertAll(names?.Items ?? [], name => frame.IndexOf(name.Text, name));

    /// <summary>What rows have in common that agree in these columns.</summary>
    protected static string KeyOf(Frame frame, int[] columns, int row, Func<string, string> fold) =>
        columns is [var only]
            ? fold(frame.Columns[only].Entries[row].Text)
            : string.Join('\n', Array.ConvertAll(columns, k => fold(frame.Columns[k].Entries[row].Text)));

    protected static Entry Number(int number) => new(new($"{number}", (decimal)number));
}
