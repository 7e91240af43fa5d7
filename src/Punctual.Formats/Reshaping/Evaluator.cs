using System.Globalization;

namespace Punctual.Formats;

/// <summary>Works out expressions over one table. Arithmetic on an empty cell gives an empty cell.</summary>
internal sealed class Evaluator(Frame frame, Dictionary<string, int> places, TableSettings settings)
{
    private const int Places = 12;

    private static readonly Entry Yes = new(new("yes"));
    private static readonly Entry No = new(new("no"));

    private readonly Dictionary<(Sheet Sheet, int Column), char?> marks = [];

    /// <summary>With the fewest and the most values that each takes.</summary>
    public static Dictionary<string, (int Fewest, int Most)> Functions { get; } =
        new()
        {
            ["if"] = (3, 3),
            ["coalesce"] = (2, int.MaxValue),
            ["blank"] = (1, 1),
            ["in"] = (2, int.MaxValue),
            ["contains"] = (2, 2),
            ["left"] = (2, 2),
            ["right"] = (2, 2),
            ["min"] = (2, int.MaxValue),
            ["max"] = (2, int.MaxValue),
            ["ceil"] = (1, 1),
            ["floor"] = (1, 1),
            ["round"] = (1, 1),
        };

    /// <exception cref="ExpressionException">It has no value in this row.</exception>
    /// <exception cref="OverflowException">The value is too large.</exception>
    public Entry Evaluate(Expression expression, int row) =>
        expression switch
        {
            Expression.Constant constant => new(constant.Value),
            Expression.Column column => Checked(frame.Columns[places[column.Name]].Entries[row]),
            _ => Call((Expression.Call)expression, row),
        };

    private static Entry Checked(Entry entry) =>
        Table.IsError(entry.Cell, entry.Text)
            ? throw new ExpressionException($"a cell's formula gives {entry.Text}", entry)
            : entry;

    private static bool IsEmpty(Entry entry) => entry.Source is null ? entry.Cell.IsBlank : Table.IsNothing(entry.Text);

    private static Entry Truth(bool holds) => holds ? Yes : No;

    private static bool Holds(Entry entry) =>
        NameList.YesOrNo(entry.Text) ?? throw new ExpressionException($"'{entry.Text}' is neither yes nor no", entry);

    // The text is shortened, and the value is not: a third of an hour times three is an hour.
    private static Entry Numeric(decimal number) => new(new(PlanUnits.Text(Math.Round(number, Places)), number));

    private static Entry Text(string text) =>
        text.Length <= ExpressionParser.LongestText
            ? new(new(text))
            : throw new ExpressionException($"the text has more than {ExpressionParser.LongestText} characters");

    private Entry Call(Expression.Call call, int row)
    {
        Entry At(int k) => Evaluate(call.Arguments[k], row);
        IEnumerable<Entry> All() => call.Arguments.Select(argument => Evaluate(argument, row));
        return call.Name switch
        {
            "if" => Holds(At(0)) ? At(1) : At(2),
            "and" => Truth(Holds(At(0)) && Holds(At(1))),
            "or" => Truth(Holds(At(0)) || Holds(At(1))),
            "not" => Truth(!Holds(At(0))),
            "coalesce" => All().FirstOrDefault(entry => !IsEmpty(entry), Entry.Blank),
            "blank" => Truth(IsEmpty(At(0))),
            "=" or "in" => Truth(IsAmong(At(0), All().Skip(1))),
            "<>" => Truth(!IsAmong(At(0), All().Skip(1))),
            "<" => Truth(Compare(At(0), At(1)) < 0),
            "<=" => Truth(Compare(At(0), At(1)) <= 0),
            ">" => Truth(Compare(At(0), At(1)) > 0),
            ">=" => Truth(Compare(At(0), At(1)) >= 0),
            "&" => Text(At(0).Cell.Text + At(1).Cell.Text),
            "contains" => Truth(Header.Fold(At(0).Text).Contains(Header.Fold(At(1).Text), StringComparison.Ordinal)),
            "left" => Text(string.Concat(At(0).Text.EnumerateRunes().Take(int.CreateSaturating(Number(At(1)))))),
            "right" => Text(string.Concat(At(0).Text.EnumerateRunes().TakeLast(int.CreateSaturating(Number(At(1)))))),
            "min" or "max" => Extreme(All(), call.Name == "max" ? 1 : -1),
            "ceil" or "floor" or "round" => Rounded(call.Name, At(0)),
            _ => Arithmetic(call.Name, At(0), At(1)),
        };
    }

    private Entry Extreme(IEnumerable<Entry> entries, int sign) =>
        entries
            .Where(entry => !IsEmpty(entry))
            .DefaultIfEmpty(Entry.Blank)
            .Aggregate((best, entry) => sign * Compare(entry, best) > 0 ? entry : best);

    private Entry Rounded(string how, Entry entry)
    {
        if (IsEmpty(entry))
            return Entry.Blank;
        decimal number = Math.Round(Number(entry), Places);
        return Numeric(
            how switch
            {
                "ceil" => Math.Ceiling(number),
                "floor" => Math.Floor(number),
                _ => Math.Round(number, MidpointRounding.AwayFromZero),
            }
        );
    }

    private Entry Arithmetic(string sign, Entry left, Entry right)
    {
        if (IsEmpty(left) || IsEmpty(right))
            return Entry.Blank;
        decimal second = Number(right);
        if (sign is "+" or "-" && NumberOrNull(left) is null && Date(left) is { } date)
        {
            decimal ticks = date.Ticks + ((sign == "+" ? second : -second) * TimeSpan.TicksPerDay);
            bool isDate = ticks > new DateTime(1901, 1, 1).Ticks && ticks < DateTime.MaxValue.Ticks;
            return isDate ? new(Cell.Of(new DateTime((long)ticks))) : throw new OverflowException();
        }

        decimal first = Number(left);
        return Numeric(
            sign switch
            {
                "+" => first + second,
                "-" => first - second,
                "*" => first * second,
                _ => second != 0 ? first / second : throw new ExpressionException("it divides by 0", right),
            }
        );
    }

    private bool IsAmong(Entry entry, IEnumerable<Entry> others) =>
        others.Any(other =>
            Header.Fold(entry.Text) == Header.Fold(other.Text)
            || (IsEmpty(entry) && IsEmpty(other))
            || Difference(entry, other) == 0
        );

    // Null if a cell is empty, for which no comparison holds.
    private int? Compare(Entry left, Entry right) =>
        IsEmpty(left) || IsEmpty(right)
            ? null
            : Difference(left, right)
                ?? throw new ExpressionException(
                    $"'{left.Text}' and '{right.Text}' are not two numbers or two dates",
                    left
                );

    private int? Difference(Entry left, Entry right)
    {
        if (NumberOrNull(right) is { } second)
        {
            return NumberOrNull(left) is { } first
                ? Math.Round(first, Places).CompareTo(Math.Round(second, Places))
                : null;
        }

        return Date(right) is { } date ? Date(left)?.CompareTo(date) : null;
    }

    private DateTime? Date(Entry entry)
    {
        if (entry.Cell.Value is DateTime date)
            return date;
        if (!entry.Text.Any(char.IsDigit) || DateText.Readings(entry.Text).Length == 0)
            return null;
        return settings.Date(entry.Text)?.Local
            ?? throw new ExpressionException($"'{entry.Text}' is no clear date; say what it means with --dates", entry);
    }

    private decimal Number(Entry entry) =>
        NumberOrNull(entry) ?? throw new ExpressionException($"'{entry.Text}' is no number", entry);

    private decimal? NumberOrNull(Entry entry)
    {
        if (entry.Cell.Value is decimal value)
            return value;
        if (ulong.TryParse(entry.Cell.Text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong whole))
            return whole;
        if (!entry.Text.Any(char.IsDigit))
            return null;
        (decimal? byPoint, decimal? byComma) = NumberText.Readings(entry.Text.TrimEnd('%', ' '));
        decimal? number = byPoint ?? byComma;
        if (byPoint is not null && byComma is not null && byPoint != byComma)
        {
            string readings = $"{PlanUnits.Text(byPoint.Value)} or {PlanUnits.Text(byComma.Value)}";
            char mark = MarkOf(entry)
                ?? throw new ExpressionException(
                    $"'{entry.Text}' could be {readings}; say which with --decimal point or --decimal comma",
                    entry
                );
            number = mark == '.' ? byPoint : byComma;
        }

        return entry.Text.EndsWith('%') ? number / 100 : number;
    }

    // As in a table that is read as it stands: the setting, the column's other cells, or commas between the cells.
    private char? MarkOf(Entry entry)
    {
        if (settings.DecimalMark is not null || entry.Source?.Sheet is not { } sheet)
            return settings.DecimalMark;
        if (!marks.TryGetValue((sheet, entry.Column), out char? mark))
        {
            char[] found =
            [
                .. sheet
                    .Rows.Select(row => row[entry.Column])
                    .Where(cell => cell.Value is null)
                    .Select(cell => NumberText.Readings(cell.Trimmed))
                    .Where(number => number.ByPoint.HasValue != number.ByComma.HasValue)
                    .Select(number => number.ByPoint.HasValue ? '.' : ',')
                    .Distinct(),
            ];
            marks[(sheet, entry.Column)] = mark = found is [var only] ? only : null;
        }

        return mark ?? (sheet.Delimiter == ',' && entry.Text.Contains('.') ? '.' : null);
    }
}
