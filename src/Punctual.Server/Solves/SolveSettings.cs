using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

/// <summary>The query of a request for a solve.</summary>
internal sealed record SolveSettings(
    [FromQuery(Name = "timeLimit")] double? TimeLimit = null,
    [FromQuery(Name = "threads")] int? Threads = null,
    [FromQuery(Name = "seed")] long? Seed = null,
    [FromQuery(Name = "nodes")] int? Nodes = null,
    [FromQuery(Name = "method")] string? Method = null
)
{
    public void Check(ServerOptions options)
    {
        if (TimeLimit is { } seconds && !(seconds >= 0 && seconds <= options.Limits.TimeLimit))
            throw RefusalException.Bad($"timeLimit must be from 0 to {options.Limits.TimeLimit} seconds");
        if (Threads is < 1 or > SolverOptions.MaxThreads)
            throw RefusalException.Bad($"threads must be from 1 to {SolverOptions.MaxThreads}");
        if (Nodes < 1)
            throw RefusalException.Bad("nodes must be 1 or more");
        if (Method is not null)
            options.Solver.Find(Method);
    }

    /// <summary>Of a problem, or else of a scenario's revision.</summary>
    public SolveRecord NewSolve(ServerOptions options, string? problem, RevisionRecord? revision) =>
        new()
        {
            Id = Store.NewId(),
            Created = DateTime.UtcNow,
            TimeLimit = TimeLimit ?? SolverOptions.DefaultTimeLimit.TotalSeconds,
            Threads = Threads ?? Math.Min(options.Cores, SolverOptions.MaxThreads),
            Seed = Seed ?? 0,
            Method = Method ?? "auto",
            MostNodes = Nodes ?? 1,
            Problem = problem,
            ScenarioId = revision?.ScenarioId,
            Revision = revision?.Number,
        };
}
