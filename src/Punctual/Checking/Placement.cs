namespace Punctual.Checking;

/// <summary>An operation with its row in a schedule.</summary>
internal sealed class Placement(Job job, ScheduledOperation row, WorkingTime hours, Alternative? way)
{
    public Job Job => job;

    public Operation Operation { get; } = job.Operations[row.Index];

    public ScheduledOperation Row => row;

    public long Start { get; } = row.Start;

    public long End { get; } = row.End;

    /// <summary>The ticks in which the row's machine and resources all work.</summary>
    public WorkingTime Hours => hours;

    /// <summary>The alternative that the row stands for, or null if none fits it.</summary>
    public Alternative? Way => way;

    public bool TakesTime { get; } = way is null ? row.End > row.Start : way.Duration > 0;

    /// <summary>Its needs, which the row's resources meet in order. There are none if no alternative fits.</summary>
    public IReadOnlyList<Need> Needs => way is null ? [] : Operation.NeedsOf(way);

    /// <summary>The same way and crew at other times.</summary>
    public Placement At(Period span) => new(job, row with { Start = span.Start, End = span.End }, hours, way);

    public override string ToString() => job.NameOf(row.Index);
}

/// <summary>A job with the placement of each of its operations that has a row.</summary>
internal sealed record PlacedJob(Job Job, Placement?[] Route)
{
    public bool IsRejected => Job.RejectionCost is not null && Array.TrueForAll(Route, placed => placed is null);

    public bool IsComplete => Array.TrueForAll(Route, placed => placed is not null);

    /// <summary>The end of a job whose past may be out of order.</summary>
    public long? StatedEnd { get; init; }

    public long? End => StatedEnd ?? checked(Route[^1]?.End + Job.Operations[^1].MinWait);

    public IEnumerable<Placement> Placements => Route.OfType<Placement>();
}

/// <summary>An amount of a resource that some work holds from its start to its end, working in these hours.</summary>
/// <param name="Owner">The operation, or the one that the setup is for.</param>
/// <param name="IsSetup">Whether it is the setup that holds the resource.</param>
/// <param name="Resource">The id of the resource.</param>
/// <param name="Amount">How much of it.</param>
/// <param name="Span">From the start of the work to its end.</param>
/// <param name="Hours">When it works and does not pause.</param>
internal sealed record Holding(
    Placement Owner,
    bool IsSetup,
    string Resource,
    int Amount,
    Period Span,
    WorkingTime Hours
)
{
    public override string ToString() => IsSetup ? $"the setup of {Owner}" : Owner.ToString();
}
