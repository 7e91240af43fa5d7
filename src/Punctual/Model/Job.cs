using System.Collections.Immutable;

namespace Punctual;

/// <summary>An order: operations that run one after another. It may skip a machine or visit one again.</summary>
public sealed record Job
{
    /// <summary>Creates a job.</summary>
    /// <param name="id">A name that no other job of the problem has.</param>
    /// <param name="operations">Its route, in order. The list is copied.</param>
    public Job(string id, IEnumerable<Operation> operations)
    {
        ArgumentNullException.ThrowIfNull(operations);
        Id = id;
        Operations = operations.ToImmutableArray();
    }

    /// <summary>The job's name in schedules and messages.</summary>
    public string Id { get; }

    /// <summary>The route, in order.</summary>
    public IReadOnlyList<Operation> Operations { get; }

    /// <summary>The earliest start of the first operation. Nothing starts before 0.</summary>
    public long Release { get; init; }

    /// <summary>The latest end of the last operation, as a hard limit.</summary>
    public long? Deadline { get; init; }

    /// <summary>The end that costs nothing. It may be negative or precede the release. Without it, the rates do not apply.</summary>
    public long? Due { get; init; }

    /// <summary>The cost of each tick that the job ends before <see cref="Due"/>.</summary>
    public decimal Earliness { get; init; }

    /// <summary>The cost of each tick that the job ends after <see cref="Due"/>.</summary>
    public decimal Tardiness { get; init; }
}
