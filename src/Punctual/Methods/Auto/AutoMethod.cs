using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class AutoMethod(SolverExtension[] extensions)
    : Method("auto", "local search, LNS and exact search on all threads, by what pays off; the default")
{
    protected override ShopRules Rules => ShopRules.All;

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        Searches(shop, extensions, SearchKind.Sketch.Supports(shop) ? new(shop) : null);

    /// <summary>What each thread does.</summary>
    public static Action<Worker> Searches(Shop shop, SolverExtension[] extensions, SketchStages? sketches = null)
    {
        ElitePool pool = MemeticOperators.Pool(shop);
        TimeAllocator allocator = new(shop);
        LargeShop? large = SearchKind.WindowAnnealing.Supports(shop) ? new(shop) : null;
        SliceSearch? slices = SearchKind.SliceAnnealing.Supports(shop) ? new(shop) : null;
        CapacityPricing pricing = new(shop);
        return worker =>
        {
            long earlier = worker.BestCost;
            Queue<Draft>? sketched = allocator.Local == SearchKind.ListEvolution ? [] : null;
            if (earlier == SearchState.NoSchedule && sketches?.Run(worker, sketched) == true)
                earlier = worker.BestCost;
            new Portfolio(shop, worker, pool, allocator, pricing, extensions) { Sketched = sketched ?? [] }.Run(
                large,
                slices,
                earlier
            );
        };
    }
}
