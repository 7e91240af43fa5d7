using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Planning;

/// <summary>
/// What a tick less of an operation would save. The flow on the arc from its start to its end is that saving, or more
/// where several paths are tight at once. The operations with most flow are therefore shortened in turn, and timed
/// again.
/// </summary>
internal static class MarginalPrices
{
    public static Bottleneck[]? Of(HeldOrder held, Occupancy shop, CancellationToken cancellation)
    {
        var network = new TimingNetwork(held.Events()) { Halted = cancellation };
        var ids = new int[held.Arcs.Count];

        // The arcs hold in a valid schedule, so only a cancellation can keep the network from settling.
        foreach (int k in Enumerable.Range(0, ids.Length).OrderBy(held.TimeOfArc))
        {
            ids[k] = network.AddArc(held.Arcs[k].Tail, held.Arcs[k].Head, held.Arcs[k].Length);
            network.Settle();
            network.Commit();
            if (cancellation.IsCancellationRequested)
                return null;
        }

        var found = new List<Bottleneck>();
        IEnumerable<Work> loads = shop.All.Where(work =>
            work.Row.End > work.Row.Start && !work.IsFixed && work == shop.Load(work).MaxBy(one => one.Way?.Duration)
        );
        foreach (IGrouping<string, Work> line in loads.GroupBy(work => work.Row.Machine))
        {
            Work? best = null;
            long most = 0;
            var flows = line.Select(work => (work, Flow: network.Flow(ids[held.SpanOf(work)])));
            foreach (
                (Work work, long flow) in flows.OrderByDescending(one => one.Flow).Take(Tuning.Planning.MostTrials)
            )
            {
                long saving = flow > most ? Saving(network, held.Arcs, ids, held.SpanOf(work)) : 0;
                if (cancellation.IsCancellationRequested)
                    return null;
                best = saving > most ? work : best;
                most = Math.Max(most, saving);
            }

            if (best is not null)
                found.Add(new(best.Row, held.Money(most)));
        }

        return [.. found.OrderByDescending(bottleneck => bottleneck.Saving)];
    }

    // The arc after a span's is its reverse.
    private static long Saving(TimingNetwork network, List<Arc> arcs, int[] ids, int span)
    {
        TimingNetwork.Checkpoint before = network.Save();
        long cost = network.Cost;
        Arc arc = arcs[span];
        network.AddArc(arc.Tail, arc.Head, arc.Length - 1);
        network.RemoveArc(ids[span]);
        network.RemoveArc(ids[span + 1]);
        network.AddArc(arc.Head, arc.Tail, 1 - arc.Length);
        long saving = network.Settle() ? cost - network.Cost : 0;
        network.Undo(before);
        return saving;
    }
}
