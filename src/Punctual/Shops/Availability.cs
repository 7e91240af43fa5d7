namespace Punctual.Shops;

/// <summary>
/// Where an operation may end in one of its modes, given its curve and the machine's downtime, but not its release or
/// deadline. Once each operation has a mode and a stretch, the best timing of an order is a convex problem.
/// </summary>
internal readonly struct Availability(Shop shop, int v, Mode mode)
{
    private readonly Curve? curve = shop.Steps[v].Curve;
    private readonly Period[] stops = mode.Machine == Shop.None ? [] : shop.Machines[mode.Machine].Downtime;

    /// <summary>Whether there is only one stretch, and it holds every time.</summary>
    public bool IsWhole => curve is null && stops.Length == 0;

    /// <summary>The first allowed end of work that is ready at this time.</summary>
    public long EarliestEnd(long ready) =>
        IsWhole ? ready + mode.Duration : Math.Max(ready + mode.Duration, From(ready + mode.Duration).Low);

    /// <summary>The stretch that holds this time, or else the next one.</summary>
    public Stretch From(long time)
    {
        while (true)
        {
            Stretch part = PartFrom(time);
            time = Math.Max(time, part.Low);
            Stretch both = Open(part, Stops.IndexFrom(stops, time));
            if (!both.IsEmpty)
                return both;
            time = Math.Max(time + 1, both.Low);
        }
    }

    /// <summary>The stretch that holds this time, or else the one before. It is empty if there is none.</summary>
    public Stretch UpTo(long time)
    {
        while (time >= 0)
        {
            Stretch part = PartFrom(time);
            if (part.Low > time)
            {
                time = curve!.IndexFrom(time) is var index and > 0 ? curve.Parts[index - 1].High : -1;
                continue;
            }

            int stop = Stops.IndexFrom(stops, time);
            if (Open(part, stop) is var both && both.Low <= time)
                return both;
            time = stops[stop - 1].Start;
        }

        return new(1, 0, ConvexCost.Zero);
    }

    /// <summary>All stretches, cut to these times.</summary>
    public IEnumerable<Stretch> Between(long low, long high)
    {
        for (Stretch stretch; low <= high && (stretch = From(low)).Low <= high; low = stretch.High + 1)
            yield return stretch.Within(low, high);
    }

    private Stretch PartFrom(long time) => curve?.Parts[curve.IndexFrom(time)] ?? new(0, Stretch.Never, shop.Cost[v]);

    // The ends of the part that let the operation run between this stop and the one before.
    private Stretch Open(Stretch part, int stop) =>
        part.Within(
            stop == 0 ? 0 : stops[stop - 1].End + mode.Duration,
            stop == stops.Length ? Stretch.Never : stops[stop].Start
        );
}
