using System.Collections.Immutable;

namespace Punctual;

/// <summary>A shop and its orders. It is valid once built, immutable, and safe to share between threads.</summary>
public sealed class Problem
{
    /// <summary>Creates a problem. The lists are copied.</summary>
    /// <param name="machines">Every machine that an operation names.</param>
    /// <param name="jobs">The orders.</param>
    /// <param name="objective">Weights on the schedule as a whole; none by default.</param>
    /// <exception cref="InvalidProblemException">An id, a time or a cost is wrong or too large to price exactly, or jobs wait for each other in a cycle.</exception>
    public Problem(IEnumerable<Machine> machines, IEnumerable<Job> jobs, Objective? objective = null)
    {
        ArgumentNullException.ThrowIfNull(machines);
        ArgumentNullException.ThrowIfNull(jobs);
        Machines = machines.ToImmutableArray();
        Jobs = jobs.ToImmutableArray();
        Objective = objective ?? new Objective();
        ProblemValidator.Validate(this);
        JobOrder = JobOrder.Of(Jobs);
        Magnitudes = Magnitudes.Of(this);
        OperationCount = Jobs.Sum(job => job.Operations.Count);
    }

    /// <summary>The machines, in the order given.</summary>
    public IReadOnlyList<Machine> Machines { get; }

    /// <summary>The jobs, in the order given.</summary>
    public IReadOnlyList<Job> Jobs { get; }

    /// <summary>Weights on the schedule as a whole.</summary>
    public Objective Objective { get; }

    /// <summary>The number of operations in all jobs.</summary>
    public int OperationCount { get; }

    /// <summary>With it, plans show dates. The search sees only ticks.</summary>
    public PlantCalendar? Calendar { get; init; }

    /// <summary>Without a calendar: tables and reports divide times by this, as for a table that had durations of 1.5.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 1 to a million.</exception>
    public int TicksPerUnit
    {
        get;
        init =>
            field = value is >= 1 and <= 1_000_000
                ? value
                : throw new ArgumentOutOfRangeException(nameof(TicksPerUnit));
    } = 1;

    internal JobOrder JobOrder { get; }

    internal Magnitudes Magnitudes { get; }

    internal Problem With(IEnumerable<Machine> machines, IEnumerable<Job> jobs) =>
        new(machines, jobs, Objective) { Calendar = Calendar, TicksPerUnit = TicksPerUnit };
}
