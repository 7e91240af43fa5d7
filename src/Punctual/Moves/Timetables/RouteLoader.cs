using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Books a run of a route's steps into the gaps of a <see cref="Timetable"/>, forwards or backwards. Where a step would
/// wait too long, it takes the one before back and moves that. After a false, the timetable is as it was.
/// </summary>
internal sealed class RouteLoader
{
    private readonly Timetable table;
    private readonly Shop shop;

    // By step of the run: the state before it was booked, and the least or the last end that it may have.
    private readonly Timetable.Checkpoint[] marks;
    private readonly long[] bounds;

    // By operation: the end that it would wait for.
    private readonly long[] targets;

    public RouteLoader(Timetable table, Rng random)
    {
        this.table = table;
        shop = table.Shop;
        Rates = new(shop);
        Finder = new(table, Rates, random);
        int longest = shop.Jobs.Max(job => shop.JobStart[job + 1] - shop.JobStart[job]);
        marks = new Timetable.Checkpoint[longest];
        bounds = new long[longest];
        targets = [.. shop.Operations.Select(Target)];
    }

    public PlacementRates Rates { get; }

    public GapFinder Finder { get; }

    /// <summary>The end that an operation would wait for, or never if it does not mind.</summary>
    public long TargetOf(int v) => targets[v];

    /// <summary>
    /// Books a job just in time: backwards from an aim, or if that is too soon, from the first end that it can reach.
    /// </summary>
    public bool Load(int job, long aim)
    {
        int first = shop.JobStart[job];
        int last = shop.LastOf(job);
        bool waits = false;
        for (int v = first; v <= last; v++)
        {
            waits |= shop.Cost[v].HasEarliness || shop.Steps[v].Curve is not null;
            bounds[v - first] = v == last ? aim : targets[v];
        }

        if (!waits || table.IsLenient)
            return Forward(first, last);
        if (aim < Stretch.Never && Backward(first, last))
            return true;
        Timetable.Checkpoint before = table.Save();
        if (!Forward(first, last))
            return false;
        for (int v = first; v <= last; v++)
        {
            bounds[v - first] = Math.Max(
                table[v].End,
                v < last ? targets[v]
                    : aim < Stretch.Never ? aim
                    : 0
            );
        }
        bounds[last - first] = Math.Max(bounds[last - first], LastWanted(first, last));
        table.Undo(before);
        return Backward(first, last) || Forward(first, last);
    }

    /// <summary>Books each step as early as it can be.</summary>
    /// <param name="first">The first step.</param>
    /// <param name="last">The last step.</param>
    /// <param name="wishes">If given, each step takes its mode from here, if it has one, and ends no earlier.</param>
    public bool Forward(int first, int last, Draft? wishes = null)
    {
        for (int v = first; v <= last; v++)
            bounds[v - first] = wishes?.Ends[v] ?? 0;
        int tries = Tuning.Timetables.MostRetries;
        int next = first;
        while (next <= last)
        {
            int v = next;
            marks[v - first] = table.Save();
            bool isBooked = Finder.BookEarliest(
                v,
                bounds[v - first],
                Math.Max(GapFinder.AnyMode, wishes?.Modes[v] ?? -1)
            );
            int waiting =
                !isBooked ? v
                : Excess(v - 1) > 0 ? v - 1
                : Excess(v) > 0 ? v
                : Shop.None;
            if (waiting == Shop.None)
            {
                next++;
                continue;
            }

            if (!isBooked || waiting < first || tries-- == 0)
                return GiveUp(marks[0]);
            bounds[waiting - first] = table[waiting].End + Excess(waiting);
            table.Undo(marks[waiting - first]);
            next = waiting;
        }

        return true;
    }

    // Books each step as late as its bound allows. The steps around the run are not booked.
    private bool Backward(int first, int last)
    {
        int tries = Tuning.Timetables.MostRetries;
        int v = last;
        while (v >= first)
        {
            marks[v - first] = table.Save();
            if (!Finder.BookLatest(v, bounds[v - first]))
                return GiveUp(marks[last - first]);
            long excess = Excess(v);
            if (excess <= 0)
            {
                v--;
                continue;
            }

            if (tries-- == 0)
                return GiveUp(marks[last - first]);
            v++;
            Calendar hours = table[v].Hours;
            long work = shop.Modes[v][table[v].Mode].Duration;
            long end = hours.Earliest(Math.Max(0, table[v].Start - excess), work).End;
            bounds[v - first] = Math.Min(
                table[v].End - 1,
                shop.IsOven(shop.Modes[v][table[v].Mode].Machine) ? table[v].End - excess : end
            );
            table.Undo(marks[v - first]);
        }

        return true;
    }

    // Where only earlier steps have dates, the last must leave them room.
    private long LastWanted(int first, int last)
    {
        long end = 0;
        for (int v = first; v < last && targets[last] == Stretch.Never; v++)
            end = targets[v] == Stretch.Never ? end : Math.Max(end, targets[v] + table[last].End - table[v].End);
        return end;
    }

    private bool GiveUp(in Timetable.Checkpoint start)
    {
        table.Undo(start);
        return false;
    }

    // By how much the wait after a step is too long.
    private long Excess(int v) =>
        v >= 0 && shop.Steps[v].Handover is { } handover && table.IsBooked(v) && table.IsBooked(v + 1)
            ? table[v + 1].Start - table[v].End - handover.MaxWait
            : 0;

    private long Target(int v)
    {
        long latest = shop.LatestEnd[v];
        long target = shop.Steps[v].Curve is { } curve
            ? curve.Corners(latest).DefaultIfEmpty().MinBy(corner => (corner.Cost, -corner.Time)).Time
            : shop.Cost[v].LastCheapest(0, latest);
        return target < shop.Horizon ? target : Stretch.Never;
    }
}
