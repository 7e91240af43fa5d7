using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>The head starts at least <paramref name="Lag"/> after the tail ends. The lag may be negative.</summary>
internal readonly record struct GraphArc(int Tail, int Head, long Lag)
{
    /// <summary>If set, it is the head's end that follows the tail's start. Only the flow timing takes that.</summary>
    public bool IsBackward { get; init; }

    /// <summary>The node whose duration counts in it. It comes after the other in every schedule.</summary>
    public int Later => IsBackward ? Tail : Head;

    /// <summary>The distance that it puts between the two ends, given the duration of the later node.</summary>
    public long Length(long duration) => Lag + (IsBackward ? -duration : duration);
}

/// <summary>
/// The times of a <see cref="ScheduleGraph"/>, kept while its nodes and arcs change. Each arc stands in a numbered
/// slot. A change lists the arcs that go and come, and <see cref="Apply"/> makes it.
/// </summary>
/// <param name="slots">How many there are.</param>
internal abstract class GraphTiming(int slots)
{
    public const int NoArc = -1;

    /// <summary>Of the nodes' times.</summary>
    public abstract long Cost { get; }

    /// <summary>Nodes visited so far.</summary>
    public abstract long Work { get; }

    /// <summary>By slot: the timing's own id of the arc there, or <see cref="NoArc"/>.</summary>
    protected UndoArray<int> Ids { get; } = new(slots);

    /// <summary>The arcs that go, by id, and whether the arcs that come imply them.</summary>
    protected UncheckedList<(int Id, bool IsImplied)> Going { get; } = new();

    /// <summary>The arcs that come, each with the distance that it puts between two ends.</summary>
    protected UncheckedList<(int Slot, GraphArc Arc, long Length)> Coming { get; } = new();

    /// <summary>Whether it keeps each node to the stretch that it is given, or finds the legal ends itself.</summary>
    public abstract bool HoldsStretches { get; }

    public abstract long End(int node);

    public abstract long Start(int node, long duration);

    /// <summary>Lists the arc in a slot, if there is one, to go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop(int slot, bool isImplied)
    {
        if (Ids[slot] == NoArc)
            return;
        Going.Add((Ids[slot], isImplied));
        Ids.Edit(slot) = NoArc;
    }

    /// <summary>Lists an arc to come into an empty slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, in GraphArc arc, long duration) => Coming.Add((slot, arc, arc.Length(duration)));

    /// <summary>
    /// Makes the listed change. Returns false if the cost is then above the limit, or no timing exists. With no limit,
    /// the times may be left for a later call.
    /// </summary>
    public abstract bool Apply(long limit);

    /// <summary>
    /// Gives a node a mode and a stretch, while no change is listed. Returns as <see cref="Apply"/> does.
    /// </summary>
    public abstract bool Define(int node, in Mode mode, in Stretch stretch, long limit);

    /// <summary>Makes all changes that were left for later. Returns as <see cref="Apply"/> does.</summary>
    public abstract bool Settle(long limit);

    /// <summary>The node's job is rejected, and it has no arcs. It costs nothing.</summary>
    public abstract void Leave(int node);

    /// <summary>The node has left its machine.</summary>
    public abstract bool Loosen(int node, in Stretch stretch);

    public abstract TimingCheckpoint Save();

    public abstract void Undo(in TimingCheckpoint checkpoint);

    public abstract void Commit();

    /// <summary>Drops all arcs. A long <see cref="Apply"/> gives up once the token is set.</summary>
    public abstract void Clear(CancellationToken halted);
}

/// <summary>A state of a <see cref="GraphTiming"/>: the lengths of its trails, and its cost.</summary>
internal readonly record struct TimingCheckpoint(TimingNetwork.Checkpoint Network, int Ids, int Definitions);
