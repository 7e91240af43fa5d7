using System.Collections.Immutable;

namespace Punctual;

/// <summary>
/// An order: operations that run one after another. It may skip a machine or visit one again. It ends with its last
/// operation and the wait after that.
/// </summary>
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
    public IReadOnlyList<Operation> Operations { get; private init; }

    /// <summary>The earliest start of the first operation. Nothing starts before 0.</summary>
    public long Release { get; init; }

    /// <summary>The latest end, as a hard limit.</summary>
    public long? Deadline { get; init; }

    /// <summary>
    /// The end that costs nothing. It may be negative or precede the release. Without it, the rates do not apply.
    /// </summary>
    public long? Due { get; init; }

    /// <summary>The cost of each tick that the job ends before <see cref="Due"/>.</summary>
    public decimal Earliness { get; init; }

    /// <summary>The cost of each tick that the job ends after <see cref="Due"/>.</summary>
    public decimal Tardiness { get; init; }

    /// <summary>More terms in the cost of the job's end, such as a due window or a fee for being late.</summary>
    public IReadOnlyList<Penalty> Penalties
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Penalty>(null);

    /// <summary>The job must not end within these periods.</summary>
    public IReadOnlyList<Period> ForbiddenEnds
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Period>(null);

    /// <summary>With it, the job may be left out whole, at this price.</summary>
    public decimal? RejectionCost { get; init; }

    /// <summary>
    /// The ids of jobs that must end before this one starts. If one of them is rejected, so is this one.
    /// </summary>
    public IReadOnlyList<string> After
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    /// <summary>What the job makes. Plans show it; it changes no cost.</summary>
    public string? Product { get; init; }

    /// <summary>How many it makes. Plans show it; it changes no duration.</summary>
    public decimal? Quantity { get; init; }

    /// <summary>The user's own values, such as the customer. Work lists show them.</summary>
    public IReadOnlyList<Tag> Tags
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Tag>(null);

    /// <summary>An operation's name in messages.</summary>
    internal string NameOf(int index) =>
        Operations.ElementAtOrDefault(index)?.Step is { } step
            ? $"{Id} step {step}"
            : FormattableString.Invariant($"{Id}[{index}]");

    /// <summary>An operation's step in plans: its own name, or else its place from 1.</summary>
    internal string LabelOf(int index) =>
        Operations.ElementAtOrDefault(index)?.Step ?? FormattableString.Invariant($"{index + 1L}");

    /// <summary>The same job on another route.</summary>
    internal Job WithOperations(IEnumerable<Operation> operations) =>
        this with
        {
            Operations = operations.ToImmutableArray(),
        };
}
