using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>An expression is wrong, or has no value for some row.</summary>
internal sealed class ExpressionException(string message, Entry cause = default) : Exception(message)
{
    /// <summary>The cell that is in the way, if one is.</summary>
    public Entry Cause => cause;
}

/// <summary>A constant, a column, or an operator or function with its arguments. Nothing else can be written.</summary>
internal abstract record Expression
{
    public virtual IEnumerable<string> Columns => [];

    public sealed record Constant(Cell Value) : Expression;

    public sealed record Column(string Name) : Expression
    {
        public override IEnumerable<string> Columns => [Name];
    }

    public sealed record Call(string Name, Expression[] Arguments) : Expression
    {
        public override IEnumerable<string> Columns => Arguments.SelectMany(argument => argument.Columns);
    }
}

/// <summary>Parses by precedence. The limits on length and depth bound the recursion, here and in evaluation.</summary>
internal sealed partial class ExpressionParser
{
    public const int LongestText = 1000;

    private const int Deepest = 30;
    private const int Comparisons = 2;

    private static readonly string[][] Operators =
    [
        ["or"],
        ["and"],
        ["=", "<>", "<", "<=", ">", ">="],
        ["&"],
        ["+", "-"],
        ["*", "/"],
    ];

    private readonly Queue<string> tokens;
    private int depth;

    private ExpressionParser(string text) => tokens = new(Token().Matches(text).Select(match => match.Value));

    private string Next =>
        (tokens.TryPeek(out string? token) ? token.ToLowerInvariant() : "") switch
        {
            "==" => "=",
            "!=" => "<>",
            var other => other,
        };

    /// <exception cref="ExpressionException">The text is no expression.</exception>
    public static Expression Parse(string text)
    {
        if (text.Length > LongestText)
            throw new ExpressionException($"an expression may have {LongestText} characters at most");
        var parser = new ExpressionParser(text);
        Expression expression = parser.Binary(0);
        return parser.tokens.Count == 0 ? expression : throw parser.Expected("an operator");
    }

    // A heading in square brackets may hold square brackets of its own, as in [Time [min]].
    [GeneratedRegex(
        @"\[(?:[^\[\]]|\[[^\[\]]*\])*\]|'(?:[^']|'')*'|[0-9]+(?:\.[0-9]+)?|[\p{L}_][\p{L}\p{N}_]*|[<>=!]=|<>|\S"
    )]
    private static partial Regex Token();

    private ExpressionException Expected(string what) =>
        new($"expected {what}, but {(tokens.Count == 0 ? "the expression ends" : $"found {tokens.Peek()}")}");

    private bool Takes(string token)
    {
        if (Next != token)
            return false;
        tokens.Dequeue();
        return true;
    }

    private Expression Nested(Func<Expression> parse)
    {
        if (++depth > Deepest)
            throw new ExpressionException($"an expression may be nested {Deepest} deep at most");
        Expression expression = parse();
        depth--;
        return expression;
    }

    private Expression Binary(int level)
    {
        if (level == Operators.Length)
            return Single();
        if (level == Comparisons && Takes("not"))
            return new Expression.Call("not", [Nested(() => Binary(level))]);
        Expression left = Binary(level + 1);
        while (Next is var name && Operators[level].Contains(name))
        {
            tokens.Dequeue();
            left = new Expression.Call(name, [left, Binary(level + 1)]);
        }

        return left;
    }

    private Expression Single()
    {
        if (Takes("-"))
            return new Expression.Call("-", [new Expression.Constant(new("0", 0m)), Nested(Single)]);
        if (Takes("("))
        {
            Expression inner = Nested(() => Binary(0));
            return Takes(")") ? inner : throw Expected(")");
        }

        if (Next is ['[', .., ']'])
            return new Expression.Column(tokens.Dequeue()[1..^1]);
        if (Next is ['\'', .., '\''])
            return new Expression.Constant(new(tokens.Dequeue()[1..^1].Replace("''", "'")));
        if (decimal.TryParse(Next, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number))
            return new Expression.Constant(new(tokens.Dequeue(), number));
        if (Next is not [var first, ..] || !(char.IsLetter(first) || first == '_'))
            throw Expected("a number, a 'text' or a [column]");
        string name = tokens.Dequeue();
        return Takes("(") ? Function(name.ToLowerInvariant()) : new Expression.Column(name);
    }

    private Expression.Call Function(string name)
    {
        if (!Evaluator.Functions.TryGetValue(name, out (int Fewest, int Most) count))
        {
            string known = string.Join(", ", Evaluator.Functions.Keys);
            throw new ExpressionException($"there is no function '{name}'; there are {known}");
        }

        List<Expression> arguments = [Nested(() => Binary(0))];
        while (Takes(","))
            arguments.Add(Nested(() => Binary(0)));
        if (!Takes(")"))
            throw Expected(")");
        return arguments.Count >= count.Fewest && arguments.Count <= count.Most
            ? new(name, [.. arguments])
            : throw new ExpressionException($"'{name}' does not take {Reading.Counted(arguments.Count, "value")}");
    }
}
