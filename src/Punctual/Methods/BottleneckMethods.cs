using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class ShiftingBottleneckMethod()
    : PathMethod(
        "shifting-bottleneck",
        "orders the worst machine exactly, one at a time, with partial enumeration (Adams, Balas and Zawack)",
        Delays,
        Cycles,
        Discrepancies
    )
{
    private static readonly MethodOption Delays = MethodOption.Choice(
        "delays",
        "whether a machine's problem keeps the delays between its operations",
        "yes",
        "no"
    );
    private static readonly MethodOption Cycles = MethodOption.Count(
        "cycles",
        "the most rounds of re-optimisation after each machine",
        3,
        0,
        1000
    );
    private static readonly MethodOption Discrepancies = MethodOption.Count(
        "discrepancies",
        "how far enumeration may stray from the bottleneck; 0 is the plain procedure",
        1000,
        0,
        1000
    );

    protected override string? UnsupportedReason(Shop shop) => SearchKind.ShiftingBottleneck.UnsupportedReason(shop);

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        FromDispatch(
            (_, worker) =>
            {
                var procedure = new ShiftingBottleneck(
                    shop,
                    worker,
                    settings.Text(Delays) == "yes",
                    settings.Count(Cycles)
                );
                int discrepancies = worker.Index;
                while (discrepancies <= settings.Count(Discrepancies) && procedure.Enumerate(discrepancies))
                    discrepancies += worker.Threads;
            }
        );
}

/// <summary>
/// Applegate and Cook's Shuffle. The number of fixed machines follows how often the rest is solved in time.
/// </summary>
internal sealed class ShuffleMethod()
    : Method(
        "shuffle",
        "fixes a few machines and solves the rest exactly, again and again (Applegate and Cook)",
        Conflicts
    )
{
    private static readonly MethodOption Conflicts = MethodOption.Count(
        "conflicts",
        "dead ends allowed in one shuffle",
        1000,
        1,
        100_000_000
    );

    protected override string? UnsupportedReason(Shop shop) => SearchKind.RisingLimit.UnsupportedReason(shop);

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        worker =>
        {
            if (!DeadlineRepair.LoadSchedule(worker, shop.NewGraph()))
                return;
            if (SearchKind.ShiftingBottleneck.UnsupportedReason(shop) is null)
                new ShiftingBottleneck(shop, worker).Enumerate(0);

            var search = new LargeNeighbourhood(shop, worker) { Current = worker.Best! };
            double free = 0.5;
            while (worker.Spend(1))
            {
                if (worker.BestCost < search.Current.Cost)
                    search.Current = worker.Best!;
                int size = (int)Math.Ceiling(free * shop.Movable.Length);
                if (!search.Improve(Fragment.Resource, size, settings.Count(Conflicts)))
                    search.Drift(Fragment.Resource, size, Tuning.Bottleneck.DriftConflicts);
                free = Math.Clamp(
                    search.WasExhausted
                        ? free * Tuning.Bottleneck.ShuffleGrowth
                        : free / Tuning.Bottleneck.ShuffleShrinkage,
                    0.01,
                    1
                );
            }
        };
}
