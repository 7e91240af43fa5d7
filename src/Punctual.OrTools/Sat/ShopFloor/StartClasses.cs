namespace Punctual.OrTools.ShopFloor;

/// <summary>How long after its start some work ends, has done its first lot, and begins its last.</summary>
internal readonly record struct Offsets(long End, long FirstLot, long LastLot);

/// <summary>
/// Some work in some hours. Its possible starts fall into a few classes by the pauses that it then meets, however long
/// the horizon: none, a lunch, a night, a weekend. Within a class, its end is its start plus a constant.
/// </summary>
internal sealed record StartClasses(WorkingTime Hours, long Work)
{
    public bool IsPausable { get; init; } = true;

    public IReadOnlyList<Period> Downtime { get; init; } = [];

    /// <summary>The ticks of work that the next operation waits for.</summary>
    public long FirstLot { get; init; } = Work;

    /// <summary>The ticks of work that wait for the previous operation's end.</summary>
    public long LastLot { get; init; } = Work;

    /// <summary>Each class with its starts, as pairs of a first and a last one, for work inside the window.</summary>
    public Dictionary<Offsets, List<long>> Within(Period window)
    {
        if (Work == 0)
            return window.Start <= window.End ? new() { [default] = [window.Start, window.End] } : [];

        var classes = new Dictionary<Offsets, List<long>>();
        Period[] stops = [.. Downtime.OrderBy(stop => stop.Start)];
        long from = window.Start;
        while (Hours.NextOpen(from) is { } start && Hours.End(start, Work) is { } end && end <= window.End)
        {
            long firstLotDone = Hours.End(start, FirstLot)!.Value;
            long lastLotBegins = Hours.End(start, Work - LastLot + 1)!.Value - 1;

            // The class holds until one of the ticks that define it runs into a break.
            long[] ticks = [start, end - 1, firstLotDone - 1, lastLotBegins];
            from = start + ticks.Min(tick => Hours.NextClosed(tick, window.End) - tick);
            var offsets = new Offsets(end - start, firstLotDone - start, lastLotBegins - start);
            if (!IsPausable && offsets.End > Work)
                continue;

            IEnumerable<Period> barred = stops.Select(stop => new Period(stop.Start - offsets.End + 1, stop.End));
            foreach (Period starts in Periods.Outside(barred, start, from))
            {
                classes.TryAdd(offsets, []);
                classes[offsets].AddRange([starts.Start, starts.End - 1]);
            }
        }

        return classes;
    }
}
