namespace Punctual;

/// <summary>A hard limit on the end of one operation. A job's deadline is that of its last operation.</summary>
/// <param name="Job">The id of the job.</param>
/// <param name="Index">The operation's place in the route, from 0.</param>
/// <param name="Time">The deadline, as the problem gives it.</param>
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

    /// <summary>The ids of the jobs that cannot keep the <see cref="Rules"/>, even with no other job there.</summary>
    public IReadOnlyList<string> Jobs { get; }

    /// <summary>The deadlines among the <see cref="Rules"/>.</summary>
    public IReadOnlyList<Deadline> Deadlines { get; }

    /// <summary>
    /// The ids of the machines that they compete for. There are none when one job's own route takes too long.
    /// </summary>
    public IReadOnlyList<string> Machines { get; }

    /// <summary>
    /// The dates and limits that cannot hold together. If the limits of the search allowed every test to be decided,
    /// none of them can be left out.
    /// </summary>
    public IReadOnlyList<ConflictRule> Rules { get; internal init; } = [];

    /// <summary>
    /// Sentences that each show by a plain count that there is no schedule, such as a material's use against its
    /// supply. They may go beyond these jobs. There are none where it takes a search.
    /// </summary>
    public IReadOnlyList<string> Causes => [.. Proofs.Select(TimeWords.Ticks.Say)];

    /// <summary>Ways out, of which any one will do. There are none if none was verified within the limits.</summary>
    public IReadOnlyList<Remedy> Remedies { get; internal init; } = [];

    internal IReadOnlyList<FormattableString> Proofs { get; init; } = [];
}
