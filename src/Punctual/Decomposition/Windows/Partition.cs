using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// A schedule cut into windows of time that can all change at once. Each machine's time is shared out between the
/// windows, as is the slack on each route that crosses a cut. On a machine with setups, each window's first operation
/// is a boundary operation: it stays put, so that the window before knows what follows it.
/// </summary>
internal sealed class Partition
{
    private const int None = Shop.None;

    private readonly int[] sorted;
    private readonly int[] firsts;
    private readonly long[] cuts;

    // By cut and machine: where the time of the windows on either side ends and begins, and the boundary operation if
    // there is one.
    private readonly (long Time, int BoundaryOperation)[,] borders;

    /// <param name="shop">The shop.</param>
    /// <param name="schedule">A schedule of it.</param>
    /// <param name="size">The operations in a window.</param>
    /// <param name="first">The operations in the first window.</param>
    public Partition(Shop shop, Solution schedule, int size, int first)
    {
        Shop = shop;
        Schedule = schedule;
        WindowOf = new int[shop.Count];
        long[] middles = Middles();
        sorted = Sequence.ByKey(middles);
        firsts =
        [
            0,
            .. Enumerable.Range(0, (shop.Count - first + size - 1) / size).Select(k => first + (k * size)),
            shop.Count,
        ];
        cuts = [0, .. firsts[1..^1].Select(place => middles[sorted[place]] / 2), shop.Horizon];
        for (int k = 0; k < Count; k++)
        {
            foreach (int v in Members(k))
                WindowOf[v] = k;
        }

        borders = new (long, int)[Count + 1, shop.MachineCount];
        DrawBorders();
        Levels = [.. shop.MaxTerms.Select(LevelsByWindow)];
    }

    public Shop Shop { get; }

    public Solution Schedule { get; }

    public int Count => firsts.Length - 1;

    /// <summary>By operation. It never falls along a route or a machine's order.</summary>
    public int[] WindowOf { get; }

    /// <summary>By max term and window: the level of its members there, or <see cref="long.MinValue"/>.</summary>
    public long[][] Levels { get; }

    public ReadOnlySpan<int> Members(int window) => sorted.AsSpan(firsts[window]..firsts[window + 1]);

    public long Cut(int window) => cuts[window];

    /// <summary>The ends and modes, for the windows to paste theirs into.</summary>
    public Draft CopyTimes() => new([.. Schedule.Ends], [.. Schedule.Modes]);

    /// <summary>
    /// The machine's time that is the window's to use, with its boundary operations. It may be empty.
    /// </summary>
    public Period Open(int window, int machine)
    {
        ((long from, int left), (long to, int right)) = (borders[window, machine], borders[window + 1, machine]);
        return right == None ? new(from, to) : new(from, left == right ? from : Schedule.Ends[right]);
    }

    /// <summary>The boundary operation at the start of a window, or <see cref="Shop.None"/>.</summary>
    public int BoundaryOperation(int window, int machine) => borders[window, machine].BoundaryOperation;

    public bool IsAdmitted(int v) => Schedule.Modes[v] != Shop.Rejected;

    public Mode ModeOf(int v) => Shop.ModeOf(v, Schedule.Modes);

    public long Start(int v) => ModeOf(v).StartOf(Schedule.Ends[v]);

    /// <summary>The time between two operations that is nearest to a cut.</summary>
    public long Between(int before, int after, int window) =>
        Math.Clamp(cuts[window], Schedule.Ends[before], Start(after));

    // Twice each operation's middle. A rejected job lies whole where it would like to be.
    private long[] Middles() =>
        [.. Shop.Operations.Select(v => IsAdmitted(v) ? Start(v) + Schedule.Ends[v] : 2 * Shop.WishedTime(v))];

    private void DrawBorders()
    {
        // By machine: its last operation so far, and the last cut that has a border.
        var passed = new (int Operation, int Cut)[Shop.MachineCount];
        for (int m = 0; m < passed.Length; m++)
        {
            passed[m] = (None, 0);
            borders[0, m] = (0, None);
        }
        foreach (int v in sorted)
        {
            if (!IsAdmitted(v) || ModeOf(v).Machine is var m && m == None)
                continue;
            for (int k = passed[m].Cut + 1; k <= WindowOf[v]; k++)
            {
                borders[k, m] = HasSetups(m)
                    ? (Start(v), v)
                    : (Math.Clamp(cuts[k], EndOf(passed[m].Operation), Start(v)), None);
            }

            passed[m] = (v, WindowOf[v]);
        }

        for (int m = 0; m < passed.Length; m++)
        {
            for (int k = passed[m].Cut + 1; k <= Count; k++)
                borders[k, m] = (HasSetups(m) ? Shop.Horizon : Math.Max(cuts[k], EndOf(passed[m].Operation)), None);
        }
    }

    private bool HasSetups(int machine) => !Shop.Setups[machine].IsFree;

    private long EndOf(int v) => v == None ? 0 : Schedule.Ends[v];

    private long[] LevelsByWindow(MaxTerm maxTerm)
    {
        long[] levels = [.. Enumerable.Repeat(long.MinValue, Count)];
        foreach (
            (int v, long offset) in maxTerm.Operations.Zip(maxTerm.Offsets).Where(member => IsAdmitted(member.First))
        )
        {
            levels[WindowOf[v]] = Math.Max(levels[WindowOf[v]], Schedule.Ends[v] - offset);
        }

        return levels;
    }
}
