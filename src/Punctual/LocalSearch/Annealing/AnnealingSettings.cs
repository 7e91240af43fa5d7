using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>The share of uphill moves that is accepted at the start of a run, and at its end.</summary>
internal readonly record struct Cooling(double Hot, double Cold)
{
    /// <summary>For a start that is not worth keeping.</summary>
    public static Cooling Full { get; } = new(Tuning.Annealing.Hot, Tuning.Annealing.Cold);

    /// <summary>For a start that is worth keeping in outline.</summary>
    public static Cooling Warm { get; } = Full with { Hot = Tuning.Annealing.Warm };
}

/// <summary>How annealing goes about one kind of schedule.</summary>
/// <param name="ShortestRun">The work that a run needs to settle.</param>
internal sealed record AnnealingSettings(long ShortestRun)
{
    /// <inheritdoc cref="Cooling.Full"/>
    public Cooling Full { get; init; } = Cooling.Full;

    /// <inheritdoc cref="Cooling.Warm"/>
    public Cooling Warm { get; init; } = Cooling.Warm;

    /// <summary>A warm run starts up to this factor hotter or colder, at random.</summary>
    public double WarmSpread { get; init; } = 1;

    /// <inheritdoc cref="IMemeticOperator.Runs"/>
    public double Runs { get; init; } = Tuning.Memetic.Runs;

    /// <summary>A run goes on far below its cold end, for this share of its work.</summary>
    public double Quench { get; init; }

    /// <summary>Where copying the schedule aside takes long, a new best is not copied sooner after the last.</summary>
    public long WorkBetweenCopies { get; init; }

    /// <summary>Between two looks at the budget and the temperature.</summary>
    public int MovesPerStep { get; init; } = Tuning.Annealing.MovesPerStep;

    /// <summary>Whether moves leave the timing short of the best, so that a run's best is loaded once more.</summary>
    public bool RetimesBest { get; init; }

    /// <summary>
    /// Whether a run's best gets the exact timing within its shifts, which may make one job late for others' earliness.
    /// </summary>
    public bool PolishesBest { get; init; }
}
