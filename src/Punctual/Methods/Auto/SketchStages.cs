using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// Runs <c>auto</c> on a <see cref="Sketch"/> of the shop. The more the repair loses, the sooner that ends. Where there
/// are materials, a first round without them shows who should get them first. The threads share one of these.
/// </summary>
internal sealed class SketchStages(Shop shop)
{
    private Round? unsupplied;
    private Round? main;

    /// <summary>Returns whether the best schedule then has an outline worth keeping.</summary>
    /// <param name="worker">This thread.</param>
    /// <param name="found">Gets the times of the last schedules that it found of the sketch.</param>
    public bool Run(Worker worker, Queue<Draft>? found)
    {
        Starts.Dispatch(worker, share: 0);
        if ((worker.Best?.Draft ?? worker.Attempt?.Times) is not { } start)
            return false;
        using var running = worker.Running(SearchKind.Sketch);
        var repair = new SketchRepair(worker);
        long dispatched = worker.BestCost;
        Draft? needs = null;
        if (shop.Has(ShopRules.Materials))
        {
            using (worker.Turn())
                unsupplied ??= new(new(shop, start, null), worker.Fraction, Tuning.Sketches.ShareWithoutMaterials);
            needs = unsupplied.Run(worker, repair, mayGiveUp: false);
        }

        using (worker.Turn())
            main ??= new(new(shop, start, needs), worker.Fraction, Tuning.Sketches.MostShare);
        main.Run(worker, repair, mayGiveUp: true, found);
        return worker.BestCost < dispatched && worker.Fraction > Tuning.Sketches.MostShare / 2;
    }

    private sealed class Round(Sketch sketch, double from, double until)
    {
        private readonly Stage stage = new(sketch.Shop, from, until) { Known = FirstSight.Of(sketch.Shop) };
        private readonly Action<Worker> search = AutoMethod.Searches(sketch.Shop, []);

        /// <summary>Returns the times of the sketch's best schedule.</summary>
        public Draft? Run(Worker worker, SketchRepair repair, bool mayGiveUp, Queue<Draft>? found = null)
        {
            long least = SearchState.NoSchedule;
            long gainedAt = 0;
            void Consider(Solution solution)
            {
                found?.Enqueue(sketch.Wishes(solution));
                if (found?.Count > Tuning.Sketches.MostKept)
                    found.Dequeue();
                if (solution.Cost < least)
                    (least, gainedAt) = (solution.Cost, worker.Work);
                if (worker.Work - gainedAt > Tuning.Sketches.Patience(sketch.Shop))
                    GiveUp(worker, at: 0);
                else if (repair.Consider(sketch, solution) && mayGiveUp)
                    GiveUp(worker, at: from + Worth(worker, solution.Cost));
            }

            (Solution? best, long bound, _) = worker.Join(stage, search, Consider);
            if (sketch.IsRelaxation)
                worker.Prove(bound);
            if (best?.Cost < worker.BestCost)
                repair.Repair(sketch, best);

            return worker.Spend(0) && best is not null ? sketch.Wishes(best) : null;
        }

        // The share of the budget that it deserves, by what the repair adds to a cost of the sketch.
        private double Worth(Worker worker, long sketched)
        {
            double gap = Math.Max(1, worker.BestCost - (double)worker.Bound);
            double loss = worker.Best is null ? 0 : Math.Max(0, worker.BestCost - (double)sketched) / gap;
            return Math.Max(Tuning.Sketches.LeastShare, (until - from) * (1 - (loss / Tuning.Sketches.MostLoss)));
        }

        private void GiveUp(Worker worker, double at)
        {
            using Lock.Scope turn = worker.Turn();
            stage.GivesUpAt = at;
        }
    }
}
