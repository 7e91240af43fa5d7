using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>
/// Books an earlier plan anew around its new jobs, or those around it. A rush order must not queue behind work that has
/// just begun on each of its machines, so it gets its places first; an order with time to spare takes the gaps.
/// </summary>
/// <param name="shop">Today's.</param>
/// <param name="planned">By operation: its earlier end and mode, or null if it is new.</param>
internal sealed class Refit(Shop shop, (long End, int Mode)?[] planned)
{
    private readonly Urgency urgency = new(shop);

    /// <summary>Schedules that may miss deadlines. Their orders of work matter, and not their times.</summary>
    public IEnumerable<Draft> Drafts()
    {
        var random = new Rng(0);
        var table = new Timetable(shop, random);
        var loader = new ListLoader(table, new(table, random));
        bool[] places = Array.Exists(planned, row => row is null) ? [true, false] : [false];
        foreach (bool isNewFirst in places)
        {
            long shift = isNewFirst ? -shop.Horizon : shop.Horizon;
            long[] keys = [.. shop.Operations.Select(v => WantedStart(v) + (planned[v] is null ? shift : 0))];
            foreach (bool mayAdvance in (bool[])[false, true])
            {
                long Least(int v) => mayAdvance && planned[v] is not null ? 0 : WantedEnd(v);
                var wishes = new Draft(
                    [.. shop.Operations.Select(Least)],
                    Array.ConvertAll(planned, row => row?.Mode ?? ScheduleRows.NoMode)
                );
                if (loader.Load(keys, wishes))
                    yield return table.ToDraft().Copy();
            }
        }
    }

    private long WantedEnd(int v)
    {
        double end = planned[v]?.End
            ?? (urgency.Waits[v] ? urgency.LatestStart(v) - urgency.Ahead[v] + shop.Duration[v] : 0);
        return (long)Math.Max(0, Math.Min(end, Math.Min(shop.Horizon, shop.LatestEnd[v])));
    }

    private long WantedStart(int v) =>
        planned[v] is { Mode: >= 0 and var mode }
            ? shop.Modes[v][mode].StartOf(WantedEnd(v))
            : Math.Max(WantedEnd(v), shop.EarliestEnd[v]) - shop.Duration[v];
}
