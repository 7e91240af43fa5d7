using System.Globalization;

namespace Punctual.Formats;

/// <summary>An expression in a mapping file.</summary>
internal sealed class MappedExpression
{
    private const int MostFaults = 20;

    private readonly MappingNode node;
    private readonly Expression expression;

    public MappedExpression(MappingNode node)
    {
        this.node = node;
        try
        {
            expression = ExpressionParser.Parse(node.Text);
        }
        catch (ExpressionException fault)
        {
            throw node.Fault(fault.Message);
        }
    }

    /// <summary>A value that a mapping gives. Its decimal mark is a point, whatever the tables use.</summary>
    public static Cell Literal(string text) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number)
            ? new(text, number)
            : new(text);

    public int[] ColumnsIn(Frame frame) => [.. Places(frame).Values.Distinct()];

    /// <summary>The value for each row. Where there is none, the entry is blank and the reading has a fault.</summary>
    public Entry[] Evaluate(Frame frame, Reading reading)
    {
        var evaluator = new Evaluator(frame, Places(frame), reading.Settings);
        var entries = new Entry[frame.Count];
        int faults = 0;
        for (int row = 0; row < frame.Count; row++)
        {
            try
            {
                entries[row] = evaluator.Evaluate(expression, row);
            }
            catch (Exception fault) when (fault is ExpressionException or OverflowException)
            {
                string reason = fault is OverflowException ? "the result is too large" : fault.Message;
                entries[row] = Entry.Blank;
                string message = $"{node.Written} has no value: {reason}";
                Entry cause = (fault as ExpressionException)?.Cause ?? default;
                reading.Add(cause.Source?.Fault(cause.Column, message) ?? frame.Fault(row, -1, message));
                if (++faults == MostFaults)
                    reading.Check();
            }
        }

        return entries;
    }

    private Dictionary<string, int> Places(Frame frame) =>
        expression.Columns.Distinct().ToDictionary(name => name, name => frame.IndexOf(name, node));
}
