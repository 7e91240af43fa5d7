namespace Punctual.Formats;

/// <summary>
/// The classic job shop in its three layouts: one job a line, the OR-Library's collection, and Taillard's two matrices;
/// and the flexible one.
/// </summary>
internal static class MakespanFormats
{
    private static readonly Objective Makespan = new() { Makespan = 1 };

    public static bool IsCollection(TextLine[] lines) => Array.Exists(lines, line => IsTitle(line) || IsTimes(line));

    public static Problem Read(TextLine[] lines, string file, string? instance)
    {
        if (Array.Exists(lines, IsTimes))
            return Taillard(lines, file, instance);
        if (Array.Exists(lines, IsTitle))
            return Plain(new(Listed(lines, file, instance)));
        Instances.RequireSingle(file, instance);
        return Plain(new(lines));
    }

    public static Problem Plain(JobTable table) =>
        table.Read(
            (id, line) =>
            {
                // Routes may differ in length, so a cut shows only where all the others are alike.
                bool isCut =
                    line.IsUnfinished
                    && table.Rows.Length > 2
                    && line.Count < 2 * table.MachineCount
                    && table.Rows.All(other => other == line || other.Count == 2 * table.MachineCount);
                if (line.Count % 2 == 1 || isCut)
                    line.RequireCount(isCut ? 2 * table.MachineCount : line.Count + 1, "pairs of machine and duration");
                return new(id, table.Route(line, line.Count / 2));
            },
            Makespan
        );

    /// <summary>The number of operations, and for each a count and that many pairs of machine and duration.</summary>
    public static Problem Flexible(JobTable table) =>
        table.Read(
            (id, line) =>
            {
                int next = 0;
                int Take(string what)
                {
                    if (next == line.Count)
                    {
                        throw line.Fault(
                            $"the line ends before {what}" + (line.IsUnfinished ? "; is the file cut off?" : "")
                        );
                    }

                    return next++;
                }

                IEnumerable<int> Count(string what) =>
                    Enumerable.Range(0, line.Between(Take(what), what, 1, JobTable.MaxCount));
                Alternative Way() =>
                    new(
                        JobTable.MachineName(line.Between(Take("a machine"), "a machine", 1, table.MachineCount)),
                        line.Whole(Take("a duration"), "a duration")
                    );
                var job = new Job(
                    id,
                    Count("the number of operations")
                        .Select(_ => new Operation(Count("a number of machines").Select(_ => Way())))
                );
                line.RequireCount(next, "the operations that the line announces");
                return job;
            },
            Makespan,
            firstMachine: 1
        );

    private static bool IsTitle(TextLine line) => line.Count == 2 && line.StartsWith("instance");

    private static bool IsTimes(TextLine line) => line.Count == 1 && line.StartsWith("times");

    private static int[] Where(TextLine[] lines, Func<TextLine, bool> test) =>
        [.. Enumerable.Range(0, lines.Length).Where(i => test(lines[i]))];

    // A title, a rule and a description, then the plain layout up to the next rule.
    private static TextLine[] Listed(TextLine[] lines, string file, string? instance)
    {
        int[] titles = Where(lines, IsTitle);
        int title = titles[Instances.Pick(file, [.. titles.Select(i => lines[i].Words[1])], instance)];
        TextLine[] body =
        [
            .. lines
                .Skip(title + 1)
                .TakeWhile(line => !IsTitle(line))
                .SkipWhile(line => !line.IsNumbers)
                .TakeWhile(line => !line.Words[0].StartsWith("++", StringComparison.Ordinal)),
        ];
        return body.Length > 0 ? body : throw lines[title].Fault("no numbers follow this title; is the file cut off?");
    }

    private static Problem Taillard(TextLine[] lines, string file, string? instance)
    {
        int[] starts = Where(lines, IsTimes);
        int start = starts[Instances.Pick(file, [.. starts.Select((_, i) => $"{i + 1}")], instance)];
        if (start == 0 || lines[start - 1].Count < 2)
            throw lines[start].Fault("the numbers of jobs and machines must come before 'Times'");

        int jobCount = lines[start - 1].Between(0, "the number of jobs", 1, JobTable.MaxCount);
        int machineCount = lines[start - 1].Between(1, "the number of machines", 1, JobTable.MaxCount);
        int middle = start + jobCount + 1,
            end = middle + jobCount + 1;
        if (middle < lines.Length && !lines[middle].StartsWith("machines"))
            throw lines[middle].Fault($"expected 'Machines' after {jobCount} lines of times");
        if (end > lines.Length)
            throw lines[^1].Fault($"the file ends within the two matrices of {jobCount} lines each; is it cut off?");
        if (
            end < lines.Length
            && lines[end].IsNumbers
            && lines.ElementAtOrDefault(end + 1) is var next
            && (next is null || !IsTimes(next))
        )
        {
            throw lines[end].Fault($"more than {jobCount} lines follow 'Machines'");
        }

        Job ReadJob(int j)
        {
            (TextLine times, TextLine machines) = (lines[start + 1 + j], lines[middle + 1 + j]);
            times.RequireCount(machineCount, "one duration for each machine");
            machines.RequireCount(machineCount, "the machines in route order");
            return new(
                JobTable.JobName(j),
                Enumerable
                    .Range(0, machineCount)
                    .Select(i => new Operation(
                        JobTable.MachineName(machines.Between(i, "a machine", 1, machineCount)),
                        times.Whole(i, "a duration")
                    ))
            );
        }

        return JobTable.Build(
            Enumerable.Range(1, machineCount),
            [.. Enumerable.Range(0, jobCount).Select(ReadJob)],
            Makespan,
            lines[(start + 1)..]
        );
    }
}
