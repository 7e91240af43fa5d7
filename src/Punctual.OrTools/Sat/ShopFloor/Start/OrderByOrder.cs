namespace Punctual.OrTools.ShopFloor;

/// <summary>
/// A schedule for CP-SAT to start from, since it seldom finds a first one of a real shop in time. Jobs are loaded one
/// after another, most urgent first, into the gaps that the others leave.
/// </summary>
internal sealed class OrderByOrder(Problem problem, CancellationToken stopped)
{
    private const int MostRestarts = 200;
    private const int Bisections = 5;

    private readonly GapFinder gaps = new(problem, stopped);
    private readonly Dictionary<string, Material> materials = problem.Materials.ToDictionary(material => material.Id);
    private readonly Dictionary<string, long> ends = [];

    /// <summary>Rows for the jobs that fit. Only the checker can say whether they are a schedule.</summary>
    public ScheduledOperation[] Build()
    {
        var table = new Timetable();
        var waiting = new List<Job>();
        foreach (
            Job next in problem
                .Jobs.OrderBy(job => job.Deadline ?? long.MaxValue)
                .ThenBy(job => job.Due ?? long.MaxValue)
        )
        {
            // A job that waits for another, or for what another makes, gets its turn again after each that is loaded.
            waiting.Add(next);
            for (int k = waiting.Count - 1; k >= 0; k--)
            {
                if (Load(table, waiting[k]) is not { } loaded)
                {
                    if (ReferenceEquals(waiting[k], next))
                        break;
                    continue;
                }

                table = loaded;
                waiting.RemoveAt(k);
                k = waiting.Count;
            }
        }

        return [.. table.Rows.Values.OrderBy(row => row.Job, StringComparer.Ordinal).ThenBy(row => row.Index)];
    }

    // How much later an end must be to leave the forbidden periods that it lies in.
    private static long Postponement(long end, IReadOnlyList<Period> forbidden) =>
        forbidden
            .Where(period => period.Start <= end && end < period.End)
            .Select(period => period.End - end)
            .DefaultIfEmpty()
            .Max();

    private static long End(Timetable table, Job job) =>
        table.Rows[(job.Id, job.Operations.Count - 1)].End + job.Operations[^1].MinWait;

    // A job that would be early at a cost starts later, by bisection, as long as it is not late.
    private Timetable? Load(Timetable table, Job job)
    {
        if (job.After.Concat(job.Operations.SelectMany(step => step.After)).Any(id => !ends.ContainsKey(id)))
            return null;
        if (Load(table, job, job.Release) is not { } best)
            return null;

        long early = best.Rows[(job.Id, 0)].Start;
        long late = job is { Earliness: > 0, Due: { } due } && End(best, job) < due ? due : early;
        for (int round = 0; round < Bisections && early + 1 < late; round++)
        {
            long middle = early + ((late - early) / 2);
            if (Load(table, job, middle) is { } later && End(later, job) <= job.Due)
            {
                best = later;
                early = middle;
            }
            else
            {
                late = middle;
            }
        }

        ends[job.Id] = End(best, job);
        return best;
    }

    private Timetable? Load(Timetable table, Job job, long from)
    {
        long[] earliest =
        [
            .. job.Operations.Select(step => step.After.Select(id => ends[id]).Append(step.Release).Max()),
        ];
        earliest[0] = job.After.Select(id => ends[id]).Append(from).Append(earliest[0]).Append(0).Max();

        // The tables before each operation. One that must start later than it did sends the loading back to it.
        var tables = new Timetable[job.Operations.Count + 1];
        tables[0] = table;
        int index = 0;
        int restarts = 0;
        while (index < job.Operations.Count)
        {
            if (Place(tables[index], job, index, earliest[index]) is not { } slot || restarts > MostRestarts)
                return null;
            tables[index + 1] = slot.Table;
            if (Delay(slot, job, index) is (int late, long start))
            {
                earliest[late] = start;
                index = late;
                restarts++;
                continue;
            }

            index++;
        }

        return End(tables[^1], job) > job.Deadline ? null : tables[^1];
    }

    private static (int Index, long Start)? Delay(Slot slot, Job job, int index)
    {
        Operation operation = job.Operations[index];
        ScheduledOperation row = slot.Row;
        long later = Postponement(row.End, operation.ForbiddenEnds);
        if (index == job.Operations.Count - 1)
            later = Math.Max(later, Postponement(row.End + operation.MinWait, job.ForbiddenEnds));
        if (later > 0)
            return (index, row.Start + later);
        if (index == 0 || job.Operations[index - 1].MaxWait is not { } most)
            return null;
        ScheduledOperation previous = slot.Table.Rows[(job.Id, index - 1)];
        long excess = row.Start - previous.End - most;
        return excess > 0 ? (index - 1, previous.Start + excess) : null;
    }

    private Slot? Place(Timetable table, Job job, int index, long from)
    {
        Operation operation = job.Operations[index];
        if (index > 0)
            from = Math.Max(from, table.Rows[(job.Id, index - 1)].End + job.Operations[index - 1].MinWait);
        foreach (IGrouping<string, MaterialAmount> lines in operation.Uses.GroupBy(line => line.Material))
        {
            if (table.InStockFrom(materials[lines.Key], lines.Sum(line => line.Amount)) is not { } stocked)
                return null;
            from = Math.Max(from, stocked);
        }

        if (gaps.Earliest(table, job, index, from) is not { } slot || slot.Row.End > operation.Deadline)
            return null;
        table = slot.Table;
        foreach ((string material, decimal amount) in operation.Uses)
            table = table.Move(material, slot.Row.Start, -amount);
        foreach ((string material, decimal amount) in operation.Makes)
            table = table.Move(material, slot.Row.End, amount);
        return slot with { Table = table };
    }
}
