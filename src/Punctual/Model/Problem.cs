using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace Punctual;

/// <summary>A shop and its orders. It is valid once built, immutable, and safe to share between threads.</summary>
public sealed class Problem
{
    /// <summary>Creates a problem. The lists are copied.</summary>
    /// <param name="machines">Every machine that an operation names.</param>
    /// <param name="jobs">The orders.</param>
    /// <param name="objective">Weights on the schedule as a whole; none by default.</param>
    /// <exception cref="InvalidProblemException">
    /// An id, a time or a cost is wrong or too large to price exactly, or jobs wait for each other in a cycle.
    /// </exception>
    public Problem(IEnumerable<Machine> machines, IEnumerable<Job> jobs, Objective? objective = null)
        : this(machines, [], [], jobs, objective) { }

    /// <summary>Creates a problem with people, tools or materials. The lists are copied.</summary>
    /// <param name="machines">Every machine that an operation names.</param>
    /// <param name="resources">Every resource that a need names.</param>
    /// <param name="materials">Every material that an operation uses or makes.</param>
    /// <param name="jobs">The orders.</param>
    /// <param name="objective">Weights on the schedule as a whole; none by default.</param>
    /// <exception cref="InvalidProblemException">As for a problem without resources and materials.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "No call fits both: the other takes at most three.")]
    public Problem(
        IEnumerable<Machine> machines,
        IEnumerable<Resource> resources,
        IEnumerable<Material> materials,
        IEnumerable<Job> jobs,
        Objective? objective = null
    )
    {
        ArgumentNullException.ThrowIfNull(machines);
        ArgumentNullException.ThrowIfNull(resources);
        ArgumentNullException.ThrowIfNull(materials);
        ArgumentNullException.ThrowIfNull(jobs);
        Machines = machines.ToImmutableArray();
        Resources = resources.ToImmutableArray();
        Materials = materials.ToImmutableArray();
        Jobs = jobs.ToImmutableArray();
        Objective = objective ?? new Objective();
        ProblemValidator.Validate(this);
        JobOrder = JobOrder.Of(Jobs);
        Magnitudes = Magnitudes.Of(this);
        OperationCount = Jobs.Sum(job => job.Operations.Count);
    }

    private Problem(Problem original)
    {
        Machines = original.Machines;
        Resources = original.Resources;
        Materials = original.Materials;
        Jobs = original.Jobs;
        Objective = original.Objective;
        JobOrder = original.JobOrder;
        Magnitudes = original.Magnitudes;
        OperationCount = original.OperationCount;
        Calendar = original.Calendar;
        TicksPerUnit = original.TicksPerUnit;
    }

    /// <summary>The machines, in the order given.</summary>
    public IReadOnlyList<Machine> Machines { get; }

    /// <summary>The people and tools, in the order given.</summary>
    public IReadOnlyList<Resource> Resources { get; }

    /// <summary>The materials, in the order given.</summary>
    public IReadOnlyList<Material> Materials { get; }

    /// <summary>The jobs, in the order given.</summary>
    public IReadOnlyList<Job> Jobs { get; }

    /// <summary>Weights on the schedule as a whole.</summary>
    public Objective Objective { get; }

    /// <summary>The number of operations in all jobs.</summary>
    public int OperationCount { get; }

    /// <summary>With it, plans show dates. The search sees only ticks.</summary>
    public PlantCalendar? Calendar { get; init; }

    /// <summary>
    /// Without a calendar: tables and reports divide times by this, as for a table that had durations of 1.5.
    /// </summary>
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

    /// <summary>Of a replan's problem: it holds for every schedule that has none of its own.</summary>
    internal Past? Past { get; private init; }

    internal Problem WithPast(Past? past) => past == Past ? this : new(this) { Past = past };

    internal Problem With(IEnumerable<Machine> machines, IEnumerable<Job> jobs) =>
        With(machines, Resources, jobs, Objective);

    internal Problem With(
        IEnumerable<Machine> machines,
        IEnumerable<Resource> resources,
        IEnumerable<Job> jobs,
        Objective objective
    ) =>
        new(machines, resources, Materials, jobs, objective)
        {
            Calendar = Calendar,
            TicksPerUnit = TicksPerUnit,
            Past = Past,
        };
}
