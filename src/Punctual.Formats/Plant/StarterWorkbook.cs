using System.Globalization;

namespace Punctual.Formats;

/// <summary>The tables of examples/furniture as a workbook to fill in, with their dates moved to next week.</summary>
internal static class StarterWorkbook
{
    private static readonly DateTime FirstMonday = new(2027, 5, 3);
    private static readonly string[] Tables = ["Orders", "Routings", "Machines", "Setups", "Calendar", "Downtime"];

    // The example has none of these, so they stand empty.
    private static readonly Dictionary<string, string[]> MoreColumns = new()
    {
        ["Routings"] = ["Needs", "Max wait (h)", "Transfer quantity"],
        ["Machines"] = ["Setup needs", "Batch capacity"],
    };
    private static readonly Listing[] MoreTables =
    [
        new("Resources", ["Resource", "Kind", "Count", "Calendar", "Skills"], []),
        new("Materials", ["Material", "Date", "Quantity"], []),
        new("Bill of materials", ["Product", "Step", "Material", "Quantity per unit"], []),
    ];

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
            string[] headings =
            [
                .. rows[0].Cells.Select(cell => cell.Text),
                .. MoreColumns.GetValueOrDefault(name, []),
            ];
            return new(
                name,
                headings,
                [.. rows.Skip(1).Select(row => headings.Select((_, k) => Value(row[k])).ToArray())]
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
            [.. Tables.Select(Read), .. MoreTables, new("Settings", ["Setting", "Value", "Meaning"], settings)]
        );
    }
}
