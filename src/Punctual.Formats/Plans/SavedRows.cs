namespace Punctual.Formats;

/// <summary>
/// Gathers a saved plan's rows and its past, whatever the format, and matches its steps by their names.
/// </summary>
internal sealed class SavedRows(Problem problem)
{
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<string, int> strangers = [];
    private readonly Dictionary<(string, int), RowSource> sources = [];

    public List<ScheduledOperation> Rows { get; } = [];

    public List<PastStep> Started { get; } = [];

    public List<MachineState> Machines { get; } = [];

    public List<StepProgress> Reports { get; } = [];

    public Dictionary<(string, int), OffHours> OffHours { get; } = [];

    public Job? Job(string id) => jobs.GetValueOrDefault(id);

    /// <summary>The place of a step in today's route. One that the route lacks comes after those that it has.</summary>
    /// <param name="id">The job.</param>
    /// <param name="find">Picks the step's name from the route's, or gives another.</param>
    public (int Index, string Name) Find(string id, Func<string[], string> find)
    {
        Job? job = Job(id);
        int count = job?.Operations.Count ?? 0;
        string[] labels = [.. Enumerable.Range(0, count).Select(i => job!.LabelOf(i))];
        string name = find(labels);
        int index = Array.IndexOf(labels, name);
        return (index >= 0 ? index : count + (strangers[id] = strangers.GetValueOrDefault(id, -1) + 1), name);
    }

    /// <summary>Whether a job's steps have names of their own, and not only places.</summary>
    public bool HasNames(string id) => Job(id)?.Operations.Any(step => step.Step is not null) ?? true;

    public void Add(ScheduledOperation row, string? name, string? family)
    {
        Rows.Add(row);
        name = HasNames(row.Job) ? name : null;
        if (name is not null || family is not null)
            sources.TryAdd((row.Job, row.Index), new(name, family));
    }

    /// <param name="now">The time of the replan, if the plan is one.</param>
    /// <param name="claims">Its status, cost and bound.</param>
    public Schedule ToSchedule(long? now, Schedule? claims = null) =>
        new(Rows)
        {
            Status = claims?.Status ?? ScheduleStatus.Feasible,
            Cost = claims?.Cost,
            LowerBound = claims?.LowerBound,
            Past = now is { } time ? new(Math.Clamp(time, 0, ProblemValidator.MaxTime), Started, Machines) : null,
            SourceOf = row => sources.GetValueOrDefault((row.Job, row.Index)),
            OffHours = OffHours,
            Reports = Reports,
        };
}
