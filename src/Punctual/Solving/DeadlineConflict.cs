namespace Punctual;

/// <summary>A hard limit on the end of one operation. A job's deadline is that of its last operation.</summary>
/// <param name="Job">The id of the job.</param>
/// <param name="Index">The operation's place in the route, from 0.</param>
/// <param name="Time">Its latest end.</param>
public sealed record Deadline(string Job, int Index, long Time);

/// <summary>
/// A small part of an infeasible problem that is infeasible on its own. To get a schedule, something here must give.
/// </summary>
public sealed class DeadlineConflict
{
    internal DeadlineConflict(
        IReadOnlyList<string> jobs,
        IReadOnlyList<Deadline> deadlines,
        IReadOnlyList<string> machines
    )
    {
        Jobs = jobs;
        Deadlines = deadlines;
        Machines = machines;
    }

    /// <summary>The ids of the jobs that cannot all be on time, even with the shop to themselves.</summary>
    public IReadOnlyList<string> Jobs { get; }

    /// <summary>Their deadlines that cannot all be met.</summary>
    public IReadOnlyList<Deadline> Deadlines { get; }

    /// <summary>
    /// The ids of the machines that they compete for. There are none when one job's own route takes too long.
    /// </summary>
    public IReadOnlyList<string> Machines { get; }
}
