using System.Runtime.CompilerServices;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>How a threshold search treats a move that raises the cost (Vaessens, Aarts and Lenstra, section 7.1).</summary>
internal enum Acceptance
{
    /// <summary>It is taken if the rise is below a random threshold, whose mean is the temperature.</summary>
    Annealing,

    /// <summary>It is taken if the rise is below the temperature.</summary>
    Threshold,

    /// <summary>Matsuo, Suh and Sullivan: it is taken with a chance that ignores the rise; if not, a descent from it may still win.</summary>
    BiLevel,
}

/// <summary>Random moves in critical blocks under a falling temperature, and plain descent.</summary>
internal sealed class ThresholdSearch(PathOrders orders, BlockNeighbourhood neighbourhood, Worker worker)
{
    private const int MovesPerStep = 32;

    private readonly BlockMoves moves = new(orders, neighbourhood, worker.Random);
    private readonly Record record = new(orders, worker);
    private readonly Thermometer thermometer = new();
    private PathOrders? saved;
    private int runs;

    /// <summary>Takes the first improving move until there is none.</summary>
    public void Descend()
    {
        for (bool improved = true; improved; )
        {
            moves.List();
            improved = false;
            for (
                int i = 0, first = worker.Random.Below(moves.Count);
                i < moves.Count && !improved && worker.Spend(moves.TakeWork());
                i++
            )
                improved = moves.Try(moves[(first + i) % moves.Count], orders.Cost - 1);
        }
    }

    /// <summary>Cools from the loaded orders until the stint is over, and returns the best schedule on the way.</summary>
    public Solution Run(Acceptance acceptance, Cooling cooling, Stint stint)
    {
        if (runs == 0)
        {
            Descend();
            Measure();
        }

        record.Reset();
        (double hot, double cold) =
            acceptance == Acceptance.BiLevel
                ? (cooling.Hot, cooling.Cold)
                : (thermometer.Temperature(cooling.Hot), thermometer.Temperature(cooling.Cold));
        moves.List();
        while (moves.Count > 0 && !stint.IsOver)
            Walk(acceptance, hot * Math.Pow(cold / hot, stint.Progress));
        if (int.IsPow2(++runs))
            Measure();
        return record.HandIn();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(Acceptance acceptance, double temperature)
    {
        Rng random = worker.Random;
        for (int i = 0; i < MovesPerStep && moves.Count > 0 && worker.Spend(moves.TakeWork()); i++)
        {
            Move move = moves[random.Below(moves.Count)];
            if (acceptance == Acceptance.BiLevel)
                StepOnTwoLevels(move, temperature);
            else if (
                !moves.Try(
                    move,
                    orders.Cost
                        + (long)(acceptance == Acceptance.Threshold ? temperature : temperature * random.Exponential())
                )
            )
                continue;
            record.Note();
            moves.List();
        }
    }

    private void StepOnTwoLevels(Move move, double chance)
    {
        (saved ??= new(orders.Shop)).CopyFrom(orders);
        if (!moves.Make(move) || orders.Cost <= saved.Cost || worker.Random.Chance(chance))
            return;
        Descend();
        if (orders.Cost >= saved.Cost)
            orders.CopyFrom(saved);
    }

    private void Measure()
    {
        moves.List();
        thermometer.Measure(
            Math.Min(4 * orders.Shop.Count, 4 * moves.Count),
            () =>
                moves.Price(moves[worker.Random.Below(moves.Count)]) is var cost and < TimingNetwork.NoLimit
                    ? cost - orders.Cost
                    : 0,
            () => worker.Spend(moves.TakeWork())
        );
    }
}
