namespace Punctual;

/// <summary>What a <see cref="ConflictRule"/> demands.</summary>
public enum ConflictRuleKind
{
    /// <summary>A job or an operation must end by a time.</summary>
    Deadline,

    /// <summary>A <see cref="Replan"/> keeps an operation in place: it is pinned, frozen or started.</summary>
    Pin,

    /// <summary>There is only so much of a material.</summary>
    Material,

    /// <summary>There is only so much of a resource.</summary>
    Capacity,

    /// <summary>A batch holds only so much, of one family.</summary>
    BatchCapacity,

    /// <summary>The next operation must start within a time.</summary>
    MaxWait,

    /// <summary>An operation must fit between two breaks.</summary>
    Unpausable,

    /// <summary>A job or an operation cannot start before a time.</summary>
    Release,

    /// <summary>A machine is down for a period.</summary>
    Downtime,

    /// <summary>A job or an operation waits for another job.</summary>
    Precedence,

    /// <summary>A job or an operation must not end in a period.</summary>
    ForbiddenEnd,

    /// <summary>An operation is followed by a wait.</summary>
    MinWait,

    /// <summary>A machine's setups need resources.</summary>
    SetupNeeds,

    /// <summary>A machine takes time between families.</summary>
    Setups,

    /// <summary>A resource has closed hours.</summary>
    ResourceBreaks,

    /// <summary>A machine has closed hours.</summary>
    Breaks,

    /// <summary>A machine runs one operation at a time.</summary>
    Machine,

    /// <summary>In a <see cref="Replan"/>, no new work or setup starts in the past.</summary>
    Now,
}

/// <summary>One of the problem's own dates or limits.</summary>
public sealed class ConflictRule
{
    private readonly FormattableString text;

    internal ConflictRule(ConflictRuleKind kind, FormattableString text)
    {
        Kind = kind;
        this.text = text;
    }

    /// <summary>What it demands.</summary>
    public ConflictRuleKind Kind { get; }

    /// <summary>The id of the job that it is set on, if any.</summary>
    public string? Job { get; internal init; }

    /// <summary>The place from 0 of the operation that it is set on, or null if it is not set on one.</summary>
    public int? Index { get; internal init; }

    /// <summary>The id of its machine, resource or material, or of the job that is waited for.</summary>
    public string? Subject { get; internal init; }

    /// <summary>The downtime, or the period in which an end is forbidden.</summary>
    public Period? Period { get; internal init; }

    /// <summary>The rule in the problem's own names.</summary>
    public string Message => Say(TimeWords.Ticks);

    /// <inheritdoc />
    public override string ToString() => Message;

    internal string Say(TimeWords words) => words.Say(text);
}
