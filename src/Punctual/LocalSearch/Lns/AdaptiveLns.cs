using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// LNS around the best schedule. Each kind of neighbourhood finds the size at which half its searches end in time.
/// </summary>
internal sealed class AdaptiveLns(Shop shop, Worker worker)
{
    private readonly LargeNeighbourhood search = new(shop, worker);
    private readonly double[] sizes = [.. Enum.GetValues<Fragment>().Select(_ => Tuning.Lns.FirstSize)];
    private long startedFrom = SearchState.NoSchedule;

    public void Run(long work)
    {
        BudgetSlice slice = worker.For(work);
        while (!slice.IsOver)
        {
            if (worker.BestCost < startedFrom)
            {
                search.Current = worker.Best!;
                startedFrom = worker.BestCost;
            }

            int kind = worker.Random.Below(sizes.Length);
            if (
                !search.Improve((Fragment)kind, (int)sizes[kind], Tuning.Lns.Conflicts)
                && worker.Random.Chance(Tuning.Lns.DriftShare)
            )
            {
                search.Drift((Fragment)kind, (int)sizes[kind], Tuning.Lns.Conflicts / 4);
            }

            sizes[kind] = Math.Clamp(
                search.WasExhausted ? sizes[kind] * Tuning.Lns.Growth : sizes[kind] / Tuning.Lns.Growth,
                4,
                4 + (2 * shop.Count)
            );
        }
    }
}
