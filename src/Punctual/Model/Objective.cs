namespace Punctual;

/// <summary>Weights on the schedule as a whole. They add to the costs of jobs and operations.</summary>
public sealed record Objective
{
    /// <summary>The cost of each tick until the latest end.</summary>
    public decimal Makespan { get; init; }

    /// <summary>
    /// The weight on the largest end minus due date, among jobs that have one. The term can be negative.
    /// </summary>
    public decimal MaxLateness { get; init; }

    /// <summary>
    /// The weight on the sum of end minus due date, over jobs that have one. The term can be negative.
    /// </summary>
    public decimal TotalLateness { get; init; }
}
