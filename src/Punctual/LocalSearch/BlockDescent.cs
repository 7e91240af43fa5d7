using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>First improvement with the moves in critical blocks, alone or inside a bi-level search.</summary>
internal sealed class BlockDescent(PathOrders orders, BlockNeighbourhood neighbourhood, Worker worker)
{
    private readonly BlockMoves moves = new(orders, neighbourhood, worker.Random);

    /// <summary>Takes the first improving move until there is none.</summary>
    public void Descend()
    {
        bool improved = true;
        while (improved)
        {
            moves.List();
            improved = false;
            int first = worker.Random.Below(moves.Count);
            for (int i = 0; i < moves.Count && !improved && worker.Spend(orders.TakeWork()); i++)
                improved = moves.Try(moves[(first + i) % moves.Count], orders.Cost - 1);
        }
    }

    /// <summary>
    /// Matsuo, Suh and Sullivan's controlled search. An uphill move is taken with a falling chance that ignores its
    /// rise. If it is not, a descent from it may still win.
    /// </summary>
    public void RunBiLevel(Cooling cooling, BudgetSlice slice)
    {
        var saved = new PathOrders(orders.Shop);
        var best = new BestOfRun(orders, worker);
        best.Reset();
        moves.Reset();
        while (worker.Spend(orders.TakeWork()) && !slice.IsOver && moves.Draw(out BlockMove move))
        {
            double chance = cooling.Hot * Math.Pow(cooling.Cold / cooling.Hot, slice.Progress);
            saved.CopyFrom(orders);
            if (moves.Make(move) && orders.Cost > saved.Cost && !worker.Random.Chance(chance))
            {
                Descend();
                if (orders.Cost >= saved.Cost)
                    orders.CopyFrom(saved);
                moves.Reset();
            }

            best.Note();
        }

        best.HandIn();
    }
}
