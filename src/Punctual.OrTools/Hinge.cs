using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>A cost of <paramref name="Rate"/> for each tick after <paramref name="Time"/> if the side is 1, or before it if -1.</summary>
internal readonly record struct Hinge(long Time, int Side, long Rate)
{
    /// <summary>The hinges that add up to what the cost lies above its least, within these times.</summary>
    public static IEnumerable<Hinge> Of(ConvexCost cost, long earliest, long latest)
    {
        long cheapest = cost.Cheapest(earliest, latest);
        return from time in cost.Breakpoints.ToArray().Append(cheapest).Distinct()
            from side in (int[])[1, -1]
            where side > 0 ? time >= cheapest && time < latest : time <= cheapest && time > earliest
            let rate = time != cheapest ? cost.SlopeAfter(time) - cost.SlopeAfter(time - 1)
            : side > 0 ? cost.SlopeAfter(time)
            : -cost.SlopeAfter(time - 1)
            where rate > 0
            select new Hinge(time, side, rate);
    }

    public long Beyond(long end) => Math.Max(0, Side * (end - Time));
}
