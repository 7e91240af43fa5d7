using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>Annealing on one machine. Most moves are turned down by an estimate in constant time.</summary>
internal sealed class LineAnnealer(Line line, Worker worker) : Annealer(worker, line.Count)
{
    private const int MovesPerStep = 256;
    private const int TicksPerMove = 4;
    private const int TicksPerJobBetweenTimings = 60;
    private const double TourShare = 0.85;

    private readonly LineState state = new(line);
    private readonly int[] bestJobs = new int[line.Count];
    private readonly long[] bestEnds = new long[line.Count];
    private LineMoves? moves;
    private TourMoves? tours;
    private int bestCount;
    private long nextTiming;

    // The thermometer samples random moves, which on a tour add far more than those that matter.
    public override Cooling Full => line.Tour is null ? new(0.15, 0.01) : new(0.05, 0.0015);

    public override Cooling Warm =>
        Full with
        {
            Hot = line.Tour is null
                ? 0.06 * Math.Pow(2, Worker.Random.Signed())
                : 0.015 * Math.Pow(4, Worker.Random.Signed()),
        };

    public override long ShortestRun => line.Count * Math.Max(line.Tour is null ? 4000L : 1000L, 30L * line.Count);

    public override double Runs => line.Tour is null ? base.Runs : 2000;

    protected override double Quench => 0.15;

    protected override long Cost => state.Cost;

    private LineMoves Moves => moves ??= new(state, Worker.Random);

    public override bool Load(Draft draft) => state.Load(line.SequenceOf(draft)) & Worker.Spend(state.TakeWork());

    protected override long SampleRise()
    {
        Worker.Spend(state.TakeWork() + TicksPerMove);
        return Moves.SampleRise();
    }

    protected override void Walk(double temperature)
    {
        (LineMoves moves, Rng random) = (Moves, Worker.Random);
        tours ??= line.Tour is { } tour ? new(state, tour, random) : null;
        for (int i = 0; i < MovesPerStep; i++)
        {
            long allowance = (long)(temperature * random.Exponential());
            if (tours is not null && random.Chance(TourShare) ? tours.Try(allowance) : moves.Try(allowance))
                Note();
        }

        Worker.Spend(state.TakeWork() + (MovesPerStep * TicksPerMove) + (tours?.TakeWork() ?? 0));
        if (Worker.Ticks < nextTiming)
            return;
        state.Retime();
        Note();
        long work = state.TakeWork();
        nextTiming = Worker.Ticks + Math.Max(8 * work, TicksPerJobBetweenTimings * (long)line.Count);
        Worker.Spend(work);
    }

    protected override void CopyAsBest()
    {
        bestCount = state.Count;
        state.CopyTo(bestJobs, bestEnds);
    }

    protected override Solution Best() => line.ToSolution(BestCost, bestJobs.AsSpan(0, bestCount), bestEnds);

    protected override void Finish()
    {
        if (line.MayWait && state.Load(bestJobs[..bestCount]))
            Note();
    }
}
