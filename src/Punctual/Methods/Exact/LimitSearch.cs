using Punctual.Learning;
using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

/// <summary>
/// Asks a <see cref="Prover"/> for a schedule within a limit well below the best cost. A tight limit propagates far
/// more than the best cost would, so the answer comes sooner: either a much better schedule, or a higher bound.
/// </summary>
internal sealed class LimitSearch(Shop shop, Worker worker, bool rising)
{
    private static readonly double Step = Knob.Get("STEP", 0.4);
    private static readonly double Leap = Knob.Get("LEAP", 0.5);
    private static readonly double Pat = Knob.Get("PAT", 2000);
    private static readonly double PatGrow = Knob.Get("PATG", 1.2);
    private const long TicksPerLook = 200_000;

    private readonly Prover prover = new(shop, Knob.Get("EF", 1) > 0);
    private readonly long floor = worker.Bound;
    private bool isOpen;
    private double patience = Pat;
    private double leap = Leap;
    private long giveUpAt;

    public void Run(long ticks)
    {
        for (long begun = worker.Ticks; worker.Ticks - begun < ticks && worker.Spend(0);)
        {
            if (!isOpen || prover.Limit < worker.Bound)
                Open();
            if (worker.BestCost <= prover.Limit)
                prover.Tighten(worker.BestCost - 1);
            if (worker.Best is { } best)
                prover.Guide = best.Ends;

            switch (prover.Search(worker, TicksPerLook))
            {
                case Verdict.Found:
                    worker.Offer(prover.Solution!);
                    if (Knob.Get("TRACE", 0) > 0) Console.Error.WriteLine($"{rising} found {prover.Solution!.Cost} at {worker.Ticks / 1e8} c {prover.Conflicts}");
                    if (!rising)
                    {
                        prover.Tighten(Target());
                        giveUpAt = prover.Conflicts + (long)patience;
                    }

                    break;
                case Verdict.Exhausted:
                    if (Knob.Get("TRACE", 0) > 0) Console.Error.WriteLine($"{rising} bound {prover.Limit + 1} at {worker.Ticks / 1e8} c {prover.Conflicts}");
                    worker.Prove(prover.Limit + 1);
                    isOpen = false;
                    break;
                case Verdict.Paused when !rising && prover.Conflicts > giveUpAt:
                    patience *= PatGrow;
                    leap = leap < 0.02 ? Leap : leap / 2;
                    isOpen = false;
                    break;
            }
        }
    }

    private long Target() => worker.Best is null ? long.MaxValue - 1 : rising
        ? Math.Min(worker.BestCost - 1, worker.Bound + (long)(Step * (worker.Bound - floor)) + ((worker.BestCost - floor) / 1000))
        : worker.BestCost - 1 - (long)(leap * (worker.BestCost - 1 - worker.Bound));

    private void Open()
    {
        prover.Guide = worker.Best?.Ends ?? prover.Guide;
        prover.Open(Target(), worker.Random);
        (isOpen, giveUpAt) = (true, (long)patience);
    }
}
