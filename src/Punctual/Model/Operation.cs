namespace Punctual;

/// <summary>One step of a job. Only breaks interrupt it. Times are whole ticks of any unit.</summary>
public sealed record Operation
{
    /// <summary>Creates an operation.</summary>
    /// <param name="machine">The id of the machine that runs it, or <see cref="Punctual.Machine.None"/>.</param>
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
        {
            throw new ArgumentException(
                "an operation needs at least one alternative, and none may be null",
                nameof(alternatives)
            );
        }

        (Machine, Duration) = Listed[0];
    }

    /// <summary>Every way to run the operation. There is at least one.</summary>
    public IReadOnlyList<Alternative> Alternatives => Listed ?? [new(Machine, Duration)];

    /// <summary>
    /// The id of the machine that runs the operation, in the first of its <see cref="Alternatives"/>.
    /// </summary>
    public string Machine { get; private init; }

    /// <summary>The ticks that it works, in the first of its <see cref="Alternatives"/>.</summary>
    public long Duration { get; private init; }

    /// <summary>The earliest start. Nothing starts before 0.</summary>
    public long Release { get; init; }

    /// <summary>The latest end, as a hard limit.</summary>
    public long? Deadline
    {
        get => Rare.Deadline;
        init => Rare = value == Deadline ? Rare : Rare with { Deadline = value };
    }

    /// <summary>
    /// The end that costs nothing. Without it, <see cref="Earliness"/> and <see cref="Tardiness"/> do not apply.
    /// </summary>
    public long? Due { get; init; }

    /// <summary>The cost of each tick that the end lies before <see cref="Due"/>. It adds to the job's.</summary>
    public decimal Earliness { get; init; }

    /// <summary>The cost of each tick that the end lies after <see cref="Due"/>. It adds to the job's.</summary>
    public decimal Tardiness { get; init; }

    /// <summary>A fixed cost, paid when the operation runs. It adds to that of the chosen alternative.</summary>
    public decimal Cost
    {
        get => Rare.Cost;
        init => Rare = value == Cost ? Rare : Rare with { Cost = value };
    }

    /// <summary>The product family that the operation belongs to.</summary>
    public string? Family { get; init; }

    /// <summary>
    /// The least time from its end to the job's next operation, or to the job's end. It holds no machine.
    /// </summary>
    public long MinWait
    {
        get => Rare.MinWait;
        init => Rare = value == MinWait ? Rare : Rare with { MinWait = value };
    }

    /// <summary>More terms in the cost of the operation's end.</summary>
    public IReadOnlyList<Penalty> Penalties
    {
        get => Rare.Penalties;
        init => Rare = Lists.AreEmpty(value, Penalties) ? Rare : Rare with { Penalties = Lists.Frozen(value) };
    }

    /// <summary>The operation must not end within these periods.</summary>
    public IReadOnlyList<Period> ForbiddenEnds
    {
        get => Rare.ForbiddenEnds;
        init => Rare = Lists.AreEmpty(value, ForbiddenEnds) ? Rare : Rare with { ForbiddenEnds = Lists.Frozen(value) };
    }

    /// <summary>The operation's name in plans, such as 20. No other operation of the job may have it.</summary>
    public string? Step { get; init; }

    /// <summary>Whether it may pause over breaks, as it does by default. If not, it must fit between two.</summary>
    public bool IsPausable
    {
        get => Rare.IsPausable;
        init => Rare = value == IsPausable ? Rare : Rare with { IsPausable = value };
    }

    /// <summary>The resources that it holds, whichever alternative runs. It pauses over their breaks.</summary>
    public IReadOnlyList<Need> Needs
    {
        get => Rare.Needs;
        init => Rare = Lists.AreEmpty(value, Needs) ? Rare : Rare with { Needs = Lists.Frozen(value) };
    }

    /// <summary>The most ticks from its end to the start of the job's next operation, breaks included.</summary>
    public long? MaxWait
    {
        get => Rare.MaxWait;
        init => Rare = value == MaxWait ? Rare : Rare with { MaxWait = value };
    }

    /// <summary>
    /// A share above 0 and up to 1. The next operation may start once this share of the work is done, and its own last
    /// such share begins after this one ends. Shares round up to ticks, and <see cref="MinWait"/> adds to both.
    /// </summary>
    public decimal? Transfer
    {
        get => Rare.Transfer;
        init => Rare = value == Transfer ? Rare : Rare with { Transfer = value };
    }

    /// <summary>The ids of jobs that must end before it starts. If one is rejected, so is its own job.</summary>
    public IReadOnlyList<string> After
    {
        get => Rare.After;
        init => Rare = Lists.AreEmpty(value, After) ? Rare : Rare with { After = Lists.Frozen(value) };
    }

    /// <summary>How much of a <see cref="Machine.BatchCapacity"/> it takes. By default, 1.</summary>
    public decimal Size
    {
        get => Rare.Size;
        init => Rare = value == Size ? Rare : Rare with { Size = value };
    }

    /// <summary>Material taken from stock at its start.</summary>
    public IReadOnlyList<MaterialAmount> Uses
    {
        get => Rare.Uses;
        init => Rare = Lists.AreEmpty(value, Uses) ? Rare : Rare with { Uses = Lists.Frozen(value) };
    }

    /// <summary>Material added to stock at its end.</summary>
    public IReadOnlyList<MaterialAmount> Makes
    {
        get => Rare.Makes;
        init => Rare = Lists.AreEmpty(value, Makes) ? Rare : Rare with { Makes = Lists.Frozen(value) };
    }

    /// <summary>The user's own values, such as an instruction. Work lists show them.</summary>
    public IReadOnlyList<Tag> Tags
    {
        get => Rare.Tags;
        init => Rare = Lists.AreEmpty(value, Tags) ? Rare : Rare with { Tags = Lists.Frozen(value) };
    }

    private IReadOnlyList<Alternative>? Listed { get; init; }

    private RareFields Rare { get; init; } = RareFields.None;

    /// <summary>
    /// Its own needs and then the alternative's, as <see cref="ScheduledOperation.Resources"/> lists them.
    /// </summary>
    internal IReadOnlyList<Need> NeedsOf(Alternative way) => way.Needs.Count == 0 ? Needs : [.. Needs, .. way.Needs];

    /// <summary>The same operation with other ways to run.</summary>
    internal Operation WithAlternatives(Alternative[] ways) =>
        this with
        {
            Listed = Array.AsReadOnly(ways),
            Machine = ways[0].Machine,
            Duration = ways[0].Duration,
        };

    // Most operations leave these unset and share one record, which more than halves the memory of a large problem.
    private sealed record RareFields
    {
        public static RareFields None { get; } = new();

        public long? Deadline { get; init; }

        public decimal Cost { get; init; }

        public long MinWait { get; init; }

        public bool IsPausable { get; init; } = true;

        public long? MaxWait { get; init; }

        public decimal? Transfer { get; init; }

        public decimal Size { get; init; } = 1;

        public IReadOnlyList<Penalty> Penalties { get; init; } = Lists.Frozen<Penalty>(null);

        public IReadOnlyList<Period> ForbiddenEnds { get; init; } = Lists.Frozen<Period>(null);

        public IReadOnlyList<Need> Needs { get; init; } = Lists.Frozen<Need>(null);

        public IReadOnlyList<string> After { get; init; } = Lists.Frozen<string>(null);

        public IReadOnlyList<MaterialAmount> Uses { get; init; } = Lists.Frozen<MaterialAmount>(null);

        public IReadOnlyList<MaterialAmount> Makes { get; init; } = Lists.Frozen<MaterialAmount>(null);

        public IReadOnlyList<Tag> Tags { get; init; } = Lists.Frozen<Tag>(null);
    }
}
