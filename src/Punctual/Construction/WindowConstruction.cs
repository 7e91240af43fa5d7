using Punctual.Bounds;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// A first schedule for one max term. It narrows each operation's window under the lowest level that is not refuted,
/// and orders the machines by the windows' middles. Where jobs have little time to spare, dispatch rules are far worse:
/// one operation that a machine takes too soon delays a job that then has none.
/// </summary>
internal static class WindowConstruction
{
    public static void Run(Shop shop, Worker worker, BudgetSlice slice)
    {
        using var running = worker.Running(SearchKind.WindowConstruction);
        TimeWindows windows = new(shop);
        long weight = shop.MaxTerms[0].Weight;
        long level = worker.Bound / weight;
        for (
            long step = 1 + ((worker.BestCost - worker.Bound) / weight / Tuning.Bounds.StepsToCloseGap);
            !windows.Narrow(level, worker, slice);
            step *= 2
        )
        {
            worker.Prove((level + 1) * weight);
            level += step;
        }

        long[] middles =
        [
            .. Enumerable.Range(0, shop.Count).Select(v => windows.EarliestStart(v) + windows.LatestEnd(v)),
        ];
        worker.Offer(Sequence.EarliestEnds(shop, Sequence.Following(shop, middles)));
        worker.Spend(30L * shop.Count);
    }
}
