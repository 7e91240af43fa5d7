using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>How a machine picks among the operations that wait for it.</summary>
internal enum PriorityRule
{
    /// <summary>The earliest due date.</summary>
    Edd,

    /// <summary>The least time to spare before the due date, once the remaining work is done.</summary>
    Slack,

    /// <summary>Vepsalainen and Morton's apparent tardiness cost: weight per tick of work, fading with slack.</summary>
    Atc,

    /// <summary>The shortest operation.</summary>
    Spt,

    /// <summary>The longest operation.</summary>
    Lpt,

    /// <summary>The most work remaining in the job.</summary>
    Mwkr,

    /// <summary>The least work remaining in the job.</summary>
    Lwkr,

    /// <summary>The most operations remaining in the job.</summary>
    Mopnr,

    /// <summary>The one that has waited longest.</summary>
    Fcfs,

    Random,
}

/// <summary>Which operations a rule gets to choose from.</summary>
internal enum Scheme
{
    /// <summary>See <see cref="Dispatcher"/>.</summary>
    NonDelay,

    /// <summary>See <see cref="ActiveBuilder"/>.</summary>
    Active,

    /// <summary>See <see cref="Construction.Bidirectional"/>.</summary>
    Bidirectional,
}

/// <summary>A dispatch rule and its settings.</summary>
/// <param name="PriorityRule">How a free machine picks among the waiting operations.</param>
/// <param name="Lookahead">
/// For <see cref="PriorityRule.Atc"/>: the slack, in mean durations, over which priority fades by e.
/// </param>
/// <param name="Lead">Holds a job that pays for earliness back until it has this many times its work to spare.</param>
/// <param name="Noise">Shifts each job's dates at random, by up to this many mean durations.</param>
/// <param name="Scheme">Only <see cref="Scheme.NonDelay"/> uses the lead and the noise.</param>
internal readonly record struct DispatchSettings(
    PriorityRule PriorityRule,
    double Lookahead = Tuning.Dispatch.Lookahead,
    double Lead = double.PositiveInfinity,
    double Noise = 0,
    Scheme Scheme = Scheme.NonDelay
)
{
    /// <summary>
    /// For <see cref="PriorityRule.Atc"/>: how long a job is expected to wait for each tick of its work ahead.
    /// </summary>
    public double Queueing { get; init; } = 1;

    /// <summary>
    /// For <see cref="PriorityRule.Atc"/>: the share of a job's later work that counts with an operation's own length.
    /// </summary>
    public double Foresight { get; init; }

    /// <summary>
    /// For <see cref="PriorityRule.Atc"/>: by how much a setup as long as a mean duration lowers the logarithm of an
    /// operation's priority.
    /// </summary>
    public double Batching { get; init; } = Tuning.Dispatch.Batching;

    /// <summary>
    /// An operation that has an aim, or pays for its own earliness, arrives at most this many mean durations too soon.
    /// </summary>
    public double Haste { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether operations take the modes that the dispatcher aims at, instead of those that would end first.
    /// </summary>
    public bool KeepsModes { get; init; }
}
