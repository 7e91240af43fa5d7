using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// Danna and Perron's structured LNS (section 4). The size and the limit on conflicts grow as neighbourhoods fail.
/// </summary>
internal sealed class SlnsMethod()
    : Method(
        "slns",
        "large neighbourhood search with five kinds of neighbourhood (Danna and Perron)",
        Kinds,
        Size,
        Conflicts
    )
{
    private static readonly MethodOption Kinds = MethodOption.Choice(
        "neighbourhood",
        "what to release; all is the paper's five, up to cost-structured",
        "all",
        "random",
        "resource",
        "time-window",
        "consecutive-pairs",
        "cost-structured",
        "period",
        "jobs"
    );

    private static readonly MethodOption Size = MethodOption.Count(
        "size",
        "operations released at first; it grows to three times this",
        50,
        2,
        100_000
    );
    private static readonly MethodOption Conflicts = MethodOption.Count(
        "conflicts",
        "dead ends allowed in one neighbourhood at first",
        200,
        1,
        1_000_000
    );

    protected override string? UnsupportedReason(Shop shop) => SearchKind.RisingLimit.UnsupportedReason(shop);

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        worker =>
        {
            if (!DeadlineRepair.LoadSchedule(worker, shop.NewGraph()))
                return;

            Fragment[] kinds =
                settings.Text(Kinds) == "all"
                    ? Enum.GetValues<Fragment>()[..(int)Fragment.Period]
                    : [settings.Choice<Fragment>(Kinds)];
            var search = new LargeNeighbourhood(shop, worker) { Current = worker.Best! };
            int first = settings.Count(Size);
            int conflicts = settings.Count(Conflicts);
            int size = first;
            int failures = 0;
            while (!worker.IsStopped)
            {
                if (worker.BestCost < search.Current.Cost)
                {
                    search.Current = worker.Best!;
                    failures = 0;
                }

                Fragment kind = kinds[worker.Random.Below(kinds.Length)];
                failures = search.Improve(kind, size, (long)conflicts * size * size / first / first) ? 0 : failures + 1;
                if (failures % Tuning.Lns.DriftEvery == Tuning.Lns.DriftEvery - 1)
                    search.Drift(kind, first, conflicts);
                if (failures % Tuning.Lns.FailuresPerGrowth == Tuning.Lns.FailuresPerGrowth - 1)
                    size = Math.Min(size + 1, Tuning.Lns.MostGrowth * first);
            }
        };
}
