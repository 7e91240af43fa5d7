namespace Punctual.Server;

// The rows of the database. A change here needs a migration, and released migrations never change.

/// <summary>Bytes under their own hash, so that revisions share what they have in common.</summary>
internal sealed class BlobRecord
{
    public required string Hash { get; init; }

    /// <summary>Compressed with Brotli.</summary>
    public required byte[] Bytes { get; init; }
}

internal sealed class PlantRecord
{
    public required string Id { get; init; }

    public required string Name { get; set; }

    public required DateTime Created { get; init; }

    /// <summary>Identifies the files that the command line last gave for it.</summary>
    public string? Source { get; set; }

    public bool IsDeleted { get; set; }
}

internal sealed class ScenarioRecord
{
    public required string Id { get; init; }

    public required string PlantId { get; init; }

    public required string Name { get; set; }

    public required DateTime Created { get; init; }

    /// <summary>The number of its newest revision.</summary>
    public required int Head { get; set; }

    public bool IsDeleted { get; set; }
}

/// <summary>A scenario at one moment. It never changes: an undo is one more revision.</summary>
internal sealed record RevisionRecord
{
    public string ScenarioId { get; init; } = "";

    public int Number { get; init; }

    public DateTime Created { get; init; }

    public required string Summary { get; init; }

    /// <summary>The hash of a <see cref="ScenarioInput"/>.</summary>
    public required string Input { get; init; }

    /// <summary>The hash of a schedule in its JSON format.</summary>
    public string? Plan { get; init; }

    public decimal? Cost { get; init; }

    /// <summary>The revision that an undo brings back.</summary>
    public int? Undo { get; init; }

    /// <summary>The revision that a redo brings back.</summary>
    public int? Redo { get; init; }
}

/// <summary>The one with the highest number is the plan that the floor works to.</summary>
internal sealed class PublicationRecord
{
    public required string PlantId { get; init; }

    public required int Number { get; init; }

    public required DateTime Created { get; init; }

    public required string ScenarioId { get; init; }

    public required int Revision { get; init; }
}

/// <summary>What the floor said of a step. Reports are only ever added.</summary>
internal sealed class ReportRecord
{
    public required string PlantId { get; init; }

    public required int Number { get; init; }

    public required DateTime Created { get; init; }

    public required string Job { get; init; }

    public required string Step { get; init; }

    public required FloorEvent Status { get; init; }

    public required string Machine { get; init; }

    /// <summary>As the plant's tables would write it.</summary>
    public required string Time { get; init; }

    public decimal? QuantityDone { get; init; }
}

internal enum SolveState
{
    Queued,
    Running,
    Done,
    Failed,
}

/// <summary>All that any server needs to go on with a solve, or to answer for it.</summary>
internal sealed class SolveRecord
{
    public required string Id { get; init; }

    public required DateTime Created { get; init; }

    public required double TimeLimit { get; init; }

    public required int Threads { get; init; }

    public required long Seed { get; init; }

    public required string Method { get; init; }

    /// <summary>The most servers that may work on it at once.</summary>
    public required int MostNodes { get; init; }

    /// <summary>The hash of the problem's JSON, unless a scenario is solved.</summary>
    public string? Problem { get; init; }

    public string? ScenarioId { get; init; }

    public int? Revision { get; init; }

    public SolveState State { get; set; }

    /// <summary>
    /// Rises with each claim. Only the latest claim may write, so a server that lost it does no harm.
    /// </summary>
    public int Attempt { get; set; }

    public bool IsStopping { get; set; }

    /// <summary>The seconds of search so far, over all attempts.</summary>
    public double Elapsed { get; set; }

    public decimal? Cost { get; set; }

    public decimal? LowerBound { get; set; }

    /// <summary>The schedule format's word, once it is done.</summary>
    public string? Status { get; set; }

    public string? Message { get; set; }

    /// <summary>The best schedule's JSON, compressed with Brotli.</summary>
    public byte[]? Schedule { get; set; }

    public string? ResultScenarioId { get; set; }

    public int? ResultRevision { get; set; }
}

/// <summary>A server that has worked on a solve.</summary>
internal sealed class SolveNodeRecord
{
    public required string SolveId { get; init; }

    public required string Node { get; init; }
}
