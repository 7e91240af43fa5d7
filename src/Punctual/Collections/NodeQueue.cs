using System.Runtime.CompilerServices;

namespace Punctual.Collections;

/// <summary>
/// A binary heap of nodes, lowest key first, in which a node stands at most once. It never allocates.
/// </summary>
internal sealed class NodeQueue(int nodeCount)
{
    private readonly UncheckedArray<(long Key, int Node)> heap = new(nodeCount + 1);
    private readonly UncheckedArray<bool> isQueued = new(nodeCount);

    // By node: its visits, counted on from the base of the round in which it was last visited.
    private readonly UncheckedArray<long> visits = new(nodeCount);
    private long roundBase;
    private int count;

    public bool IsEmpty => count == 0;

    /// <summary>Does nothing if the node is queued already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, long key)
    {
        if (isQueued[node])
            return;
        isQueued[node] = true;
        int place = ++count;
        while (place > 1 && heap[place >> 1].Key > key)
        {
            heap[place] = heap[place >> 1];
            place >>= 1;
        }

        heap[place] = (key, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int node)
    {
        node = heap[1].Node;
        if (count == 0)
            return false;
        isQueued[node] = false;
        (long Key, int Node) last = heap[count--];
        int place = 1;
        for (int child = 2; child <= count; child = 2 * place)
        {
            child += heap[child + 1].Key < heap[child].Key ? 1 : 0;
            if (heap[child].Key >= last.Key)
                break;
            heap[place] = heap[child];
            place = child;
        }

        heap[place] = last;
        return true;
    }

    /// <summary>Returns how often this has been called for the node since the queue was last cleared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountVisit(int node) => (visits[node] = Math.Max(visits[node], roundBase) + 1) - roundBase;

    public void Clear()
    {
        while (count > 0)
            isQueued[heap[count--].Node] = false;
        roundBase += 1 << 10;
    }
}
