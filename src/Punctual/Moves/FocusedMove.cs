using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Makes another move sweep a large graph from early to late, with a few hundred operations in focus at a time. Gaps
/// are then found from where the last ones were, and the nodes stay in the cache.
/// </summary>
internal sealed class FocusedMove(ScheduleGraph graph, Move move, Rng random) : Move
{
    private readonly int[] byTime = [.. graph.Shop.Operations];
    private readonly long[] times = new long[graph.Shop.Count];
    private int next = int.MaxValue;
    private int triesLeft;

    public override bool Try(long limit)
    {
        if (triesLeft-- <= 0)
            MoveOn();
        return move.Try(limit);
    }

    public override long SampleRise()
    {
        graph.Focus.Count = triesLeft = 0;
        return move.SampleRise();
    }

    private void MoveOn()
    {
        const int Size = Tuning.Timetables.FocusSize;
        if (next >= byTime.Length)
        {
            for (int i = 0; i < byTime.Length; i++)
                times[i] = graph.Middle(byTime[i]);
            Array.Sort(times, byTime);
            graph.Charge(5L * byTime.Length);
            next = -random.Below(Size);
        }

        graph.Focus.Count = 0;
        for (int i = Math.Max(0, next); i < Math.Min(next + Size, byTime.Length); i++)
            graph.Focus.Add(byTime[i]);
        next += Size;
        triesLeft = graph.Focus.Count / 2;
    }
}
