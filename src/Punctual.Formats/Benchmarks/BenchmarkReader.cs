namespace Punctual.Formats;

/// <summary>Reads the text formats of the public benchmark sets, and tells them apart.</summary>
internal static class BenchmarkReader
{
    // Fits says whether a job's line may have this many numbers, given the number of machines.
    private static readonly Layout[] Layouts =
    [
        new("baptiste-jit", DueDateFormats.Baptiste, (count, machines) => count == 5 * machines),
        new(
            "beck-refalo",
            DueDateFormats.BeckRefalo,
            (count, machines) => count == (2 * machines) + 3,
            DueDateFormats.LooksLikeBeckRefalo
        ),
        new(
            "morton-pentico",
            DueDateFormats.MortonPentico,
            (count, machines) => count == (2 * machines) + 3,
            DueDateFormats.LooksLikeMortonPentico
        ),
        new("jobshop", MakespanFormats.Plain, (count, _) => count % 2 == 0),
    ];

    public static IEnumerable<string> Formats =>
        [
            .. Layouts.Select(layout => layout.Name),
            "jobshop-formats",
            "jobshop-large",
            "flexible",
            "cicirello-wtsds",
            "orlib-wt",
            "orlib-common-due-date",
            "psplib",
            .. MascLibReader.Formats,
        ];

    public static Problem Read(string text, string file, ReadOptions options)
    {
        if (options.Format?.StartsWith("masclib", StringComparison.Ordinal) ?? MascLibReader.Fits(text))
            return MascLibReader.Read(text, file, options);

        TextLine[] lines = TextLine.Split(text, file);
        if (lines.Length == 0)
            throw new FileException(file, null, "the file holds nothing but comments");
        if (options.Format is null ? PsplibReader.Fits(lines, file) : options.Format == "psplib")
            return PsplibReader.Read(text, file, options.Instance);
        if (options.Format?.StartsWith("jobshop", StringComparison.Ordinal) ?? MakespanFormats.IsCollection(lines))
            return MakespanFormats.Read(lines, file, options.Instance);
        bool Is(string format, bool seems) => options.Format is null ? seems : options.Format == format;
        if (Is("orlib-wt", OneMachineFormats.IsWeightedTardiness(lines, file)))
            return OneMachineFormats.WeightedTardiness(lines, file, options);
        if (Is("orlib-common-due-date", OneMachineFormats.IsCommonDueDate(lines)))
            return OneMachineFormats.CommonDueDate(lines, file, options.Instance);

        Instances.RequireSingle(file, options.Instance);
        if (Is("cicirello-wtsds", OneMachineFormats.IsCicirello(lines)))
            return OneMachineFormats.Cicirello(lines);
        if (Is("flexible", lines[0] is { Count: 3, IsNumbers: true } || InputFile.HasExtension(file, ".fjs")))
            return MakespanFormats.Flexible(new(lines, hasAverage: true));
        if (options.Format is not null)
            return Array.Find(Layouts, layout => layout.Name == options.Format)!.Read(new(lines));
        return lines[0] is { Count: 2, IsNumbers: true } ? Detect(new(lines), file) : throw Unknown(lines[0]);
    }

    // The candidates are the layouts that most lines fit. Of those that read the whole file, one must be left.
    private static Problem Detect(JobTable table, string file)
    {
        int usual = table.Rows.CountBy(row => row.Count).MaxBy(entry => entry.Value).Key;
        var readings = new List<(Layout Layout, Problem Problem)>();
        FileException? fault = null;
        foreach (Layout layout in Layouts.Where(layout => layout.Fits(usual, table.MachineCount)))
        {
            try
            {
                readings.Add((layout, layout.Read(table)));
            }
            catch (FileException refusal)
            {
                // Only Morton and Pentico pad their routes.
                bool padded = layout.Name == "morton-pentico" && table.Rows.Any(row => row.Words.Contains("-1"));
                fault =
                    fault is null || padded
                        ? new(file, refusal.Place, $"{refusal.Reason} (read as {layout.Name})")
                        : fault;
            }
        }

        if (readings.Count == 0)
            throw fault ?? Unknown(table.Rows[0]);
        var likely = readings.FindAll(reading =>
            readings.Count == 1 || (table.MachineCount > 1 && reading.Layout.IsTypical?.Invoke(reading.Problem) == true)
        );
        return likely.Count == 1
            ? likely[0].Problem
            : throw new FileException(
                file,
                null,
                $"the file reads as {string.Join(" and as ", readings.Select(reading => reading.Layout.Name))}; "
                    + "say which with --format"
            );
    }

    private static FileException Unknown(TextLine line) =>
        line.Fault(
            $"this fits none of the formats {string.Join(", ", ProblemFile.Formats)}; "
                + "name one with --format to see what it lacks"
        );

    private sealed record Layout(
        string Name,
        Func<JobTable, Problem> Read,
        Func<int, int, bool> Fits,
        Predicate<Problem>? IsTypical = null
    );
}
