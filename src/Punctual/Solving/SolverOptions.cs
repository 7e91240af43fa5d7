using System.Collections.Immutable;
using Punctual.Runtime;
using Punctual.Solving.Conflicts;

namespace Punctual;

/// <summary>How long to search, and how.</summary>
public sealed record SolverOptions
{
    /// <summary>The most threads that one search takes.</summary>
    public const int MaxThreads = 256;

    /// <summary>The time that a search gets when neither limit is set: 10 seconds.</summary>
    public static TimeSpan DefaultTimeLimit { get; } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// The wall-clock time for the whole call. With a <see cref="WorkLimit"/> too, it only cuts the search off.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// The work for all threads together, in units of about one microsecond on one core. With it, the same problem,
    /// seed and thread count give the same schedule on every run that no time limit or cancellation cuts short.
    /// </summary>
    public long? WorkLimit { get; init; }

    /// <summary>How many threads search at once. By default, one for each core.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, MaxThreads);

    /// <summary>The seed of all random choices.</summary>
    public long Seed { get; init; }

    /// <summary>The name of one of <see cref="Solver.Methods"/>.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>Values for the method's own <see cref="MethodDescription.Options"/>, by name.</summary>
    public IReadOnlyDictionary<string, string> MethodOptions { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>
    /// A schedule to start from. If it is valid, the result costs no more. Otherwise it is mended as far as it can be.
    /// </summary>
    public Schedule? Start { get; init; }

    /// <summary>
    /// Called on the calling thread with each report of progress that has a schedule. Its second argument builds and
    /// checks the result so far.
    /// </summary>
    internal Action<SolveProgress, Func<SolveResult>>? Interim { get; init; }

    /// <summary>Whether an infeasible problem gets a conflict. The tests that look for one do not.</summary>
    internal bool Diagnoses { get; init; } = true;

    /// <summary>Which of the problem's limits a replan has set.</summary>
    internal ReplanOrigins Origins { get; init; } = ReplanOrigins.None;

    /// <summary>The same options with a share of the limits.</summary>
    internal SolverOptions Part(double share) =>
        this with
        {
            TimeLimit = (TimeLimit ?? (WorkLimit is null ? DefaultTimeLimit : null)) * share,
            WorkLimit = WorkLimit is { } work ? Math.Max(1, long.CreateSaturating(work * share)) : null,
        };

    internal Budget NewBudget() =>
        new(
            TimeLimit?.TotalSeconds ?? (WorkLimit is null ? DefaultTimeLimit.TotalSeconds : double.PositiveInfinity),
            WorkLimit,
            Threads
        );

    internal void Validate()
    {
        if (TimeLimit < TimeSpan.Zero)
            throw new InvalidOptionsException("the time limit must not be negative");
        if (WorkLimit <= 0)
            throw new InvalidOptionsException("the work limit must be at least 1");
        if (Threads is < 1 or > MaxThreads)
            throw new InvalidOptionsException($"the number of threads must be from 1 to {MaxThreads}");
    }
}
