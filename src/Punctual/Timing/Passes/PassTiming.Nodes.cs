using Punctual.Shops;

namespace Punctual.Timing;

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

        // Only if it holds a unit that is not always there.
        public ResourceLanes? Lanes;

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

        public bool IsFrozen;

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
