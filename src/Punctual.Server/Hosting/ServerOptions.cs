namespace Punctual.Server;

internal sealed record ServerOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5170";
    public const string DefaultData = "punctual-data";
    public const string TokenVariable = "PUNCTUAL_TOKEN";

    /// <summary>Parted by semicolons.</summary>
    public string Urls { get; init; } = DefaultUrl;

    public string Data { get; init; } = DefaultData;

    /// <summary>A PostgreSQL connection string, or null for SQLite in <see cref="Data"/>.</summary>
    public string? Database { get; init; }

    public string? Token { get; init; }

    public Solver Solver { get; init; } = new();

    /// <summary>The threads that all running solves may have together.</summary>
    public int Cores { get; init; } = Environment.ProcessorCount;

    public Limits Limits { get; init; } = new();

    /// <summary>Whether to write JSON lines to standard error.</summary>
    public bool Logs { get; init; } = true;
}

/// <summary>The caps of docs/server.md.</summary>
internal sealed record Limits
{
    public int UploadBytes { get; init; } = 64 << 20;

    public int Files { get; init; } = 200;

    /// <summary>Solves that wait or run.</summary>
    public int Queue { get; init; } = 200;

    public int TimeLimit { get; init; } = 86_400;

    /// <summary>For a question that is answered within its request, in seconds.</summary>
    public int QuestionTime { get; init; } = 60;

    /// <summary>Uploads, exports and questions at work at once.</summary>
    public int HeavyRequests { get; init; } = 4;

    /// <summary>Those that may wait for a turn.</summary>
    public int WaitingRequests { get; init; } = 128;
}

/// <summary>The server cannot start as it was told to.</summary>
internal sealed class StartException(string message) : Exception(message);
