using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class HlsMethod()
    : Method("hls", "tabu search over optimal timings (Beck and Refalo)", ShortestTenure, LongestTenure)
{
    private static readonly MethodOption ShortestTenure = MethodOption.Count(
        "min-tenure",
        "the fewest moves for which a swap stays tabu",
        5,
        1,
        10_000
    );
    private static readonly MethodOption LongestTenure = MethodOption.Count(
        "max-tenure",
        "the most moves for which a swap stays tabu",
        14,
        1,
        10_000
    );

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        int shortest = settings.Count(ShortestTenure);
        int longest = settings.Count(LongestTenure);
        if (shortest > longest)
            throw new InvalidOptionsException($"min-tenure {shortest} is above max-tenure {longest}");

        return worker =>
        {
            var orders = shop.NewGraph();
            if (!DeadlineRepair.LoadSchedule(worker, orders))
                return;

            var search = new HybridTabuSearch(orders, worker, shortest, longest);
            while (search.Step())
            {
                if (orders.Cost < worker.BestCost)
                    worker.Offer(orders.ToSolution());
            }
        };
    }
}
