namespace Punctual.Formats;

/// <summary>
/// Reads and writes schedules. The file's extension gives the format: <c>.json</c>, <c>.csv</c>, <c>.xlsx</c> or
/// <c>.html</c>.
/// </summary>
public static class ScheduleFile
{
    /// <summary>
    /// Reads a schedule of <paramref name="problem"/>. It is not checked; that is for <see cref="Checker"/>.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="problem">The problem whose names and calendar it uses.</param>
    /// <param name="note">Told what the reader assumed.</param>
    /// <exception cref="FileException">The file is missing or is no schedule.</exception>
    public static Schedule Read(string path, Problem problem, Action<string>? note = null) =>
        Open(path, new() { Note = note })(problem);

    /// <summary>
    /// Writes a schedule of <paramref name="problem"/>. An existing file is replaced whole, or not at all.
    /// </summary>
    /// <exception cref="FileException">The file cannot be written, or has an unknown extension.</exception>
    public static void Write(string path, Problem problem, Schedule schedule) => Write(path, problem, schedule, new());

    /// <inheritdoc cref="Write(string, Problem, Schedule)"/>
    public static void Write(string path, Problem problem, Schedule schedule, PlanDetails details)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);
        ArgumentNullException.ThrowIfNull(details);
        Write(path, new Plan(problem, schedule, details));
    }

    /// <summary>Reads the file once. What its dates mean in ticks depends on the problem.</summary>
    internal static Func<Problem, Schedule> Open(string path, ReadOptions options) =>
        Open(InputFile.ReadBytes(path), path, options);

    internal static Func<Problem, Schedule> Open(byte[] bytes, string path, ReadOptions options)
    {
        string? text = Workbook.Fits(bytes)
            ? null
            : InputFile.Decode(bytes, path, options.Note, Sheets.CodePage(options, null));
        List<Sheet>? sheets =
            text is null ? Workbook.Read(bytes, path)
            : Sheets.HasTableExtension(path)
            || (InputFile.HasExtension(path, ".txt") && text.AsSpan().TrimStart() is not ['{' or '<', ..])
                ? [Sheet.OfCsv(text, path, options.Note)]
            : null;
        return problem =>
        {
            ArgumentNullException.ThrowIfNull(problem);
            return sheets is not null
                ? PlanTable.Read(sheets, path, problem, options)
                : ScheduleJson.Read(
                    text.AsSpan().TrimStart().StartsWith('<') ? HtmlReport.ScheduleIn(text!, path) : text!,
                    path,
                    problem
                );
        };
    }

    internal static void Write(string path, Plan plan)
    {
        CheckWritable(path);
        Write(
            path,
            Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".CSV" => stream => PlanCsv.Write(stream, plan.Rows(), plan.Units),
                ".XLSX" => stream => PlanWorkbook.Write(stream, plan),
                ".HTML" => stream => HtmlReport.Write(stream, plan),
                _ => stream => ScheduleJson.Write(stream, plan),
            }
        );
    }

    internal static void Write(string path, Action<Stream> write)
    {
        try
        {
            OutputFile.Replace(path, write);
        }
        catch (OverflowException fault)
        {
            throw new FileException(path, null, $"cannot be written: {fault.Message}");
        }
    }

    internal static void CheckWritable(string path) =>
        OutputFile.Check(path, "a schedule", ".json", ".csv", ".xlsx", ".html");
}
