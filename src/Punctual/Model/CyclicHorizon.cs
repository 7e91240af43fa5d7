using System.Numerics;

namespace Punctual;

/// <summary>
/// How long a problem with repeating breaks or periods may need after its last fixed time. From then on no cost falls,
/// and everything repeats in one common cycle. A whole cycle in which nothing runs, sets up or waits can be cut out of
/// any schedule at no loss. So some best schedule consists of its operations, setups and waits, each stretched by its
/// breaks and each after a gap shorter than the cycle.
/// </summary>
internal sealed class CyclicHorizon
{
    private readonly Problem problem;
    private readonly WorkingTimes times;
    private readonly BigInteger cycle;
    private readonly Dictionary<string, BigInteger> setups;

    // A batch pauses over the breaks of whatever any of its members needs.

    private readonly Dictionary<string, WorkingTime> batchHours;

    private CyclicHorizon(Problem problem, BigInteger cycle)
    {
        this.problem = problem;
        this.cycle = cycle;
        times = new(problem);
        setups = problem.Machines.ToDictionary(machine => machine.Id, LongestSetup);
        var batchNeeds = problem
            .Machines.Where(machine => machine.BatchCapacity is not null)
            .ToDictionary(machine => machine.Id, _ => new HashSet<string>());
        foreach (Operation operation in Operations)
        {
            foreach (Alternative way in operation.Alternatives)
                batchNeeds.GetValueOrDefault(way.Machine)?.UnionWith(Candidates(operation.NeedsOf(way)));
        }

        batchHours = batchNeeds.ToDictionary(oven => oven.Key, oven => times.Of(oven.Key, oven.Value));
    }

    private IEnumerable<Operation> Operations => problem.Jobs.SelectMany(job => job.Operations);

    /// <summary>The ticks needed after the last fixed time, or null if nothing repeats.</summary>
    public static BigInteger? Length(Problem problem)
    {
        IEnumerable<long?> cycles = problem
            .Machines.SelectMany(machine => machine.Breaks)
            .Concat(problem.Resources.SelectMany(resource => resource.Breaks))
            .Select(gap => gap.Every)
            .Concat(problem.Resources.SelectMany(resource => resource.Periods).Select(period => period.Every));
        BigInteger cycle = BreakPattern.CommonCycle(cycles.OfType<long>());
        if (cycle.IsOne)
            return null;
        return cycle > long.MaxValue ? cycle : new CyclicHorizon(problem, cycle).Sum();
    }

    private static IEnumerable<string> Candidates(IReadOnlyList<Need> needs) =>
        needs.Count == 0 ? [] : needs.SelectMany(need => need.AnyOf);

    private BigInteger Sum()
    {
        BigInteger sum = 0;
        foreach (Operation operation in Operations)
            sum += operation.Alternatives.Max(way => Longest(operation, way)) + operation.MinWait;
        return sum;
    }

    private BigInteger Longest(Operation operation, Alternative way)
    {
        WorkingTime hours = batchHours.GetValueOrDefault(way.Machine)
            ?? times.Of(way.Machine, Candidates(operation.NeedsOf(way)));
        return WithGap(way.Duration, hours) + setups.GetValueOrDefault(way.Machine);
    }

    private BigInteger LongestSetup(Machine machine)
    {
        long time = machine.Setups.Select(setup => setup.Time).DefaultIfEmpty().Max();
        return time == 0 ? 0 : WithGap(time, times.Of(machine.Id, Candidates(machine.SetupNeeds)));
    }

    // The hours are those of all candidates together, which any choice among them can only widen. If they have no
    // tick in common, work that ends at all still gets at least one tick in each cycle.
    private BigInteger WithGap(long work, WorkingTime hours)
    {
        BigInteger span = hours.Cycle is { Open: > 0 } own
            ? (BigInteger)((work + own.Open - 1) / own.Open) * own.Length
            : work * cycle;
        return span + cycle - 1;
    }
}
