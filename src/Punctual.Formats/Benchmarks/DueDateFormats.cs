namespace Punctual.Formats;

/// <summary>The benchmark files that have due dates.</summary>
internal static class DueDateFormats
{
    public static Problem Baptiste(JobTable table) =>
        table.Read(
            (id, line) =>
            {
                line.RequireCount(
                    5 * table.MachineCount,
                    "machine, duration, due, earliness and tardiness for each machine"
                );
                return new(
                    id,
                    Enumerable
                        .Range(0, table.MachineCount)
                        .Select(i =>
                            table.Operation(line, 5 * i) with
                            {
                                Due = line.Whole((5 * i) + 2, "a due date"),
                                Earliness = line.Decimal((5 * i) + 3, "an earliness rate"),
                                Tardiness = line.Decimal((5 * i) + 4, "a tardiness rate"),
                            }
                        )
                );
            }
        );

    public static Problem BeckRefalo(JobTable table) =>
        table.Read(
            (id, line) =>
            {
                line.RequireCount(
                    (2 * table.MachineCount) + 3,
                    "machine and duration for each machine, then due, earliness and tardiness"
                );
                return new(id, Enumerable.Range(0, table.MachineCount).Select(i => table.Operation(line, 2 * i)))
                {
                    Due = line.Whole(line.Count - 3, "the due date"),
                    Earliness = line.Decimal(line.Count - 2, "the earliness rate"),
                    Tardiness = line.Decimal(line.Count - 1, "the tardiness rate"),
                };
            }
        );

    public static Problem MortonPentico(JobTable table) =>
        table.Read(
            (id, line) =>
            {
                line.RequireCount(
                    (2 * table.MachineCount) + 3,
                    "the route, padded with -1 -1, then due, release and weight"
                );
                decimal weight = line.Decimal(line.Count - 1, "the weight");
                return new(id, table.Route(line, table.MachineCount))
                {
                    Due = line.Whole(line.Count - 3, "the due date"),
                    Release = line.Whole(line.Count - 2, "the release"),
                    Earliness = weight,
                    Tardiness = weight,
                };
            },
            strayNumber: true
        );

    /// <summary>
    /// Beck and Refalo's lines are as long as Morton and Pentico's. Theirs visit each machine once, with whole rates
    /// from 1 to 20.
    /// </summary>
    public static bool LooksLikeBeckRefalo(Problem problem) =>
        problem.Jobs.All(job =>
            job is { Earliness: >= 1 and <= 20, Tardiness: >= 1 and <= 20 }
            && job.Tardiness.Scale == 0
            && job.Operations.DistinctBy(operation => operation.Machine).Count() == problem.Machines.Count
        );

    /// <summary>Morton and Pentico's weights are written with six decimal places.</summary>
    public static bool LooksLikeMortonPentico(Problem problem) => problem.Jobs.All(job => job.Tardiness.Scale == 6);
}
