using System.Runtime.CompilerServices;

namespace Punctual.Shops;

/// <summary>
/// One machine's setups as distances between its jobs, through one more stop that stands for the start and the end.
/// Immutable.
/// </summary>
internal sealed class Tour
{
    private readonly SetupTable setups;
    private readonly int[] families;
    private readonly (int Job, long Distance)[][] nearest;

    // What a tick of setup costs, in the middle of the sequence if all jobs are late.
    private readonly long worthOfTick;

    public Tour(SingleMachine machine)
    {
        setups = machine.Setups;
        families = [.. machine.Family, machine.Setups.Initial];
        Depot = machine.Count;
        worthOfTick = Math.Max(
            1,
            machine.MakespanWeight + (machine.Shop.Cost.Sum(cost => Math.Max(0, cost.Slopes[^1])) / 2)
        );
        nearest =
        [
            .. Enumerable
                .Range(0, Depot + 1)
                .Select(j =>
                    Enumerable
                        .Range(0, Depot + 1)
                        .Where(k => k != j)
                        .Select(k => (Job: k, Distance: this[j, k]))
                        .OrderBy(next => next.Distance)
                        .Take(Tuning.Tours.Neighbours)
                        .ToArray()
                ),
        ];
        Spread = nearest.Average(next => (double)next[Math.Min(2, next.Length - 1)].Distance - next[0].Distance);
    }

    public int Depot { get; }

    /// <summary>How much further than its nearest job a job's third nearest lies, on average.</summary>
    public double Spread { get; }

    public long this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            to == Depot
                ? 0
                : (setups[families[from], families[to]].Time * worthOfTick) + setups[families[from], families[to]].Cost;
    }

    /// <summary>The nearest ones, in order.</summary>
    public (int Job, long Distance)[] After(int job) => nearest[job];
}
