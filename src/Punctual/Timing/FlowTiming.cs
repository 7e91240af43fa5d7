using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>The best timing of a graph whose lags are constant and whose nodes each keep to one stretch.</summary>
internal sealed class FlowTiming : GraphTiming
{
    private readonly Stretch[] whole;
    private readonly UndoArray<Stretch> stretches;

    /// <param name="shop">The shop. Its operations are the first nodes.</param>
    /// <param name="events">By node.</param>
    /// <param name="slots">How many arcs there can be.</param>
    public FlowTiming(Shop shop, TimedEvent[] events, int slots)
        : base(slots)
    {
        int MostPieces(int v) =>
            shop.IsPlain || v >= shop.Count
                ? 0
                : 1 + Math.Max(shop.Cost[v].Breakpoints.Length, shop.Steps[v].Curve?.MostBreakpoints ?? 0);
        Network = new(events, MostPieces);
        whole = Array.ConvertAll(events, timed => new Stretch(timed.Earliest, timed.Latest, timed.Cost));
        stretches = new(events.Length);
    }

    public TimingNetwork Network { get; }

    public override long Cost => Network.Cost;

    public override long Work => Network.Work;

    public override bool HoldsStretches => true;

    public override long End(int node) => Network.Time(node);

    public override long Start(int node, long duration) => Network.Time(node) - duration;

    /// <summary>On the arc in a slot; 0 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Flow(int slot) => Ids[slot] == NoArc ? 0 : Network.Flow(Ids[slot]);

    // New arcs that already hold come first, and old arcs that the new ones imply go last, so that as little as
    // possible slides away only to be pushed back.
    public override bool Apply(long limit)
    {
        Span<(int Slot, GraphArc Arc, long Length)> coming = Coming.Span;
        Span<(int Id, bool IsImplied)> going = Going.Span;
        Coming.Count = Going.Count = 0;
        int violated = 0;
        foreach (ref var change in coming)
        {
            if (End(change.Arc.Tail) + change.Length <= End(change.Arc.Head))
                Add(change);
            else
                coming[violated++] = change;
        }

        Remove(going, isImplied: false);
        foreach (ref var change in coming[..violated])
            Add(change);
        if (!Network.Settle(limit))
            return false;
        Remove(going, isImplied: true);
        return true;
    }

    public override bool Define(int node, in Mode mode, in Stretch stretch, long limit)
    {
        if (stretch == stretches[node])
            return true;
        Network.Redefine(node, stretches[node].Cost, new(stretch.Low, stretch.High, stretch.Cost));
        stretches.Edit(node) = stretch;
        return Network.Settle(limit);
    }

    public override bool Settle(long limit) => Cost <= limit;

    public override void Leave(int node) => Loosen(node, new(0, 0, ConvexCost.Zero));

    public override bool Loosen(int node, in Stretch stretch) => Define(node, default, stretch, TimingNetwork.NoLimit);

    public override TimingCheckpoint Save() => new(Network.Save(), Ids.ChangeCount, stretches.ChangeCount);

    public override void Undo(in TimingCheckpoint checkpoint)
    {
        Network.Undo(checkpoint.Network);
        Ids.Rewind(checkpoint.Ids);
        stretches.Rewind(checkpoint.Definitions);
    }

    public override void Commit()
    {
        Network.Commit();
        Ids.Commit();
        stretches.Commit();
    }

    public override void Clear(CancellationToken halted)
    {
        Network.Clear();
        Network.Halted = halted;
        Ids.Span.Fill(NoArc);
        whole.CopyTo(stretches.Span);
    }

    /// <summary>The stretch that a node keeps to.</summary>
    public Stretch StretchOf(int node) => stretches[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in (int Slot, GraphArc Arc, long Length) change) =>
        Ids.Edit(change.Slot) = Network.AddArc(change.Arc.Tail, change.Arc.Head, change.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Remove(Span<(int Id, bool IsImplied)> going, bool isImplied)
    {
        foreach (ref var arc in going)
        {
            if (arc.IsImplied == isImplied)
                Network.RemoveArc(arc.Id);
        }
    }
}
