using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// A cost of <paramref name="Rate"/> for each tick after <paramref name="Time"/> if the side is 1, or before it if -1.
/// </summary>
internal readonly record struct Hinge(long Time, int Side, long Rate)
{
    /// <summary>The hinges that add up to what the cost lies above its least, within these times.</summary>
    public static IEnumerable<Hinge> Of(ConvexCost cost, long earliest, long latest)
    {
        long cheapest = cost.Cheapest(earliest, latest);
        foreach (long time in cost.Breakpoints.ToArray().Append(cheapest).Distinct())
        {
            long before = cost.SlopeAfter(time - 1);
            long after = cost.SlopeAfter(time);
            long late = time == cheapest ? after : after - before;
            long early = time == cheapest ? -before : after - before;
            if (time >= cheapest && time < latest && late > 0)
                yield return new(time, 1, late);
            if (time <= cheapest && time > earliest && early > 0)
                yield return new(time, -1, early);
        }
    }

    public long Beyond(long end) => Math.Max(0, Side * (end - Time));
}
