using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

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
        Tuning.Moves.JobShare,
        0,
        1
    );
    private static readonly MethodOption Moves = PathMethod.MovesOption(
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

    protected override ShopRules Rules => ShopRules.All;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        if (Array.Find([Moves, Variant], settings.IsChanged) is { } ofPaths)
        {
            PathMethod.Require(shop, ofPaths);
            if (settings.IsChanged(JobMoves))
            {
                throw new InvalidOptionsException(
                    $"options '{JobMoves.Name}' and '{ofPaths.Name}' belong to different engines; give one of them"
                );
            }
        }

        return SearchKind.PathSearch.UnsupportedReason(shop) is null && !settings.IsChanged(JobMoves)
            ? OnPaths(settings)
            : OnFlows(settings);
    }

    private static Action<Worker> OnFlows(Settings settings) =>
        worker =>
        {
            if (!DeadlineRepair.FindSchedule(worker))
                return;
            Annealer annealer = SearchKind.GraphAnnealing.Supports(worker.Shop)
                ? Annealers.OnGraph(worker.Shop, worker, settings.Number(JobMoves))
                : Annealers.OnTimetable(worker.Shop, worker);
            InRounds(worker, settings, Cool(annealer, worker));
        };

    private static Action<Worker> OnPaths(Settings settings) =>
        PathMethod.FromDispatch(
            (orders, worker) =>
            {
                BlockNeighbourhood moves = settings.Choice<BlockNeighbourhood>(Moves);
                void BiLevel(Cooling cooling, BudgetSlice slice)
                {
                    orders.Load(worker.Best!);
                    new BlockDescent(orders, moves, worker).RunBiLevel(cooling, slice);
                }

                InRounds(
                    worker,
                    settings,
                    settings.IsChanged(Variant) ? BiLevel : Cool(Annealers.OnPaths(orders, moves, worker), worker)
                );
            }
        );

    private static Action<Cooling, BudgetSlice> Cool(Annealer annealer, Worker worker) =>
        (cooling, slice) =>
        {
            if (annealer.Load(worker.Best!.Draft))
                annealer.Run(cooling, slice);
        };

    private static void InRounds(Worker worker, Settings settings, Action<Cooling, BudgetSlice> run)
    {
        double hot = settings.Number(Hot);
        double cold = settings.Number(Cold);
        int rounds = settings.Count(Rounds);
        for (int round = 0; round < rounds && worker.Spend(0); round++)
        {
            run(
                new(hot * Math.Pow(cold / hot, Tuning.Annealing.LastRoundFrom * round / rounds), cold),
                worker.Until((round + 1.0) / rounds)
            );
        }
    }
}
