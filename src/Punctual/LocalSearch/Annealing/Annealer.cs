using System.Runtime.CompilerServices;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Random moves under a falling temperature. It is composed of the schedule to stand on, the move, and the acceptor;
/// each run is given the slice of the budget at which it terminates.
/// </summary>
internal sealed class Annealer(
    ICurrentSchedule current,
    Move move,
    Acceptor acceptor,
    AnnealingSettings settings,
    Worker worker
)
{
    private readonly TemperatureCalibrator calibrator = new();
    private readonly int size = current.Shop.Count;
    private long bestCost;
    private long nextCopy;
    private int runs;

    public AnnealingSettings Settings => settings;

    /// <inheritdoc cref="ICurrentSchedule.Load"/>
    public bool Load(Draft draft) => current.Load(draft, worker);

    /// <summary>Cools from what is loaded, and returns the best schedule on the way.</summary>
    public Solution Run(Cooling cooling, BudgetSlice slice)
    {
        Begin();
        if (runs == 0)
        {
            // Moves from a poor schedule cost less than those that the search will meet.
            long share = (long)(Tuning.Annealing.DescentShare * Math.Min(slice.Work, worker.WorkLeft));
            Cool(1e-9, 1e-9, worker.For(Math.Min(share, Tuning.Annealing.DescentWorkPerOperation * size)));
            Calibrate();
        }

        double cold = calibrator.Temperature(cooling.Cold);
        Cool(calibrator.Temperature(cooling.Hot), cold, slice);
        if (settings.Quench > 0)
            Cool(cold, cold / Tuning.Annealing.QuenchFactor, worker.For((long)(slice.Work * settings.Quench)));
        nextCopy = 0;
        Note(current.Cost);
        if (int.IsPow2(++runs))
            Calibrate();
        if (settings.RetimesBest && current.Load(current.Recall().Draft, null))
            Note(current.Cost);
        Solution best = current.Recall();
        if (settings.PolishesBest)
            best = new ScheduleNetwork(current.Shop, best.Draft).Retime(worker);
        worker.Offer(best);
        return best;
    }

    /// <summary>
    /// Cools from what is loaded, and returns the schedule that it ends at. Both heats are multiples of the temperature
    /// at which a fifth of the uphill moves pass, which few samples tell.
    /// </summary>
    public Solution AnnealWindow(double hot, double cold, BudgetSlice slice)
    {
        move.Reset();
        int samples = (int)(Tuning.Windows.SamplesPerOperation * size);
        calibrator.Measure(samples, SampleRise, () => slice.Progress < Tuning.Windows.SamplingShare && !slice.IsOver);
        double unit = calibrator.Temperature(Tuning.Windows.UnitOfHeat);
        bestCost = long.MinValue;
        while (!slice.IsOver)
            Step(unit * hot * Math.Pow(cold / hot, slice.Progress));
        Begin();
        return current.Recall();
    }

    /// <summary>
    /// Goes on with one long run, from one share of its cooling to another, and returns the schedule that it ends at.
    /// </summary>
    public Solution Continue(Cooling cooling, double from, double to, BudgetSlice slice)
    {
        if (runs++ == 0)
            Calibrate();
        double hot = calibrator.Temperature(cooling.Hot);
        double cold = calibrator.Temperature(cooling.Cold);

        bestCost = long.MinValue;
        while (!slice.IsOver)
            Step(hot * Math.Pow(cold / hot, from + ((to - from) * slice.Progress)));
        Begin();
        return current.Recall();
    }

    private void Begin()
    {
        move.Reset();
        bestCost = SearchState.NoSchedule;
        nextCopy = 0;
        Note(current.Cost);
    }

    private void Note(long cost)
    {
        if (cost >= bestCost || worker.Work < nextCopy)
            return;
        nextCopy = worker.Work + settings.WorkBetweenCopies;
        bestCost = cost;
        current.Remember();
    }

    private long SampleRise()
    {
        worker.Spend(current.TakeWork());
        return move.SampleRise();
    }

    private void Calibrate() =>
        calibrator.Measure(Tuning.Annealing.SamplesPerOperation * size, SampleRise, () => worker.Spend(0));

    private void Cool(double hot, double cold, BudgetSlice slice)
    {
        long nextOffer = 0;
        while (!slice.IsOver)
        {
            Step(hot * Math.Pow(cold / hot, slice.Progress));
            if (bestCost >= worker.BestCost || worker.Work < nextOffer)
                continue;
            worker.Offer(current.Recall());
            nextOffer = worker.Work + (20L * size) + (4 * settings.WorkBetweenCopies);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(double temperature)
    {
        long cost = current.Cost;
        for (int left = settings.MovesPerStep; left > 0; left--)
        {
            if (!move.Try(cost + acceptor.Allowance(temperature)))
                continue;
            current.Commit();
            cost = current.Cost;
            Note(cost);
        }

        worker.Spend(current.TakeWork() + 1);
    }
}
