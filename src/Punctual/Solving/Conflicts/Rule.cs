namespace Punctual.Solving.Conflicts;

/// <summary>Where a rule stands in a problem.</summary>
/// <param name="Kind">What it demands.</param>
/// <param name="Owner">The number of its job, machine, resource or material.</param>
/// <param name="Step">The operation's place in the job, or <see cref="Whole"/>.</param>
/// <param name="Item">Its place in a list, such as the machine's downtime.</param>
internal readonly record struct Rule(ConflictRuleKind Kind, int Owner, int Step = Rule.Whole, int Item = 0)
{
    public const int Whole = -1;

    /// <summary>As an amount by which a rule is eased: it does not hold at all.</summary>
    public const long Lifted = long.MaxValue;
}
