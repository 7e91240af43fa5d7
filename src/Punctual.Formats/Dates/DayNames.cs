using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>Weekdays and months in English, German, French, Spanish, Italian and Dutch.</summary>
internal static partial class DayNames
{
    private static readonly string[][] Months = Split(
        "january januar janvier enero gennaio januari janner",
        "february februar fevrier febrero febbraio februari",
        "march marz mrz mars marzo maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio mei",
        "june juni juin junio giugno",
        "july juli juillet julio luglio",
        "august aout agosto augustus",
        "september septembre septiembre settembre",
        "october oktober octobre octubre ottobre",
        "november novembre noviembre",
        "december dezember decembre diciembre dicembre"
    );

    private static readonly string[][] Weekdays = Split(
        "sunday sonntag dimanche domingo domenica zondag",
        "monday montag lundi lunes lunedi maandag",
        "tuesday dienstag mardi martes martedi dinsdag",
        "wednesday weds mittwoch mercredi miercoles mercoledi woensdag",
        "thursday donnerstag jeudi jueves giovedi donderdag",
        "friday freitag vendredi viernes venerdi vrijdag",
        "saturday samstag sonnabend samedi sabado sabato zaterdag"
    );

    // The English and German ones.
    private static readonly string[][] ShortWeekdays = Split("su so", "mo", "tu di", "we mi", "th do", "fr", "sa");

    /// <summary>From 1, or 0 if the plain word is none.</summary>
    public static int Month(string word) => 1 + Find(Months, word);

    /// <summary>From 0 for Sunday, or -1 if the plain word is none.</summary>
    public static int Weekday(string word) =>
        word.Trim('.', ' ') switch
        {
            [>= '1' and <= '7' and var digit] => (digit - '0') % 7,
            { Length: 2 } letters => Array.FindIndex(ShortWeekdays, names => names.Contains(letters)),
            var name => Find(Weekdays, name),
        };

    /// <summary>Such as Mon, Mon-Thu, "Mon, Wed", 1-5 or daily. Null if it is not that.</summary>
    public static DayOfWeek[]? DaysOfWeek(string text)
    {
        text = Header.Plain(text) switch
        {
            "weekdays" or "weekday" or "workdays" or "working days" or "werktags" => "mon-fri",
            "weekend" or "weekends" => "sat-sun",
            "daily" or "all" or "every day" or "all days" or "taglich" => "mon-sun",
            var other => other,
        };
        int[][] spans =
        [
            .. ListMark()
                .Split(RangeMark().Replace(text, "-"))
                .Where(part => part.Length > 0)
                .Select(part => Array.ConvertAll(part.Split('-'), Weekday)),
        ];
        if (spans.Length == 0 || Array.Exists(spans, span => span.Length > 2 || span.Contains(-1)))
            return null;
        return
        [
            .. spans
                .SelectMany(span => Enumerable.Range(span[0], 1 + ((span[^1] - span[0] + 7) % 7)))
                .Select(day => (DayOfWeek)(day % 7))
                .Distinct(),
        ];
    }

    private static string[][] Split(params string[] names) => Array.ConvertAll(names, one => one.Split(' '));

    private static int Find(string[][] names, string word)
    {
        bool Fits(string[] spellings) => spellings.Any(name => name.StartsWith(word, StringComparison.Ordinal));
        return word.Length >= 3 && names.Count(Fits) == 1 ? Array.FindIndex(names, Fits) : -1;
    }

    [GeneratedRegex(@"\s*(?:[-–—]|\.\.|\b(?:to|through|bis|a|au|t/m)\b)\s*")]
    private static partial Regex RangeMark();

    [GeneratedRegex(@"\s*[,;/&+]\s*|\s+(?:and|und|et)\s+|\s+")]
    private static partial Regex ListMark();
}
