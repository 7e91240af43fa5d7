using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class AnnealingMethod()
    : Method(
        "annealing",
        "simulated annealing with swaps, insertions and whole-job moves",
        Hot,
        Cold,
        Rounds,
        JobMoves,
        Moves,
        Variant
    )
{
    private static readonly MethodOption Hot = MethodOption.Number(
        "hot",
        "the share of uphill moves accepted at the start of a round",
        Cooling.Full.Hot,
        0.0001,
        0.99
    );
    private static readonly MethodOption Cold = MethodOption.Number(
        "cold",
        "the share accepted at its end",
        Cooling.Full.Cold,
        0.0001,
        0.99
    );
    private static readonly MethodOption Rounds = MethodOption.Count(
        "rounds",
        "how often each thread cools; each round starts from the best schedule, less hot",
        4,
        1,
        1_000_000
    );
    private static readonly MethodOption JobMoves = MethodOption.Number(
        "job-moves",
        "on the flow engine: the share of moves that reinsert whole jobs",
        FlowAnnealer.UsualJobShare,
        0,
        1
    );
    private static readonly MethodOption Moves = BlockMoves.Option(
        "neighbourhood",
        "without earliness or deadlines: the moves in critical blocks",
        "insertions"
    );
    private static readonly MethodOption Variant = MethodOption.Choice(
        "variant",
        "without earliness or deadlines: bi-level is Matsuo, Suh and Sullivan's controlled search",
        "annealing",
        "bi-level"
    );

    protected override bool TakesExtras => true;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        if (Array.Find([Moves, Variant], settings.IsChanged) is { } ofPaths)
        {
            PathMethod.Require(shop, ofPaths);
            if (settings.IsChanged(JobMoves))
                throw new InvalidOptionsException(
                    $"options '{JobMoves.Name}' and '{ofPaths.Name}' belong to different engines; give one of them"
                );
        }

        return PathOrders.Misfit(shop) is null && !settings.IsChanged(JobMoves) ? OnPaths(settings) : OnFlows(settings);
    }

    private static Action<Worker> OnFlows(Settings settings) =>
        worker =>
        {
            if (!Starts.Find(worker))
                return;
            Annealer annealer = Annealer.OnFlows(worker.Shop, worker, settings.Number(JobMoves));
            InRounds(worker, settings, (cooling, stint) =>
                annealer.Load(worker.Best!.Draft) ? annealer.Run(cooling, stint) : null
            );
        };

    private static Action<Worker> OnPaths(Settings settings) =>
        PathMethod.FromDispatch(
            (orders, worker) =>
            {
                var search = new ThresholdSearch(orders, settings.Choice<BlockNeighbourhood>(Moves), worker);
                InRounds(worker, settings, (cooling, stint) =>
                {
                    orders.Load(worker.Best!);
                    return search.Run(settings.Choice<Acceptance>(Variant), cooling, stint);
                });
            }
        );

    private static void InRounds(Worker worker, Settings settings, Func<Cooling, Stint, Solution?> run)
    {
        (double hot, double cold, int rounds) = (settings.Number(Hot), settings.Number(Cold), settings.Count(Rounds));
        for (int round = 0; round < rounds && worker.Spend(0); round++)
            run(new(hot * Math.Pow(cold / hot, 0.6 * round / rounds), cold), worker.Until((round + 1.0) / rounds));
    }
}
