using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>The genetic algorithms of Vaessens, Aarts and Lenstra, section 7.3.</summary>
internal sealed class GeneticMethod()
    : PathMethod(
        "genetic",
        "genetic local search; also with Giffler-Thompson crossover, or genes of rules or machines",
        Genes,
        Cross,
        Improve,
        Moves,
        Population
    )
{
    private static readonly MethodOption Genes = MethodOption.Choice(
        "genes",
        "the machine orders; a rule for each choice (P-GA); or the order of the machines in shifting bottleneck "
            + "(SB-GA)",
        "orders",
        "rules",
        "machines"
    );

    private static readonly MethodOption Cross = MethodOption.Choice(
        "crossover",
        "for orders: swap neighbours towards the other parent, or let both parents steer Giffler and Thompson's "
            + "algorithm",
        "arcs",
        "giffler-thompson"
    );

    private static readonly MethodOption Improve = MethodOption.Choice(
        "improve",
        "for orders: the local search on each child",
        "tabu",
        "descent",
        "none"
    );
    private static readonly MethodOption Moves = PathMethod.MovesOption(
        "neighbourhood",
        "for orders: the moves of that search",
        "insertions"
    );
    private static readonly MethodOption Population = MethodOption.Count(
        "population",
        "how many schedules are kept",
        40,
        2,
        1000
    );

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        string genes = settings.Text(Genes);
        if (genes == "orders")
        {
            var pool = new ElitePool(shop, settings.Count(Population), Tuning.Memetic.SpacingForMax);
            return FromDispatch((orders, worker) => Breed(orders, worker, pool, settings));
        }

        if (Array.Find([Cross, Improve, Moves], settings.IsChanged) is { } unused)
            throw new InvalidOptionsException($"option '{unused.Name}' applies only to genes=orders");
        if (genes == "machines" && SearchKind.ShiftingBottleneck.UnsupportedReason(shop) is { } reason)
            throw new InvalidOptionsException($"genes=machines does not fit this problem: {reason}");
        return FromDispatch(
            (_, worker) =>
                StringGenes.Evolve(
                    genes == "rules" ? new RuleGenes(shop, worker) : new MachineGenes(shop, worker),
                    settings.Count(Population),
                    worker
                )
        );
    }

    private static void Breed(PathOrders orders, Worker worker, ElitePool pool, Settings settings)
    {
        BlockNeighbourhood moves = settings.Choice<BlockNeighbourhood>(Moves);
        string improve = settings.Text(Improve);
        bool byArcs = settings.Text(Cross) == "arcs";
        var builder = new ActiveBuilder(orders.Shop, worker);
        var descent = new BlockDescent(orders, moves, worker);
        var tabu = new TabuSearch(orders, TabuRules.Best(orders.Shop) with { Neighbourhood = moves }, worker);
        while (worker.Spend(orders.TakeWork()))
        {
            if (pool.Parents(worker) is not var (mother, father))
                orders.Load(builder.Random());
            else if (byArcs)
                worker.Spend(Relinking.Between(orders, mother, father, 0.5, worker.Random));
            else
                orders.Load(builder.Build(Steered(builder, mother, father, worker.Random), delay: 1));

            if (improve == "descent")
                descent.Descend();
            Solution child =
                improve == "tabu" ? tabu.Run(Termination.AfterSteps(Tuning.Tabu.StepsForChild)) : orders.ToSolution();
            worker.Offer(child);
            pool.Add(child, worker);
        }
    }

    // Yamada and Nakano: each choice goes to the operation that is first in one parent, or now and then to any.
    private static Preference Steered(ActiveBuilder builder, Solution mother, Solution father, Rng random)
    {
        int choice = -1;
        Solution? parent = null;
        return (v, _, _) =>
        {
            if (builder.Placed != choice)
            {
                choice = builder.Placed;
                parent =
                    random.Chance(Tuning.Memetic.Mutation) ? null
                    : random.Chance(0.5) ? mother
                    : father;
            }
            return parent?.Ends[v] ?? random.Unit();
        };
    }
}
