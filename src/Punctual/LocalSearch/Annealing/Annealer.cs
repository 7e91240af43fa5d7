using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>The share of uphill moves that is accepted at the start of a run, and at its end.</summary>
internal readonly record struct Cooling(double Hot, double Cold)
{
    public static Cooling Full { get; } = new(0.35, 0.025);

    /// <summary>For a start that is worth keeping in outline.</summary>
    public static Cooling Warm { get; } = Full with { Hot = 0.1 };
}

/// <summary>
/// Simulated annealing on some state of <paramref name="size"/> operations. The random threshold is drawn before each
/// move, so the timing can give up as soon as it passes it.
/// </summary>
internal abstract class Annealer(Worker worker, int size)
{
    private readonly Thermometer thermometer = new();
    private int runs;

    /// <summary>For a start that is not worth keeping.</summary>
    public virtual Cooling Full => Cooling.Full;

    /// <summary>For a start that is worth keeping in outline.</summary>
    public virtual Cooling Warm => Cooling.Warm;

    /// <summary>The work that a run needs to settle.</summary>
    public virtual long ShortestRun => 4000L * size;

    /// <inheritdoc cref="IBreeder.Runs"/>
    public virtual double Runs => 400;

    protected Worker Worker => worker;

    /// <summary>A run goes on far below its cold end, for this share of its work.</summary>
    protected virtual double Quench => 0;

    /// <summary>Of this run.</summary>
    protected long BestCost { get; private set; }

    protected abstract long Cost { get; }

    /// <summary>The annealer on the flow engine that suits the shop.</summary>
    public static Annealer OnFlows(Shop shop, Worker worker, double jobShare = FlowAnnealer.UsualJobShare) =>
        shop.Extras is null
            ? new FlowAnnealer(new(shop), worker, jobShare)
            : new FlexibleAnnealer(shop, worker, jobShare);

    /// <summary>Returns false if the draft's orders cannot meet the deadlines, or if the budget ends first.</summary>
    public abstract bool Load(Draft draft);

    /// <summary>Cools from what is loaded for this much work, and returns the best schedule on the way.</summary>
    public Solution Run(Cooling cooling, long ticks) => Run(cooling, worker.For(ticks));

    /// <summary>Cools until the stint is over.</summary>
    public Solution Run(Cooling cooling, Stint stint)
    {
        BestCost = Findings.NoSchedule;
        Note();
        if (runs == 0)
        {
            // Moves from a poor schedule cost less than those that the search will meet.
            Cool(1e-9, 1e-9, worker.For(Math.Min(Math.Min(stint.Ticks, worker.TicksLeft) / 8, 1000L * size)));
            Measure();
        }

        Cool(thermometer.Temperature(cooling.Hot), thermometer.Temperature(cooling.Cold), stint);
        if (Quench > 0)
            Cool(
                thermometer.Temperature(cooling.Cold),
                thermometer.Temperature(cooling.Cold) / 30,
                worker.For((long)(stint.Ticks * Quench))
            );
        if (int.IsPow2(++runs))
            Measure();
        Finish();
        Solution best = Best();
        worker.Offer(best);
        return best;
    }

    /// <summary>
    /// Cools from what is loaded for this much work, and returns the schedule that it ends at. Both heats are multiples
    /// of the temperature at which a fifth of the uphill moves pass, which few samples tell.
    /// </summary>
    public Solution Wander(double hot, double cold, long ticks)
    {
        Stint stint = worker.For(ticks);
        thermometer.Measure(size / 3, SampleRise, () => stint.Progress < 0.2 && !stint.IsOver);
        BestCost = long.MinValue;
        for (double unit = thermometer.Temperature(0.2); !stint.IsOver; )
            Walk(unit * hot * Math.Pow(cold / hot, stint.Progress));
        BestCost = Findings.NoSchedule;
        Note();
        return Best();
    }

    /// <summary>What a random small move would add. The state stays as it is.</summary>
    protected abstract long SampleRise();

    /// <summary>Tries some dozens of moves, and calls <see cref="Note"/> after each that it makes.</summary>
    protected abstract void Walk(double temperature);

    protected abstract void CopyAsBest();

    protected abstract Solution Best();

    /// <summary>A last chance to improve the run's best.</summary>
    protected virtual void Finish() { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Note()
    {
        if (Cost is var cost && cost >= BestCost)
            return;
        BestCost = cost;
        CopyAsBest();
    }

    private void Measure() => thermometer.Measure(4 * size, SampleRise, () => worker.Spend(0));

    private void Cool(double hot, double cold, Stint stint)
    {
        for (long nextOffer = 0; !stint.IsOver; )
        {
            Walk(hot * Math.Pow(cold / hot, stint.Progress));
            if (BestCost >= worker.BestCost || worker.Ticks < nextOffer)
                continue;
            worker.Offer(Best());
            nextOffer = worker.Ticks + (20L * size);
        }
    }
}
