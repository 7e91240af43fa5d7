using System.Collections.Immutable;

namespace Punctual;

/// <summary>What is known about a problem after a search.</summary>
public enum ScheduleStatus
{
    /// <summary>No schedule was found, and none was ruled out.</summary>
    Unknown,

    /// <summary>The schedule is valid. A cheaper one may exist.</summary>
    Feasible,

    /// <summary>The schedule is valid, and it is proved that none is cheaper.</summary>
    Optimal,

    /// <summary>It is proved that no schedule keeps every rule.</summary>
    Infeasible,
}

/// <summary>
/// Where and when one operation runs. It holds the machine from <paramref name="Start"/> up to, but not including,
/// <paramref name="End"/>.
/// </summary>
/// <param name="Job">The id of its job.</param>
/// <param name="Index">Its place in the job's route, from 0.</param>
/// <param name="Machine">The id of the machine, or <see cref="Punctual.Machine.None"/>.</param>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
public sealed record ScheduledOperation(string Job, int Index, string Machine, long Start, long End)
{
    /// <summary>Whether a <see cref="Replan"/> must leave it where it is.</summary>
    public bool IsPinned { get; init; }

    /// <summary>The id of the resource that meets each need: the operation's, and then its alternative's.</summary>
    public IReadOnlyList<string> Resources
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    /// <summary>When the setup before it starts. A setup that has needs must say; in a batch, on one row.</summary>
    public long? SetupStart { get; init; }

    /// <summary>The id of the resource that meets each of the <see cref="Machine.SetupNeeds"/>.</summary>
    public IReadOnlyList<string> SetupResources
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    /// <summary>False for outside work and other tasks that take no machine.</summary>
    public bool HasMachine => Machine != Punctual.Machine.None;
}

/// <summary>
/// Times for a problem's operations, and what is claimed about them. It is immutable; <see cref="Checker"/> tests the
/// claims.
/// </summary>
public sealed class Schedule
{
    /// <summary>Creates a schedule. The list is copied.</summary>
    public Schedule(IEnumerable<ScheduledOperation> operations)
    {
        ArgumentNullException.ThrowIfNull(operations);
        Operations = operations.ToImmutableArray();
    }

    /// <summary>One row per operation; none when the status is unknown or infeasible.</summary>
    public IReadOnlyList<ScheduledOperation> Operations { get; }

    /// <summary>What the search established.</summary>
    public ScheduleStatus Status { get; init; } = ScheduleStatus.Feasible;

    /// <summary>The exact cost, when there are times to price.</summary>
    public decimal? Cost { get; init; }

    /// <summary>A proved cost that no valid schedule is below.</summary>
    public decimal? LowerBound { get; init; }

    /// <summary>For a replan: what had happened when it was made. Those rows are facts, and break no rule.</summary>
    public Past? Past { get; init; }

    /// <summary>What each row was known as where the schedule was made or saved.</summary>
    internal Func<ScheduledOperation, RowSource?> SourceOf { get; init; } = _ => null;

    /// <summary>By job and place: the rows that were read with a date at which the plant is closed.</summary>
    internal IReadOnlyDictionary<(string Job, int Index), OffHours> OffHours { get; init; } =
        ImmutableDictionary<(string, int), OffHours>.Empty;

    /// <summary>The actual times and states that were written into the saved plan afterwards.</summary>
    internal IReadOnlyList<StepProgress> Reports { get; init; } = [];
}
