namespace Punctual;

/// <summary>One rule, eased or lifted.</summary>
public sealed class RuleChange
{
    private readonly FormattableString text;

    internal RuleChange(ConflictRule rule, decimal? amount, FormattableString text)
    {
        Rule = rule;
        Amount = amount;
        this.text = text;
    }

    /// <summary>The rule that gives way.</summary>
    public ConflictRule Rule { get; }

    /// <summary>
    /// How far: ticks on a deadline or a longest wait, ticks off a release or a least wait, more stock at time 0, or
    /// more capacity at all times. It is null where the rule is lifted whole.
    /// </summary>
    public decimal? Amount { get; }

    /// <summary>The change in the problem's own names.</summary>
    public string Message => Say(TimeWords.Ticks);

    /// <inheritdoc />
    public override string ToString() => Message;

    internal string Say(TimeWords words) => words.Say(text);
}

/// <summary>Changes that together end a <see cref="DeadlineConflict"/>. A schedule was found with them.</summary>
public sealed class Remedy
{
    internal Remedy(IEnumerable<RuleChange> changes) => Changes = Lists.Frozen(changes);

    /// <summary>What to change. Most remedies have one change.</summary>
    public IReadOnlyList<RuleChange> Changes { get; }

    /// <summary>
    /// Whether that schedule is of the whole problem. If not, it is of the conflict alone, and more may be needed.
    /// </summary>
    public bool IsEnough { get; internal init; }

    /// <summary>Whether it is proved that none of the changes can be smaller.</summary>
    public bool IsLeast { get; internal init; }
}
