namespace Punctual.Planning;

/// <summary>A row whose step the problem no longer has.</summary>
internal sealed record GoneStep(ScheduledOperation Row, RowSource? Source, PastStep? Past);

/// <summary>
/// An earlier plan in the terms of today's problem. Steps are matched by their names. Without names they go by their
/// places, or by their machines and lengths if the route has changed.
/// </summary>
internal sealed class EarlierPlan
{
    private readonly Dictionary<(string, int), (ScheduledOperation Row, PastStep? Past, OffHours? Dates)> steps = [];
    private readonly WorkingTimes times;

    public EarlierPlan(Problem problem, Schedule schedule, ReplanNotes notes)
    {
        times = new(problem);
        Past = schedule.Past;
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        var reports = schedule.Reports.ToLookup(report => (report.Job, report.Index));
        foreach (IGrouping<string, ScheduledOperation> group in schedule.Operations.GroupBy(row => row.Job))
        {
            ScheduledOperation[] rows = [.. group.DistinctBy(row => row.Index).OrderBy(row => row.Index)];
            RowSource?[] sources = Array.ConvertAll(rows, row => schedule.SourceOf(row));
            int[] places = jobs.TryGetValue(group.Key, out Job? job)
                ? Places(job, rows, sources, notes)
                : Array.ConvertAll(rows, _ => -1);
            foreach ((ScheduledOperation row, RowSource? source, int place) in rows.Zip(sources, places))
            {
                PastStep? past = Past?.Find(row.Job, row.Index);
                OffHours? dates = schedule.OffHours.GetValueOrDefault((row.Job, row.Index));
                PastStep? moved = past is null ? null : past with { Row = past.Row with { Index = place } };
                if (place < 0 || !steps.TryAdd((row.Job, place), (row with { Index = place }, moved, dates)))
                    Gone.Add(new(row, source, past));
                else
                    Reports.AddRange(reports[(row.Job, row.Index)].Select(report => report with { Index = place }));
            }
        }
    }

    public Past? Past { get; }

    public List<GoneStep> Gone { get; } = [];

    /// <summary>The actual times that were written into it.</summary>
    public List<StepProgress> Reports { get; } = [];

    public IEnumerable<ScheduledOperation> Rows => steps.Values.Select(step => step.Row);

    public ScheduledOperation? Row(string job, int index) => steps.GetValueOrDefault((job, index)).Row;

    /// <summary>How far the step had come when the plan was made.</summary>
    public PastStep? Saved(string job, int index) => steps.GetValueOrDefault((job, index)).Past;

    public OffHours? Dates(string job, int index) => steps.GetValueOrDefault((job, index)).Dates;

    private int[] Places(Job job, ScheduledOperation[] rows, RowSource?[] sources, ReplanNotes notes)
    {
        int count = job.Operations.Count;
        bool hasNames = job.Operations.Any(step => step.Step is not null);
        if (Array.Exists(sources, source => source?.Step is not null))
        {
            string[] labels = [.. Enumerable.Range(0, count).Select(job.LabelOf)];
            string Label(int k) => sources[k]?.Step ?? FormattableString.Invariant($"{rows[k].Index + 1L}");
            return [.. rows.Select((_, k) => Array.IndexOf(labels, Label(k)))];
        }

        int[] same = Array.ConvertAll(rows, row => row.Index < count ? row.Index : -1);
        bool isWhole = rows[0].Index == 0 && rows[^1].Index == rows.Length - 1;
        if (!isWhole || rows.Length == count || (rows.Length < count && !hasNames))
            return same;
        notes.Add(
            "the earlier plan does not name the steps of changed routes, so they go by machine and length",
            $"{job.Id}"
        );
        return Align(job, rows);
    }

    // The matching in order that agrees best.
    private int[] Align(Job job, ScheduledOperation[] rows)
    {
        int Score(int k, int i)
        {
            ScheduledOperation row = rows[k];
            long work = times.Of(row.Machine, row.Resources).Between(row.Start, row.End);
            Alternative[] ways = [.. job.Operations[i].Alternatives.Where(way => way.Machine == row.Machine)];
            return 1
                + (ways.Length > 0 ? 4 : 0)
                + (Array.Exists(ways, way => way.Duration == work) ? 3 : 0)
                + (k == i ? 1 : 0);
        }

        int width = job.Operations.Count + 1;
        var best = new int[(rows.Length + 1) * width];
        for (int k = rows.Length - 1; k >= 0; k--)
        {
            for (int i = width - 2; i >= 0; i--)
            {
                int cell = (k * width) + i;
                best[cell] = Math.Max(
                    Score(k, i) + best[cell + width + 1],
                    Math.Max(best[cell + 1], best[cell + width])
                );
            }
        }

        var places = new int[rows.Length];
        int next = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            bool Pairs(int i) => best[(k * width) + next] == Score(k, i) + best[((k + 1) * width) + i + 1];
            places[k] = Enumerable.Range(next, width - 1 - next).FirstOrDefault(Pairs, -1);
            next = Math.Max(next, places[k] + 1);
        }

        return places;
    }
}
