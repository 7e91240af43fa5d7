using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using ExcelNumberFormat;

namespace Punctual.Formats;

/// <summary>
/// A number format. A workbook holds dates, times and lengths as plain numbers of days, so only the format says which
/// a cell is. It may also make a number a name, as in 000012, or give it a unit, as in 1.5 h.
/// </summary>
internal sealed partial class CellFormat
{
    // Nobody plans in the first year of a date system, so a number below this is a time of day or a length.
    private const int FirstRealDay = 367;
    private const int DaysFrom1900To1904 = 1462;
    private const int DaysToYear10000 = 2_958_466;

    private static readonly SearchValues<char> OfAmounts = SearchValues.Create(".,%/?e");
    private static readonly DateTime DayZero = new(1899, 12, 30);

    private readonly bool isTemporal;
    private readonly bool isElapsed;
    private readonly bool showsYear;
    private readonly bool showsTime;
    private readonly NumberFormat? label;
    private readonly string? unit;

    public CellFormat(string code)
    {
        code = code.Length > 255 ? "General" : code;
        string symbols = Literal().Replace(code, "").Split(';')[0].ToLowerInvariant();
        symbols = Keyword().Replace(symbols, "");
        isElapsed = Elapsed().IsMatch(code);
        bool hasDigits = Fraction().Replace(symbols, "").AsSpan().ContainsAny("0#?");
        isTemporal = isElapsed || (!hasDigits && symbols.AsSpan().ContainsAny("ymdhs"));
        showsYear = symbols.Contains('y', StringComparison.Ordinal);
        showsTime = symbols.AsSpan().ContainsAny("hs");
        if (isTemporal)
            return;

        string section = code.Split(';')[0].Replace("\"", "", StringComparison.Ordinal);
        section = section.Replace("\\", "", StringComparison.Ordinal);
        if (UnitAfter().Match(section) is { Success: true } match && Header.UnitOf(match.Groups[1].Value) is not null)
            unit = match.Groups[1].Value;
        else if (hasDigits && IsLabel(symbols, section))
            label = new(code);
    }

    public static CellFormat General { get; } = new("General");

    /// <summary>Only the kind matters of the formats that have a number instead of a code.</summary>
    public static CellFormat BuiltIn(int id) =>
        id switch
        {
            (>= 18 and <= 21) or (>= 32 and <= 35) or 45 or 47 or 55 or 56 or 75 or 76 or 78 or 80 => new("h:mm"),
            22 or 77 => new("yyyy-mm-dd h:mm"),
            46 or 79 => new("[h]:mm"),
            (>= 14 and <= 17) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 74) or 81 => new("yyyy-mm-dd"),
            _ => General,
        };

    /// <summary>The number that a date is in the 1900 system.</summary>
    public static double Serial(DateTime date) => (date - DayZero).TotalDays;

    /// <summary>A date that the file spells out. Midnight counts as written only if the cell shows it.</summary>
    public static Cell DateCell(DateTime date, bool showsTime)
    {
        Cell cell = Cell.Of(date);
        return showsTime && cell.Value is DateTime { TimeOfDay.Ticks: 0 }
            ? cell with
            {
                Text = cell.Text + " 00:00:00",
            }
            : cell;
    }

    public Cell Read(DateTime date) => DateCell(date, showsTime);

    public Cell Read(double number, bool is1904)
    {
        if (!isTemporal || !(Math.Abs(number) < DaysToYear10000))
            return Plain(number);
        if (isElapsed || (number < FirstRealDay && (number >= 0 || !showsYear)))
            return Early(number);
        double days = number + (is1904 ? DaysFrom1900To1904 : 0);
        return days is > -600_000 and < DaysToYear10000 ? Read(DayZero.AddDays(days)) : Plain(number);
    }

    // Leading zeros, or letters before the digits. Places, thousands and percentages only dress an amount.
    private static bool IsLabel(string symbols, string section) =>
        !symbols.AsSpan().ContainsAny(OfAmounts)
        && (symbols.Count(symbol => symbol == '0') > 1 || Prefix().IsMatch(section));

    // As a date, day 1 is the 1900-01-01 that stands for none. As a time of day it is 24:00.
    private Cell Early(double days)
    {
        Cell cell = Cell.Of(TimeSpan.FromDays(days));
        return showsYear && double.IsInteger(days)
            ? cell with
            {
                Text = DayZero.AddDays(days + 1).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            }
            : cell;
    }

    private Cell Plain(double number)
    {
        Cell cell = Cell.Of(number);
        if (unit is not null && number >= 0)
            return cell with { Text = $"{cell.Text} {unit}" };
        return label is { IsValid: true } && number is >= 0 and < 1e15 && double.IsInteger(number)
            ? cell with
            {
                Text = label.Format(number, CultureInfo.InvariantCulture).Trim(),
            }
            : cell;
    }

    [GeneratedRegex(
        """
            "[^"]*"|[\\_*].|\[[^\]]*\]
            """
    )]
    private static partial Regex Literal();

    [GeneratedRegex("general|standard|boolean")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"(?<=s)[.,]0+")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"\[(?:h+|m+|s+)\]", RegexOptions.IgnoreCase)]
    private static partial Regex Elapsed();

    [GeneratedRegex(@"^(?:[0#.,]+|General)\s*(\p{L}+)\.?\s*$")]
    private static partial Regex UnitAfter();

    [GeneratedRegex(@"^(?!EUR|USD|GBP|CHF)\p{L}+[-_/ ]?[0#]+$")]
    private static partial Regex Prefix();
}
