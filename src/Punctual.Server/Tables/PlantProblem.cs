namespace Punctual.Server;

/// <summary>A problem, with what its reading said and the names that a planner may choose from.</summary>
internal sealed record PlantProblem(Problem Problem)
{
    public string[] Notes { get; init; } = [];

    /// <summary>Those that have a route.</summary>
    public string[] Products { get; init; } = [];

    public string[] Calendars { get; init; } = [];
}
