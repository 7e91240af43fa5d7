using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// Tails for a sum of costs, such as weighted tardiness. The cost is a sum of hinges, each a rate on a lateness, and
/// every operation has one tail to each hinge (Mati, Dauzère-Pérès and Lahlou 2011). A vector holds sixteen of them.
/// They are in single precision, because they only estimate: every move that is made is priced exactly.
/// </summary>
internal sealed class LatenessTails
{
    private const int Lanes = 16;

    private readonly PathOrders orders;
    private readonly long origin;
    private readonly int width;

    // The operations that have a hinge.
    private readonly int[] ends;

    // By operation and vector: how late each hinge is, at least, if the operation ends at time 0. By its own costs;
    // by those and the rest of its job; and by all paths, counted from its start.
    private readonly UncheckedArray<Vector512<float>> own;
    private readonly UncheckedArray<Vector512<float>> byJob;
    private readonly UncheckedArray<Vector512<float>> tails;

    private readonly UncheckedArray<Vector512<float>> rates;
    private readonly UncheckedArray<Vector512<float>> lateness;
    private readonly UncheckedArray<(int Row, float End)> run;

    public LatenessTails(PathOrders orders)
    {
        this.orders = orders;
        origin = orders.Shop.FirstStart;
        var hinges = orders.Shop.Hinges(orders.Costs).ToArray();
        width = (hinges.Length + Lanes - 1) / Lanes;
        ends = [.. hinges.SelectMany(hinge => hinge.Dates).Select(date => date.Operation).Distinct()];
        int size = (orders.None + 1) * width;
        own = new(size);
        byJob = new(size);
        tails = new(size);
        rates = new(width);
        lateness = new(width);
        run = new(orders.None + 1);
        own.Span.Fill(Vector512.Create(float.NegativeInfinity));
        tails.Span.Fill(Vector512.Create(float.NegativeInfinity));
        foreach ((int h, (long rate, (int, long)[] dates)) in hinges.Index())
        {
            rates[h / Lanes] = rates[h / Lanes].WithElement(h % Lanes, rate);
            foreach ((int v, long due) in dates)
                own[(v * width) + (h / Lanes)] = own[(v * width) + (h / Lanes)].WithElement(h % Lanes, origin - due);
        }
    }

    /// <summary>The work that an estimate takes, about.</summary>
    public int WorkPerEstimate => 1 + width;

    /// <summary>Brings the tails up to date with the orders. Returns the work that it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Update()
    {
        PathOrders orders = this.orders;
        UncheckedArray<Vector512<float>> own = this.own;
        UncheckedArray<Vector512<float>> byJob = this.byJob;
        UncheckedArray<Vector512<float>> tails = this.tails;
        ReadOnlySpan<int> stale = orders.TakeStale();
        for (int k = 0, width = this.width; k < width; k++)
        {
            for (int place = stale.Length - 1; place >= 0; place--)
            {
                int v = stale[place];
                int row = (v * width) + k;
                Vector512<float> exit = byJob[row] = Vector512.MaxNative(
                    own[row],
                    tails[(orders.JobNext(v) * width) + k]
                );
                tails[row] =
                    Vector512.MaxNative(exit, tails[(orders.Next(v) * width) + k])
                    + Vector512.Create((float)orders.Duration(v));
            }

            // A lateness below 0 counts as 0.
            Vector512<float> late = Vector512<float>.Zero;
            foreach (int v in ends)
            {
                late = Vector512.MaxNative(
                    late,
                    own[(v * width) + k] + Vector512.Create((float)(orders.End(v) - origin))
                );
            }

            lateness[k] = late;
        }

        return width * (stale.Length + ends.Length) / 3;
    }

    /// <summary>Whether the tails show that a forward shift makes no cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSafe(Shift shift)
    {
        int next = orders.JobNext(shift.First);
        bool safe = false;
        for (int k = 0; k < width && next != shift.Last; k++)
        {
            safe |= Vector512.LessThanAny(
                tails[(next * width) + k] - Vector512.Create((float)orders.Duration(next)),
                tails[(shift.Last * width) + k]
            );
        }

        return safe;
    }

    /// <summary>
    /// About what the cost would be after a shift within a critical block. A hinge whose critical path runs through
    /// the block takes the longest path through the shifted run. Any other can only get later.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Estimate(Shift shift)
    {
        (int first, int last, bool forward) = shift;
        int count = 0;
        (int Operation, long Time) end = (orders.Previous(first), orders.End(orders.Previous(first)));
        if (!forward)
            Append(last, ref count, ref end);
        for (
            int v = forward ? orders.Next(first) : first, stop = forward ? orders.Next(last) : last;
            v != stop;
            v = orders.Next(v)
        )
        {
            Append(v, ref count, ref end);
        }

        if (forward)
            Append(first, ref count, ref end);

        Vector512<float> change = Vector512<float>.Zero;
        Vector512<float> oldStart = Vector512.Create((float)(orders.Start(first) - origin));
        for (int k = 0; k < width; k++)
        {
            Vector512<float> through =
                tails[(orders.Next(last) * width) + k] + Vector512.Create((float)(end.Time - origin));
            Vector512<float> now = lateness[k];
            for (int i = 0; i < count; i++)
                through = Vector512.MaxNative(through, byJob[run[i].Row + k] + Vector512.Create(run[i].End));
            Vector512<float> floor = now & Vector512.LessThan(oldStart + tails[(first * width) + k], now);
            change += rates[k] * (Vector512.MaxNative(through, floor) - now);
        }

        return orders.Cost + (long)Vector512.Sum(change);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int v, ref int count, ref (int Operation, long Time) end)
    {
        end = (v, orders.HasRules ? orders.EndAfter(v, end.Operation, end.Time) : orders.EndAfter(v, end.Time));
        run[count++] = (v * width, end.Time - origin);
    }
}
