namespace Punctual.Formats;

/// <summary>
/// A quote at the start of a cell holds until the next one, over any number of lines. So a stray quote, or a ditto
/// mark, turns the rows after it into one remark, and the file is still valid CSV.
/// </summary>
internal static class CsvQuotes
{
    private const string Advice = "take the quote out, or write it twice within quotes";

    public static void Check(string text, Sheet sheet, Action<string>? note)
    {
        char delimiter = sheet.Delimiter!.Value;
        int line = 1;
        int counted = 0;
        int open = text.IndexOf('"', StringComparison.Ordinal);
        while (open >= 0)
        {
            int close = OpensCell(text, open, delimiter) ? Closing(text, open) : open;
            if (close < 0 || text.AsSpan(open..close).ContainsAny('\n', '\r'))
            {
                line += LineEnds(text.AsSpan(counted..open));
                counted = open;
                var row = new Row(line, []);
                if (close < 0)
                    throw sheet.Fault($"a quote opens here and is never closed; {Advice}", row);
                Judge(WholeLines(text, open, close), sheet, row, note);
            }

            open = text.IndexOf('"', close + 1);
        }
    }

    private static int LineEnds(ReadOnlySpan<char> text) => text.Count('\n') + text.Count('\r') - text.Count("\r\n");

    private static bool OpensCell(string text, int quote, char delimiter) =>
        text.AsSpan(0, quote).TrimEnd(' ') is not [.., var last] || last == delimiter || last is '\n' or '\r';

    private static int Closing(string text, int open)
    {
        int quote = text.IndexOf('"', open + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == '"')
            quote = text.IndexOf('"', quote + 2);
        return quote;
    }

    private static string[] WholeLines(string text, int open, int close)
    {
        int start = text.AsSpan(0, open).LastIndexOfAny('\n', '\r') + 1;
        int end = text.IndexOfAny(['\n', '\r'], close);
        return text[start..(end < 0 ? text.Length : end)].Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
    }

    // In a true cell of several lines, the row's delimiters are shared out between the first line and the last.
    private static void Judge(string[] lines, Sheet sheet, Row row, Action<string>? note)
    {
        char delimiter = sheet.Delimiter!.Value;
        int width = sheet.Rows.Take(30).Select(one => one.Cells.Length).DefaultIfEmpty().Max();
        int[] numbers =
        [
            .. lines[0].Split(delimiter).Index().Where(cell => IsNumber(cell.Item)).Select(cell => cell.Index),
        ];
        bool IsFull(string line) => line.AsSpan().Count(delimiter) >= Math.Max(2, width - 1);
        bool IsAlike(string line) =>
            line.Split(delimiter) is var cells && numbers.Any(k => k > 0 && k < cells.Length && IsNumber(cells[k]));

        string reason = $"a quote opens here and takes in the next {Reading.Counted(lines.Length - 1, "line")}";
        if (lines.Length < 2)
            return;
        if (lines.Skip(1).All(line => IsFull(line) && IsAlike(line)))
            throw sheet.Fault($"{reason}, which look like rows; {Advice}", row);
        bool mayHoldRows = lines[1..^1].Any(IsFull) || lines.Skip(1).Any(IsAlike) || lines.All(IsFull);
        if (mayHoldRows)
            note?.Invoke($"{sheet.Title}, row {row.Number}: {reason} as one cell; if they are rows, {Advice}");
    }

    private static bool IsNumber(string cell) => cell.AsSpan().Trim() is [>= '0' and <= '9', ..];
}
