namespace Punctual.Formats;

/// <summary>Adds columns that expressions give, or replaces them. Each may use those before it.</summary>
internal sealed class ComputeStep(MappingNode node) : ReshapeStep(node.Only("compute"))
{
    private readonly (string Heading, MappedExpression Expression)[] expressions =
    [
        .. node.Required("compute").Entries.Select(entry => (entry.Key, new MappedExpression(entry.Value))),
    ];

    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        Reshaper.CheckSize(frame.Count, frame.Columns.Length + expressions.Length, Node);
        foreach ((string heading, MappedExpression expression) in expressions)
        {
            int[] used = expression.ColumnsIn(frame);
            string[] inputs =
            [
                .. used.SelectMany(k => frame.Columns[k].Inputs.Append(frame.Columns[k].Heading)).Distinct(),
            ];
            Entry[] entries = expression.Evaluate(frame, reshaper.Reading);

            // "Time" replaces "Time (h)", and keeps its unit.
            int[] old = frame.Matching(heading);
            string name =
                old is [var only] && Header.Parted(heading).Bracket.Length == 0
                    ? frame.Columns[only].Heading
                    : Header.Of(heading).Text;
            frame = frame.Spending(used).With(new(name, entries) { Inputs = inputs });
        }

        return frame;
    }
}

/// <summary>Replaces a column's values by others. The value under <c>*</c> replaces all that are not listed.</summary>
internal sealed class TranslateStep : ReshapeStep
{
    private const string Others = "*";

    private readonly Dictionary<string, string> values = [];

    public TranslateStep(MappingNode node)
        : base(node.Only("translate", "values"))
    {
        foreach ((string old, MappingNode value) in node.Required("values").Entries)
        {
            if (!values.TryAdd(Header.Fold(old), value.IsNull ? "" : value.Text))
                throw value.Fault($"'{old}' is given twice");
        }
    }

    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        Entry Translated(Entry entry) =>
            values.TryGetValue(Header.Fold(entry.Text), out string? text)
            || (!entry.Cell.IsBlank && values.TryGetValue(Others, out text))
                ? entry with
                {
                    Cell = MappedExpression.Literal(text),
                }
                : entry;
        foreach (int k in ColumnsOf(frame, Node.Required("translate")))
        {
            frame = frame.With(
                k,
                frame.Columns[k] with
                {
                    Entries = Array.ConvertAll(frame.Columns[k].Entries, Translated),
                }
            );
        }

        return frame;
    }
}

/// <summary>Gives columns other headings.</summary>
internal sealed class RenameStep(MappingNode node) : ReshapeStep(node.Only("rename"))
{
    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        Frame result = frame;
        foreach ((string old, MappingNode name) in Node.Required("rename").Entries)
        {
            int k = frame.IndexOf(old, name);

            // A new name without brackets keeps the old one's unit.
            string bracket =
                Header.Parted(name.Text).Bracket.Length > 0 ? "" : Header.Parted(frame.Columns[k].Heading).Bracket;
            result = result.With(k, frame.Columns[k] with { Heading = $"{name.Text} {bracket}".Trim() });
        }

        return result;
    }
}

/// <summary>Gives each empty cell of some columns the value above it.</summary>
internal sealed class FillDownStep(MappingNode node) : ReshapeStep(node.Only("fillDown"))
{
    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        foreach (int k in ColumnsOf(frame, Node.Required("fillDown")))
        {
            Entry[] entries = [.. frame.Columns[k].Entries];
            for (int row = 1; row < entries.Length; row++)
            {
                if (entries[row].Cell.IsBlank && frame.Sources[row][0].Sheet == frame.Sources[row - 1][0].Sheet)
                    entries[row] = entries[row - 1];
            }

            frame = frame.With(k, frame.Columns[k] with { Entries = entries });
        }

        return frame;
    }
}
