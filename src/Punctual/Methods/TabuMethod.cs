using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>
/// The tabu searches of Vaessens, Aarts and Lenstra, section 7.2. Each starts again from a random schedule when it
/// stalls.
/// </summary>
internal sealed class TabuMethod()
    : PathMethod(
        "tabu",
        "tabu search on critical blocks with path relinking; TS1, TS2, TS3 and TSAB as presets",
        Preset,
        Moves
    )
{
    private static readonly MethodOption Preset = MethodOption.Choice(
        "preset",
        "relinking: with an elite pool; ts1: Taillard; ts2: Barnes and Chambers; ts3: Dell'Amico and Trubian; "
            + "tsab: Nowicki and Smutnicki",
        "relinking",
        "ts1",
        "ts2",
        "ts3",
        "tsab"
    );

    private static readonly MethodOption Moves = PathMethod.MovesOption(
        "neighbourhood",
        "replaces the preset's moves",
        "preset"
    );

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        string preset = settings.Text(Preset);
        TabuRules rules = preset switch
        {
            "ts1" => new(BlockNeighbourhood.N1, 8, 14) { StepsPerTenure = 15, ForbidsOperations = true },
            "ts2" => new(BlockNeighbourhood.N1, 12, 12, Escape.EmptyTheList) { PricesExactly = true },
            "ts3" => new(BlockNeighbourhood.N2aAndN3, 2, 8 + ((shop.JobCount + shop.MachineCount) / 6))
            {
                AdaptsTenure = true,
            },
            "tsab" => new(BlockNeighbourhood.N1b, 8, 8, Escape.Oldest),
            _ => TabuRules.Best(shop),
        };
        if (settings.Text(Moves) != "preset")
            rules = rules with { Neighbourhood = settings.Choice<BlockNeighbourhood>(Moves) };

        ElitePool pool = MemeticOperators.Pool(shop);
        return FromDispatch(
            (orders, worker) =>
            {
                if (preset == "relinking")
                    Evolve(new(MemeticOperators.OnPaths(orders, worker, rules), pool, worker), worker);
                else
                    Restart(orders, worker, new(orders, rules, worker), preset);
            }
        );
    }

    private static void Evolve(Evolution evolution, Worker worker)
    {
        while (worker.Spend(1))
            evolution.Step();
    }

    private static void Restart(PathOrders orders, Worker worker, TabuSearch search, string preset)
    {
        BackJumps? jumps = preset == "tsab" ? new(orders, search) : null;
        var builder = new ActiveBuilder(orders.Shop, worker);
        while (worker.Spend(1))
        {
            if (preset == "ts3" && SearchKind.Bidirectional.Supports(orders.Shop))
                orders.Load(new Bidirectional(orders.Shop).Build(worker, choices: 3));
            if (jumps is null)
                search.Run(Termination.AfterSteps(Tuning.Tabu.StepsBeforeRestart));
            else
                jumps.Run(() => worker.Spend(1));
            orders.Load(builder.Random());
        }
    }
}
