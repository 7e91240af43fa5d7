using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class DescentMethod()
    : Method(
        "descent",
        "swaps neighbours, guided by the timing's flows, down to a local optimum (Avci and Storer); on one "
            + "machine, with swaps and insertions at any distance (Sourd)",
        Swaps,
        PickOption,
        Blocks,
        StartsOption
    )
{
    private static readonly MethodOption Swaps = MethodOption.Choice(
        "neighbourhood",
        "n0: all swaps; n1: those with flow; n2: and a bound of at most 0; n3: below 0",
        "n3",
        "n2",
        "n1",
        "n0"
    );

    private static readonly MethodOption PickOption = MethodOption.Choice(
        "pick",
        "the first improving swap in this order, or the best",
        "min-bound",
        "max-cost",
        "max-flow",
        "random",
        "best"
    );

    private static readonly MethodOption Blocks = PathMethod.MovesOption(
        "blocks",
        "without earliness or deadlines: first improvement with these moves in critical blocks, instead of the "
            + "two options above",
        "none"
    );

    private static readonly MethodOption StartsOption = MethodOption.Choice(
        "starts",
        "one from EDD, or random ones until the limit",
        "one",
        "many"
    );

    protected override ShopRules Rules => ShopRules.ConstantLags;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        bool many = settings.Text(StartsOption) == "many";
        MethodOption? ofShops = Array.Find([Swaps, PickOption, Blocks], settings.IsGiven);
        if (ofShops is null && SearchKind.Dynasearch.Supports(shop))
            return DynasearchMethod.Iterate(shop.AsSingleMachine, many, threshold: null);
        if (!shop.IsPlain)
        {
            throw new InvalidOptionsException(
                $"option '{ofShops!.Name}' does not fit this problem: it has {shop.Rules.Names()}"
            );
        }

        if (!settings.IsChanged(Blocks))
            return worker => OnFlows(worker, settings, many);

        PathMethod.Require(shop, Blocks);
        if (Array.Find([Swaps, PickOption], settings.IsChanged) is { } unused)
        {
            throw new InvalidOptionsException(
                $"options '{Blocks.Name}' and '{unused.Name}' belong to different engines; give one of them"
            );
        }

        return PathMethod.FromDispatch(
            (orders, worker) =>
            {
                var search = new BlockDescent(orders, settings.Choice<BlockNeighbourhood>(Blocks), worker);
                var builder = new ActiveBuilder(shop, worker);
                do
                {
                    search.Descend();
                    if (orders.Cost < worker.BestCost)
                        worker.Offer(orders.ToSolution());
                    orders.Load(builder.Random());
                } while (many && worker.Spend(1));
            }
        );
    }

    protected override string? UnsupportedReason(Shop shop) =>
        !shop.IsPlain && SearchKind.Dynasearch.UnsupportedReason(shop) is { } reason
            ? $"it has {shop.Rules.Names()}, and then {reason}"
            : null;

    private static void OnFlows(Worker worker, Settings settings, bool many)
    {
        var orders = worker.Shop.NewGraph();
        if ((worker.Index > 0 && !many) || !DeadlineRepair.LoadSchedule(worker, orders, [new(PriorityRule.Edd)]))
            return;

        var descent = new SwapDescent(
            orders,
            settings.Choice<Neighbourhood>(Swaps),
            settings.Choice<Pick>(PickOption),
            worker.Random
        );
        var dispatcher = new Dispatcher(worker.Shop);
        bool isLoaded = true;
        while (true)
        {
            while (isLoaded)
            {
                if (orders.Cost < worker.BestCost)
                    worker.Offer(orders.ToSolution());
                isLoaded = descent.Step(worker);
            }

            if (!many || !worker.Spend(worker.Shop.Count * Dispatcher.WorkPerOperation))
                return;
            isLoaded = orders.Load(
                dispatcher.Draft(new(PriorityRule.Edd, Noise: Tuning.Dispatch.RestartNoise), worker.Random),
                worker
            );
        }
    }
}
