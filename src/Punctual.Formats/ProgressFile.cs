namespace Punctual.Formats;

/// <summary>Reads what the floor reports, for <see cref="ReplanOptions.Progress"/>.</summary>
public static class ProgressFile
{
    /// <summary>Reads a table of progress from a CSV file or a workbook.</summary>
    /// <param name="path">The file.</param>
    /// <param name="problem">
    /// The problem whose names and calendar it uses. If it is as it was read from tables, their times per unit give
    /// the time for the pieces that are left.
    /// </param>
    /// <param name="note">Told what the reader assumed.</param>
    /// <exception cref="FileException">The file is missing, wrong or ambiguous.</exception>
    public static IReadOnlyList<StepProgress> Read(string path, Problem problem, Action<string>? note = null) =>
        Read(path, problem, new ReadOptions { Note = note }, Sheets.Read(path, new() { Note = note }));

    /// <summary>
    /// The table of progress that stood among the tables of a problem which was read with
    /// <see cref="ReadOptions.AllowsProgress"/>, or null if none did.
    /// </summary>
    /// <exception cref="FileException">That table is wrong or ambiguous.</exception>
    public static IReadOnlyList<StepProgress>? Among(Problem problem, Action<string>? note = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return FloorOrigin.Of(problem) is { Sheets.Length: > 0 } origin
            ? ProgressTable.Read(origin.Sheets, origin.Path, problem, new() { Note = note })
            : null;
    }

    // Of a workbook, the sheets that are named so count, or else the one that fits best.
    internal static StepProgress[] Read(string path, Problem problem, ReadOptions options, List<Sheet> sheets)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Sheet[] filled = [.. sheets.Where(sheet => sheet.Rows.Exists(row => row.Filled > 0))];
        if (filled.Length == 0)
            throw new FileException(path, null, "the file is empty");
        Sheet[] named = Array.FindAll(filled, sheet => Role.Progress.IsNamedIn(sheet.Name));
        Sheet best = filled.MinBy(sheet => Headings.Bind(sheet, Role.Progress, null, new(path, new())).Missing.Length)!;
        return ProgressTable.Read(named.Length > 0 ? named : [best], path, problem, options);
    }
}
