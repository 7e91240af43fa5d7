using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Makes another move sweep some operations of a large graph from early to late, a window of them at a time. All others
/// are frozen meanwhile, so the work of a move does not grow with the shop.
/// </summary>
internal sealed class FocusedMove(ScheduleGraph graph, Move move, Rng random) : Move
{
    private readonly PassTiming timing = (PassTiming)graph.Timing;
    private readonly int size = Tuning.Windows.Size(graph.Shop);
    private int[] byTime = [];
    private long[] times = [];

    // The window, as places in that order.
    private int from;
    private int to;
    private int triesLeft;

    /// <summary>
    /// For a graph that has just been loaded: only these operations move, and within this time. After a false, the
    /// graph must be loaded again.
    /// </summary>
    public bool Confine(int[] operations, Period span)
    {
        byTime = operations;
        times = new long[operations.Length];
        from = to = operations.Length;
        triesLeft = 0;
        timing.Span = span;
        for (int v = 0; v < graph.Shop.Count; v++)
            timing.SetFrozen(v, true);
        if (!graph.Settle(ScheduleGraph.NoLimit))
            return false;
        graph.Commit();
        MoveOn();
        return true;
    }

    public override bool Try(long limit) => triesLeft-- > 0 ? move.Try(limit) : MoveOn();

    public override long SampleRise() => move.SampleRise();

    private bool MoveOn()
    {
        ScheduleGraph.Checkpoint before = graph.Save();
        for (int i = from; i < to; i++)
            timing.SetFrozen(byTime[i], true);
        bool isWhole = byTime.Length <= size + (size / 2);
        bool isNewSweep = to == byTime.Length;
        if (isNewSweep)
            Sort();
        from = isNewSweep ? 0 : to;
        to = from + size - (isNewSweep ? random.Below(size * 3 / 4) : 0);
        to = isWhole || to + (size / 4) > byTime.Length ? byTime.Length : to;
        graph.Focus.Count = 0;
        for (int i = from; i < to; i++)
        {
            graph.Focus.Add(byTime[i]);
            timing.SetFrozen(byTime[i], false);
        }

        triesLeft = isWhole ? int.MaxValue : graph.Focus.Count;
        if (!graph.Settle(ScheduleGraph.NoLimit))
            graph.Undo(before);
        graph.Commit();
        return true;
    }

    private void Sort()
    {
        for (int i = 0; i < byTime.Length; i++)
            times[i] = graph.IsAdmitted(byTime[i]) ? graph.Middle(byTime[i]) : 2 * graph.Shop.WishedTime(byTime[i]);
        Array.Sort(times, byTime);
        graph.Charge(5L * byTime.Length);
    }
}
