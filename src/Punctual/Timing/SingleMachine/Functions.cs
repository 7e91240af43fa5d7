using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The least cost of some jobs in a row, as a function of time, and the family at the row's open end.
/// </summary>
internal sealed class Profile
{
    public Piecewise Cost { get; } = new();

    public int Family { get; set; }
}

/// <summary>
/// Sourd's functions along a sequence. A prefix gives the least cost of its jobs if they end by t. A suffix gives that
/// of its jobs if they start at −t or later, so both never rise and grow by the same steps. One thread at a time.
/// </summary>
internal sealed class Functions
{
    // After the last job, no setup follows.
    private const int Finished = -1;

    private readonly SingleMachine machine;
    private readonly Piecewise[] mirrored;
    private readonly Piecewise sum = new();
    private readonly List<Profile> prefixes = [];
    private long work;

    public Functions(SingleMachine machine)
    {
        this.machine = machine;
        mirrored = [.. machine.Costs.Select((cost, j) => cost.Mirrored(machine.Shop.Duration[j]))];
        Start = new() { Family = machine.Setups.Initial };
        Start.Cost.SetRunningMinimum(new(new Segment(0, 0, 0, 0)));
        Finish.Cost.SetRunningMinimum(
            new(
                new Segment(
                    -machine.Shop.Horizon,
                    0,
                    machine.MakespanWeight * machine.Shop.Horizon,
                    -machine.MakespanWeight
                )
            )
        );
    }

    /// <summary>The empty prefix.</summary>
    public Profile Start { get; }

    /// <summary>The empty suffix.</summary>
    public Profile Finish { get; } = new() { Family = Finished };

    public long TakeWork()
    {
        long taken = work;
        work = 0;
        return taken;
    }

    /// <summary>Makes <paramref name="into"/> the prefix with a job after it. The two may be the same.</summary>
    public Profile Append(Profile prefix, int job, Profile into) =>
        Step(prefix, Setup(prefix.Family, machine.Family[job]), job, machine.Costs[job], into);

    /// <summary>Makes <paramref name="into"/> the suffix with a job before it. The two may be the same.</summary>
    public Profile Prepend(int job, Profile suffix, Profile into) =>
        Step(suffix, Setup(machine.Family[job], suffix.Family), job, mirrored[job], into);

    /// <summary>The least cost of a prefix and then a suffix, or about <see cref="Piecewise.Infinite"/>.</summary>
    public long Join(Profile prefix, Profile suffix)
    {
        Changeover setup = Setup(prefix.Family, suffix.Family);
        work += 1 + ((prefix.Cost.Count + suffix.Cost.Count) / 3);
        return Piecewise.LeastSum(prefix.Cost, suffix.Cost, setup.Time).Value + setup.Cost;
    }

    /// <summary>Lowers a profile to another of the same family, wherever that is less.</summary>
    public void Lower(Profile profile, Profile other)
    {
        sum.SetMinimum(profile.Cost, other.Cost);
        profile.Cost.SetShift(sum, 0, 0);
        work += 2 + sum.Count;
    }

    /// <summary>
    /// Writes the best ends of a sequence, and returns their cost without rejections, or
    /// <see cref="Piecewise.Infinite"/>.
    /// </summary>
    public long Time(ReadOnlySpan<int> sequence, Span<long> ends)
    {
        while (prefixes.Count < sequence.Length)
            prefixes.Add(new());
        Profile prefix = Start;
        for (int k = 0; k < sequence.Length; k++)
            prefix = Append(prefix, sequence[k], prefixes[k]);

        (long cost, long latest) = Piecewise.LeastSum(prefix.Cost, Finish.Cost, 0);
        for (int k = sequence.Length - 1; k >= 0 && cost < Piecewise.Infinite; k--)
        {
            ends[k] = prefixes[k].Cost.FirstAtMost(prefixes[k].Cost.At(latest));
            latest =
                ends[k]
                - machine.Shop.Duration[sequence[k]]
                - (k == 0 ? 0 : Setup(prefixes[k - 1].Family, prefixes[k].Family).Time);
        }

        return cost;
    }

    /// <summary>The sequence in its best timing, with all other jobs rejected. Null if it has none.</summary>
    public Solution? Solve(int[] sequence)
    {
        var ends = new long[sequence.Length];
        return Time(sequence, ends) is var cost and < Piecewise.Infinite
            ? machine.ToSolution(cost + machine.RejectionOf(sequence), sequence, ends)
            : null;
    }

    private Changeover Setup(int from, int to) => to == Finished ? default : machine.Setups[from, to];

    private Profile Step(Profile from, Changeover setup, int job, Piecewise cost, Profile into)
    {
        sum.SetSum(from.Cost, machine.Shop.Duration[job] + setup.Time, setup.Cost, cost);
        into.Cost.SetRunningMinimum(sum);
        into.Family = machine.Family[job];
        work += 2 + (sum.Count / 2);
        return into;
    }
}
