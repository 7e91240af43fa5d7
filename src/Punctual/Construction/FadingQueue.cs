namespace Punctual.Construction;

/// <summary>
/// A queue in which each rank falls at the rate of the clock until a given time, and then stays. Within either phase
/// the order never changes, so two heaps find the lowest rank in logarithmic time. The clock must not go back.
/// </summary>
internal sealed class FadingQueue
{
    private readonly PriorityQueue<Entry, double> falling = new();
    private readonly PriorityQueue<Entry, double> settled = new();

    public int Count => falling.Count + settled.Count;

    public void Enqueue(in Entry entry, double now)
    {
        if (entry.Until > now)
            falling.Enqueue(entry, entry.Floor + entry.Until);
        else
            settled.Enqueue(entry, entry.Floor);
    }

    public Entry Peek(double now) => Lowest(now).Peek();

    public Entry Dequeue(double now) => Lowest(now).Dequeue();

    private PriorityQueue<Entry, double> Lowest(double now)
    {
        while (falling.TryPeek(out Entry first, out _) && first.Until <= now)
            Enqueue(falling.Dequeue(), now);
        return settled.Count == 0 || (falling.Count > 0 && falling.Peek().RankAt(now) < settled.Peek().Floor)
            ? falling
            : settled;
    }

    public readonly record struct Entry(int Operation, double Floor, double Until = double.NegativeInfinity)
    {
        public double RankAt(double now) => Floor + Math.Max(0, Until - now);
    }
}
