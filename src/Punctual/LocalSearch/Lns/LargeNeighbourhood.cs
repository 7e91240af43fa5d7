using Punctual.Exact;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Releases part of a schedule, and lets a <see cref="ClauseSolver"/> look for better orders of that part.
/// </summary>
internal sealed class LargeNeighbourhood(Shop shop, Worker worker)
{
    private readonly ClauseSolver solver = new(shop, edgeFinding: true);
    private readonly Fragments fragments = new(shop, worker.Random);
    private Solution? current;

    /// <summary>The schedule whose neighbourhoods are searched. It must be set first.</summary>
    public Solution Current
    {
        get => current!;
        set
        {
            if (current != value)
            {
                fragments.LookAt(current = value);
                worker.Spend(15L * shop.Count);
            }
        }
    }

    /// <summary>Whether the last neighbourhood was searched to its end.</summary>
    public bool WasExhausted { get; private set; }

    /// <summary>Searches one neighbourhood for this many conflicts. Returns whether the cost fell.</summary>
    public bool Improve(Fragment kind, int size, long conflicts)
    {
        long before = Current.Cost;
        Open(kind, size, before - 1, Current.Ends);
        Verdict verdict;
        while ((verdict = solver.Search(worker, long.MaxValue, conflicts - solver.Conflicts)) == Verdict.Found)
            worker.Offer(solver.Solution!);

        WasExhausted = verdict == Verdict.Exhausted;
        if (WasExhausted && fragments.IsEverything)
            worker.Prove(solver.Limit + 1);
        if (solver.Limit + 1 < before)
            Current = solver.Solution!;
        return Current.Cost < before;
    }

    /// <summary>
    /// Moves to another schedule that costs no more, if one is easy to find: a guide with shaken times leads there.
    /// </summary>
    public void Drift(Fragment kind, int size, long conflicts)
    {
        var shaken = new long[shop.Count];
        for (int v = 0; v < shaken.Length; v++)
            shaken[v] = Current.Ends[v] + (long)(Tuning.Lns.Shake * worker.Random.Signed() * shop.Duration[v]);
        Open(kind, size, Current.Cost, shaken);
        if (solver.Search(worker, long.MaxValue, conflicts) == Verdict.Found)
            worker.Offer(Current = solver.Solution!);
    }

    private void Open(Fragment kind, int size, long limit, long[] guide)
    {
        fragments.Pick(kind, size);
        solver.Guide = guide;
        solver.Open(limit, worker.Random, fragments.ByEnd, fragments.MachineOrders, fragments.Released);
    }
}
