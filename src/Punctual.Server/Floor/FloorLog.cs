namespace Punctual.Server;

/// <summary>What a report says of a step.</summary>
internal enum FloorEvent
{
    Running,
    Paused,
    Done,

    /// <summary>Takes the step's last report back.</summary>
    Undo,
}

/// <summary>All that the floor has said of one step.</summary>
/// <param name="Job">Its order.</param>
/// <param name="Step">Its name in the route.</param>
/// <param name="Reports">Those that were not taken back, oldest first.</param>
/// <param name="First">The number of its first report.</param>
/// <param name="Last">The number of its newest.</param>
internal sealed record StepLog(string Job, string Step, ReportRecord[] Reports, int First, int Last);

/// <summary>A plant's reports from the floor. They belong to no scenario, as what happened holds for all.</summary>
internal sealed class FloorLog(Database database)
{
    public static Task<int?> Newest(Store store, string plant) =>
        store.Reports.Where(report => report.PlantId == plant).MaxAsync(report => (int?)report.Number);

    /// <summary>The steps that have a report after this one.</summary>
    public async Task<StepLog[]> Since(string plant, int number)
    {
        await using Store store = database.NewStore();
        IQueryable<ReportRecord> all = store.Reports.Where(report => report.PlantId == plant);
        IQueryable<string> jobs = all.Where(report => report.Number > number).Select(report => report.Job);
        List<ReportRecord> reports = await all.Where(report => jobs.Contains(report.Job))
            .OrderBy(report => report.Number)
            .ToListAsync();
        return [.. reports.GroupBy(report => (report.Job, report.Step)).Select(Fold).Where(log => log.Last > number)];
    }

    /// <summary>Oldest first.</summary>
    public async Task<ReportRecord[]> After(string plant, int number, int count)
    {
        await using Store store = database.NewStore();
        return await store
            .Reports.Where(report => report.PlantId == plant && report.Number > number)
            .OrderBy(report => report.Number)
            .Take(count)
            .ToArrayAsync();
    }

    /// <summary>Stores the report that is made for the next number. If another takes that, it is made again.</summary>
    public async Task<ReportRecord> Add(string plant, Func<int, Task<ReportRecord>> make)
    {
        while (true)
        {
            await using Store store = database.NewStore();
            ReportRecord report = await make((await Newest(store, plant) ?? 0) + 1);
            store.Add(report);
            try
            {
                await store.SaveChangesAsync();
                return report;
            }
            catch (DbUpdateException clash) when (Database.IsDuplicate(clash))
            {
                // The other report may be of the same step.
            }
        }
    }

    private static StepLog Fold(IGrouping<(string Job, string Step), ReportRecord> reports)
    {
        var standing = new Stack<ReportRecord>();
        foreach (ReportRecord report in reports)
        {
            if (report.Status == FloorEvent.Undo)
                standing.TryPop(out _);
            else
                standing.Push(report);
        }

        return new(
            reports.Key.Job,
            reports.Key.Step,
            [.. standing.Reverse()],
            reports.First().Number,
            reports.Last().Number
        );
    }
}
