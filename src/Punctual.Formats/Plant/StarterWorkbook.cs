using System.Globalization;

namespace Punctual.Formats;

/// <summary>The tables of examples/furniture as a workbook to fill in, with their dates moved to next week.</summary>
internal static class StarterWorkbook
{
    private static readonly DateTime FirstMonday = new(2027, 5, 3);
    private static readonly string[] Tables = ["Orders", "Routings", "Machines", "Setups", "Calendar", "Downtime"];

    public static void Write(Stream stream, DateTime today)
    {
        TimeSpan shift = today.AddDays(7 - (((int)today.DayOfWeek + 6) % 7)) - FirstMonday;
        object? Value(Cell cell) =>
            cell.IsBlank ? null
            : decimal.TryParse(cell.Text, CultureInfo.InvariantCulture, out decimal number) ? number
            : DateText.Readings(cell.Text) is [var only] ? only.Date.Local + shift
            : cell.Text;
        Listing Read(string name)
        {
            List<Row> rows = Sheet.OfCsv(Resources.Text($"{name.ToLowerInvariant()}.csv"), name).Rows;
            return new(
                name,
                Array.ConvertAll(rows[0].Cells, cell => cell.Text),
                [.. rows.Skip(1).Select(row => Array.ConvertAll(row.Cells, Value))]
            );
        }

        static string? Preset(string key) => key == CalendarTables.SetupsInDowntimeKey ? "no" : null;
        object?[][] settings =
        [
            .. TableSettings
                .All.Where(setting => setting.Key != TableSettings.EncodingKey)
                .Select(setting =>
                    (object?[])[setting.Key, Preset(setting.Key), $"{setting.Description}; {setting.Values}"]
                ),
        ];
        WorkbookWriter.Write(
            stream,
            [.. Tables.Select(Read), new("Settings", ["Setting", "Value", "Meaning"], settings)]
        );
    }
}
