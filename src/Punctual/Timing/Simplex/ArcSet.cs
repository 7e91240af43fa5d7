using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Timing;

/// <summary>The constraint time(Head) ≥ time(Tail) + Length.</summary>
internal readonly record struct Arc(int Tail, int Head, long Length);

/// <summary>
/// An arc as one of its ends sees it. The id is twice the arc's, plus 1 at the head; so id ^ 1 is the view from the
/// other end.
/// </summary>
internal readonly record struct Link(int Id, int Other, long Length)
{
    public int Arc => Id >> 1;

    public bool IsAtHead => (Id & 1) != 0;

    /// <summary>
    /// By how much the arc is violated, given the times at this end and the other. It is minus the slack.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Violation(long here, long there)
    {
        long negate = -(Id & 1);
        return ((here - there) ^ negate) - negate + Length;
    }
}

/// <summary>
/// A changing set of arcs, with each node's links in one run of memory. Changes can be taken back in reverse order,
/// which restores ids and link order exactly. It allocates only to grow past its largest size so far.
/// </summary>
internal sealed class ArcSet
{
    private const int UsualDegree = 6;
    private const int Added = -1;

    private readonly UncheckedArray<Adjacency> adjacencies;
    private UncheckedArray<Link> links;
    private int linksUsed;
    private UncheckedArray<Arc> arcs = new(16);
    private UncheckedArray<int> freeIds = new(16);
    private int freeCount;
    private UncheckedArray<Change> changes = new(16);

    public ArcSet(int nodeCount)
    {
        adjacencies = new(nodeCount);
        linksUsed = nodeCount * UsualDegree;
        links = new(linksUsed);
        for (int v = 0; v < nodeCount; v++)
            adjacencies[v] = new Adjacency { Start = v * UsualDegree, Capacity = UsualDegree };
    }

    /// <summary>Every id in use is below this.</summary>
    public int IdLimit { get; private set; }

    /// <summary>The number of changes that can be taken back.</summary>
    public int ChangeCount { get; private set; }

    /// <summary>All links, to be indexed by a <see cref="Adjacency"/>. Adding an arc may replace it.</summary>
    public UncheckedArray<Link> Links => links;

    public UncheckedArray<Adjacency> Adjacencies => adjacencies;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Link> LinksOf(int node) => links.Span.Slice(adjacencies[node].Start, adjacencies[node].Count);

    public ref readonly Arc this[int id] => ref arcs[id];

    public int Add(Arc arc)
    {
        int id = freeCount > 0 ? freeIds[--freeCount] : NewId();
        arcs[id] = arc;
        Append(arc.Tail, new(2 * id, arc.Head, arc.Length));
        Append(arc.Head, new((2 * id) + 1, arc.Tail, arc.Length));
        Record(new(arc, id, Added, Added));
        return id;
    }

    public void Remove(int id)
    {
        Arc arc = arcs[id];
        freeIds[freeCount++] = id;
        Record(new(arc, id, Extract(arc.Tail, 2 * id), Extract(arc.Head, (2 * id) + 1)));
    }

    /// <summary>Takes back changes until <paramref name="count"/> are left.</summary>
    public void Rewind(int count)
    {
        while (ChangeCount > count)
        {
            ref readonly Change change = ref changes[--ChangeCount];
            Arc arc = change.Arc;
            if (change.TailSlot == Added)
            {
                adjacencies[arc.Tail].Count--;
                adjacencies[arc.Head].Count--;
                freeIds[freeCount++] = change.Id;
            }
            else
            {
                freeCount--;
                arcs[change.Id] = arc;
                Reinsert(arc.Head, change.HeadSlot, new((2 * change.Id) + 1, arc.Tail, arc.Length));
                Reinsert(arc.Tail, change.TailSlot, new(2 * change.Id, arc.Head, arc.Length));
            }
        }
    }

    /// <summary>Makes the changes so far final.</summary>
    public void Commit() => ChangeCount = 0;

    public void Clear()
    {
        foreach (ref Adjacency adjacency in adjacencies.Span)
            adjacency.Count = 0;
        IdLimit = freeCount = ChangeCount = 0;
    }

    private int NewId()
    {
        UncheckedArray<Arc>.Reserve(ref arcs, IdLimit + 1);
        UncheckedArray<int>.Reserve(ref freeIds, IdLimit + 1);
        return IdLimit++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(Change change)
    {
        UncheckedArray<Change>.Reserve(ref changes, ChangeCount + 1);
        changes[ChangeCount++] = change;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int node, Link link)
    {
        ref Adjacency adjacency = ref adjacencies[node];
        if (adjacency.Count == adjacency.Capacity)
            Widen(ref adjacency);
        links[adjacency.Start + adjacency.Count++] = link;
    }

    private void Widen(ref Adjacency adjacency)
    {
        adjacency.Capacity *= 2;
        UncheckedArray<Link>.Reserve(ref links, linksUsed + adjacency.Capacity);
        links.Span.Slice(adjacency.Start, adjacency.Count).CopyTo(links.Span[linksUsed..]);
        adjacency.Start = linksUsed;
        linksUsed += adjacency.Capacity;
    }

    // The node's last link fills the gap. Returns the slot of the gap.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Extract(int node, int linkId)
    {
        ref Adjacency adjacency = ref adjacencies[node];
        int slot = 0;
        while (links[adjacency.Start + slot].Id != linkId)
            slot++;
        links[adjacency.Start + slot] = links[adjacency.Start + --adjacency.Count];
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reinsert(int node, int slot, Link link)
    {
        ref Adjacency adjacency = ref adjacencies[node];
        links[adjacency.Start + adjacency.Count++] = links[adjacency.Start + slot];
        links[adjacency.Start + slot] = link;
    }

    /// <summary>Where a node's links lie.</summary>
    public struct Adjacency
    {
        public int Start;
        public int Count;
        public int Capacity;
    }

    private readonly record struct Change(Arc Arc, int Id, int TailSlot, int HeadSlot);
}
