using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Punctual.Server;

internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Listening on {Address}")]
    public static partial void Listening(this ILogger logger, string address);

    [LoggerMessage(2, LogLevel.Information, "Stopped")]
    public static partial void Stopped(this ILogger logger);

    [LoggerMessage(3, LogLevel.Error, "{Method} {Path} failed")]
    public static partial void RequestFailed(this ILogger logger, Exception fault, string method, string path);

    [LoggerMessage(4, LogLevel.Information, "Solve {Solve} is queued")]
    public static partial void SolveQueued(this ILogger logger, string solve);

    [LoggerMessage(5, LogLevel.Information, "Solve {Solve} starts attempt {Attempt} from cost {Cost}")]
    public static partial void SolveStarted(this ILogger logger, string solve, int attempt, decimal? cost);

    [LoggerMessage(6, LogLevel.Information, "Solve {Solve} is {Status} at cost {Cost} after {Seconds} s")]
    public static partial void SolveEnded(
        this ILogger logger,
        string solve,
        string status,
        decimal? cost,
        double seconds
    );

    [LoggerMessage(7, LogLevel.Error, "Solve {Solve} failed")]
    public static partial void SolveFailed(this ILogger logger, Exception fault, string solve);

    [LoggerMessage(8, LogLevel.Warning, "The database does not answer: {Cause}")]
    public static partial void DatabaseAway(this ILogger logger, string cause);

    [LoggerMessage(9, LogLevel.Information, "Scenario {Scenario} has revision {Revision}: {Summary}")]
    public static partial void Revised(this ILogger logger, string scenario, int revision, string summary);
}

/// <summary>What this server has done since it started. The web server adds its own meters.</summary>
internal sealed class Metrics
{
    public const string Name = "Punctual.Server";

    public Metrics(IMeterFactory meters)
    {
        Meter meter = meters.Create(Name);
        Accepted = meter.CreateCounter<long>("punctual.solves.accepted", description: "Solves put in the queue");
        Ended = meter.CreateCounter<long>("punctual.solves.ended", description: "Solves ended, by their status");
        Running = meter.CreateUpDownCounter<long>("punctual.solves.running", description: "Solves at work here");
        Waiting = meter.CreateGauge<long>("punctual.solves.queued", description: "Solves that wait for cores");
        Revisions = meter.CreateCounter<long>("punctual.revisions", description: "Edits saved");
    }

    public Counter<long> Accepted { get; }

    public Counter<long> Ended { get; }

    public UpDownCounter<long> Running { get; }

    public Gauge<long> Waiting { get; }

    public Counter<long> Revisions { get; }
}
