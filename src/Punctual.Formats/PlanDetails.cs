namespace Punctual.Formats;

/// <summary>What a workbook or an HTML report shows besides the schedule.</summary>
public sealed record PlanDetails
{
    /// <summary>The heading.</summary>
    public string Title { get; init; } = "Plan";

    /// <summary>From <see cref="SolveResult.History"/>, for the plot of cost and bound.</summary>
    public IReadOnlyList<SolveProgress> History { get; init; } = [];

    /// <summary>With it, the report shows what moved.</summary>
    public Replan? Replan { get; init; }

    /// <summary>
    /// What the reader should know, such as the assumptions that <see cref="ReadOptions.Note"/> was told.
    /// </summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>If pricing the bottlenecks takes longer than this, the report leaves them out.</summary>
    public TimeSpan PricingLimit { get; init; } = TimeSpan.FromSeconds(10);
}
