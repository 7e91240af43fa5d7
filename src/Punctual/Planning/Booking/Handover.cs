namespace Punctual.Planning.Booking;

/// <summary>An operation as the next one of its job sees it.</summary>
/// <param name="Operation">The earlier operation.</param>
/// <param name="Hours">When it works.</param>
/// <param name="Span">From its start to its end.</param>
/// <param name="Worked">The ticks of work in that span.</param>
internal readonly record struct Handover(Operation Operation, WorkingTime Hours, Period Span, long Worked)
{
    /// <summary>The first start that its wait and its transfer lots allow the next work, of this length.</summary>
    public long EarliestStart(Work next, long length)
    {
        long allReady = Span.End + Operation.MinWait;
        if (Operation.Transfer is not { } share)
            return allReady;

        long Lot(long work) => (long)decimal.Ceiling(share * work);
        long firstDone = Math.Min(Span.End, Hours.End(Span.Start, Lot(Worked)) ?? Span.End);
        long untilLastLot = length - Lot(length) + 1;
        return Math.Max(firstDone + Operation.MinWait, next.StartToEndFrom(allReady + 1, untilLastLot));
    }

    public bool WaitsTooLongFor(long start) => start - Span.End > Operation.MaxWait;
}
