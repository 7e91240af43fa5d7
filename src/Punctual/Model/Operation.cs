namespace Punctual;

/// <summary>One step of a job. It runs without interruption. Times are whole ticks of any unit.</summary>
public sealed record Operation
{
    /// <summary>Creates an operation.</summary>
    /// <param name="machine">The id of the machine that runs it.</param>
    /// <param name="duration">Its length. At 0 it keeps its place in the job but takes no machine time.</param>
    public Operation(string machine, long duration)
    {
        Machine = machine;
        Duration = duration;
    }

    /// <summary>Creates an operation that can run in any one of several ways. The list is copied.</summary>
    /// <exception cref="ArgumentException">The list is empty, or holds null.</exception>
    public Operation(IEnumerable<Alternative> alternatives)
    {
        ArgumentNullException.ThrowIfNull(alternatives);
        Listed = Lists.Frozen(alternatives);
        if (Listed.Count == 0 || Listed.Any(alternative => alternative is null))
            throw new ArgumentException(
                "an operation needs at least one alternative, and none may be null",
                nameof(alternatives)
            );
        (Machine, Duration) = Listed[0];
    }

    /// <summary>Every way to run the operation. There is at least one.</summary>
    public IReadOnlyList<Alternative> Alternatives => Listed ?? [new(Machine, Duration)];

    /// <summary>The id of the machine that runs the operation, in the first of its <see cref="Alternatives"/>.</summary>
    public string Machine { get; private init; }

    /// <summary>The time from its start to its end, in the first of its <see cref="Alternatives"/>.</summary>
    public long Duration { get; private init; }

    /// <summary>The earliest start. Nothing starts before 0.</summary>
    public long Release { get; init; }

    /// <summary>The latest end, as a hard limit.</summary>
    public long? Deadline { get; init; }

    /// <summary>The end that costs nothing. Without it, <see cref="Earliness"/> and <see cref="Tardiness"/> do not apply.</summary>
    public long? Due { get; init; }

    /// <summary>The cost of each tick that the end lies before <see cref="Due"/>. It adds to the job's.</summary>
    public decimal Earliness { get; init; }

    /// <summary>The cost of each tick that the end lies after <see cref="Due"/>. It adds to the job's.</summary>
    public decimal Tardiness { get; init; }

    /// <summary>A fixed cost, paid when the operation runs. It adds to that of the chosen alternative.</summary>
    public decimal Cost { get; init; }

    /// <summary>The product family that the operation belongs to.</summary>
    public string? Family { get; init; }

    /// <summary>The least time from its end to the job's next operation, or to the job's end. It holds no machine.</summary>
    public long MinWait { get; init; }

    /// <summary>More terms in the cost of the operation's end.</summary>
    public IReadOnlyList<Penalty> Penalties
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Penalty>(null);

    /// <summary>The operation must not end within these periods.</summary>
    public IReadOnlyList<Period> ForbiddenEnds
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Period>(null);

    /// <summary>The operation's name in plans, such as 20. No other operation of the job may have it.</summary>
    public string? Step { get; init; }

    private IReadOnlyList<Alternative>? Listed { get; init; }

    /// <summary>The same operation with other ways to run.</summary>
    internal Operation WithAlternatives(Alternative[] ways) =>
        this with
        {
            Listed = Array.AsReadOnly(ways),
            Machine = ways[0].Machine,
            Duration = ways[0].Duration,
        };
}
