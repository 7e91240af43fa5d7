using System.Buffers;

namespace Punctual.Formats;

/// <summary>Gives tables that name no time zone the one that the offsets in their dates imply.</summary>
internal static class WrittenOffsets
{
    private static readonly SearchValues<char> OffsetMarks = SearchValues.Create("+-ZzTt");

    public static void SettleZone(Reading reading)
    {
        if (reading.Settings.TimeZone is not null)
            return;
        List<DateTimeOffset> moments = [.. InTables(reading).Where(HasOffset).Select(Moment)];

        // Only the tables tell of the plant's clocks. An option may be written in any offset.
        if (moments.Count == 0 && reading.Settings.Start is { } start && HasOffset(start))
            moments.Add(Moment(start));
        if (moments.Count == 0)
            return;

        TimeSpan[] offsets =
        [
            .. moments.CountBy(moment => moment.Offset).OrderBy(same => -same.Value).Select(same => same.Key),
        ];
        Zone zone = (offsets.Length > 1 ? Zone.Explaining(moments) : null) ?? Zone.Fixed(offsets[0]);
        reading.Settings.Add([new("timeZone", zone.Id)], (_, fault) => reading.Add(new(reading.Path, null, fault)));
        string written = Reading.List(offsets.Select(offset => Zone.Fixed(offset).Id));
        reading.Note(
            $"times are written in {written}, so the plant's clocks are taken to show {zone.Id}; --time-zone sets that"
        );
    }

    private static bool HasOffset(WrittenDate date) => date is { Offset: not null, IsPlaceholder: false };

    private static DateTimeOffset Moment(WrittenDate date) => new(date.Local, date.Offset!.Value);

    private static IEnumerable<WrittenDate> InTables(Reading reading)
    {
        foreach (Table table in reading.Tables)
        {
            foreach (Field field in table.Columns.Keys.Where(field => field.Content == Content.Moment))
            {
                foreach (Row row in table.Rows)
                {
                    string text = table.CellOf(row, field).Trimmed;
                    if (MayHaveOffset(text) && DateText.Readings(text, reading.Settings.Dates).Length > 0)
                    {
                        if (table.Date(row, field, text) is { } date)
                            yield return date;
                    }
                }
            }
        }
    }

    // Most cells have none, and are not worth parsing twice.
    private static bool MayHaveOffset(string text) =>
        text.IndexOf(':', StringComparison.Ordinal) is >= 0 and var colon
        && text.AsSpan(colon).ContainsAny(OffsetMarks);
}
