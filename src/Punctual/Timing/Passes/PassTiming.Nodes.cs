using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>The periods in which the units that a node holds are not there. It cannot work in them.</summary>
/// <param name="Periods">In order, and apart.</param>
/// <param name="BarPauses">Whether it cannot pause over them either.</param>
internal sealed record Dips(Period[] Periods, bool BarPauses)
{
    public static Dips None { get; } = new([], false);

    /// <summary>The last that a run meets, or -1.</summary>
    public int LastHit(Calendar hours, Period run) => Stops.LastHit(Periods, hours, run, BarPauses);
}

// What the passes know of each node.
internal sealed partial class PassTiming
{
    private struct Times
    {
        public long EarliestEnd;
        public long Start;
        public long End;
        public long Cost;
        public bool IsMissed;
    }

    private struct Node
    {
        public Mode Mode;
        public ConvexCost Cost;
        public Curve? Curve;
        public Dips Dips;

        // From the step before it, and to the next.
        public Handover? Entry;
        public Handover? Exit;

        // The release includes the time from which its materials are in stock.
        public long Release;
        public long InStock;
        public long Deadline;

        // The end that it waits for, if its successors let it.
        public long Target;

        // From the node before it on its machine.
        public long Setup;
        public int Previous;
        public int Next;

        // The next in the ring of its batch, or None if it is alone.
        public int Mate;

        // Whether only its hours limit where it runs.
        public bool IsFree;

        // Whether a batch or a maximum wait lets a later node hold it back.
        public bool IsTied;

        // Without a duration, and as early as it can be.
        public static Node Of(in TimedEvent timed) =>
            new()
            {
                Mode = new(None, 0),
                Cost = timed.Cost,
                Dips = Dips.None,
                Release = timed.Earliest,
                Deadline = long.MaxValue,
                Target = timed.Earliest,
                Previous = None,
                Next = None,
                Mate = None,
                IsFree = true,
            };

        public readonly bool IsMissedBy(long end) => end > Deadline;

        public void NoteTies() => IsTied = Mate != None || Entry?.IsTied == true || Exit?.IsTied == true;
    }
}
