namespace Punctual.Formats;

/// <summary>How much a plan asks of a machine, a person or a tool.</summary>
public sealed class WorkLoad
{
    internal WorkLoad(string id, decimal work, decimal? share)
    {
        Id = id;
        Work = work;
        Share = share;
    }

    /// <summary>The id of the machine or the resource.</summary>
    public string Id { get; }

    /// <summary>Its work and setups, in hours or without a calendar in units of time.</summary>
    public decimal Work { get; }

    /// <summary>
    /// That as a share of all that it could do from the plan's first start to its last end, if that is known.
    /// </summary>
    public decimal? Share { get; }
}

/// <summary>The figures of one of the two plans of a <see cref="PlanComparison"/>.</summary>
public sealed class PlanSide
{
    internal PlanSide(Plan plan)
    {
        Plan = plan;
        LateJobs = [.. plan.Report.Jobs.Where(job => job.Lateness > 0).Select(job => job.Job)];
        Machines = [.. plan.Problem.Machines.Select(plan.LoadOf)];
        Resources = [.. plan.ResourceUses.Select(plan.LoadOf)];
    }

    /// <summary>Its problem.</summary>
    public Problem Problem => Plan.Problem;

    /// <summary>Its rows.</summary>
    public Schedule Schedule => Plan.Schedule;

    /// <summary>Its cost, each job's end, and any rule that it breaks.</summary>
    public CheckReport Report => Plan.Report;

    /// <summary>The ids of the jobs that end after their due dates.</summary>
    public IReadOnlyList<string> LateJobs { get; }

    /// <summary>Each machine's load.</summary>
    public IReadOnlyList<WorkLoad> Machines { get; }

    /// <summary>The load of each person and tool.</summary>
    public IReadOnlyList<WorkLoad> Resources { get; }

    internal Plan Plan { get; }

    /// <summary>
    /// A tick as a time that another problem shares: an instant, or without a calendar units of time.
    /// </summary>
    internal decimal TimeOf(long tick, bool isEnd) =>
        Plan.Units.Clock is { } clock ? clock.Instant(tick, isEnd) : Plan.Units.Length(tick);
}
