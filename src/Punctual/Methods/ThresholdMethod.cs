using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class ThresholdMethod()
    : PathMethod("threshold", "threshold accepting on critical blocks (Dueck and Scheuer)", Moves, Hot, Cold, Rounds)
{
    private static readonly MethodOption Moves = PathMethod.MovesOption("neighbourhood", "the moves", "n1");
    private static readonly MethodOption Hot = MethodOption.Number(
        "hot",
        "the first threshold, as the share of uphill moves that annealing would accept at it",
        0.6,
        0.0001,
        0.99
    );
    private static readonly MethodOption Cold = MethodOption.Number("cold", "the last threshold", 0.25, 0.0001, 0.99);
    private static readonly MethodOption Rounds = MethodOption.Count(
        "rounds",
        "how often each thread starts again from a random schedule",
        100,
        1,
        1_000_000
    );

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        FromDispatch(
            (orders, worker) =>
            {
                var search = Annealers.OnPaths(
                    orders,
                    settings.Choice<BlockNeighbourhood>(Moves),
                    worker,
                    new ThresholdAcceptor()
                );
                var builder = new ActiveBuilder(shop, worker);
                for (int round = 0, rounds = settings.Count(Rounds); round < rounds && worker.Spend(0); round++)
                {
                    search.Run(new(settings.Number(Hot), settings.Number(Cold)), worker.Until((round + 1.0) / rounds));
                    orders.Load(builder.Random());
                }
            }
        );
}
