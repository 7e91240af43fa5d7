using Punctual.Construction;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Planning;

/// <summary>
/// What a tick less of an operation would save. Every limit on an operation's start is an arc whose length includes
/// its duration, so the flow into it is that saving, or more where several paths are tight at once. The operations
/// with most flow are therefore shortened in turn, and timed again.
/// </summary>
internal sealed class MarginalPrices
{
    private const int MostTrials = 40;

    private readonly Problem problem;
    private readonly ShopCompiler compiler;
    private readonly Shop shop;
    private readonly Extras extras;
    private readonly long[] ends;
    private readonly int[] modes;
    private readonly int[][] lines;
    private readonly Dictionary<(string, int), ScheduledOperation> rows;

    public MarginalPrices(Problem problem, Schedule schedule)
    {
        UnsupportedFields.Refuse(problem, "pricing a bottleneck");
        (this.problem, compiler, rows) = (
            problem,
            new(problem),
            schedule.Operations.ToDictionary(row => (row.Job, row.Index))
        );
        (shop, extras) = (compiler.Shop, Extras.Of(compiler.Shop));
        Draft times = WarmStart.AsPlanned(shop, compiler.Match(schedule));
        (ends, modes) = (times.Ends, times.Modes ?? new int[shop.Count]);
        lines = extras.Lines(ends, modes);
    }

    private int Origin => shop.Count + shop.Peaks.Length;

    public Bottleneck[]? Bottlenecks(CancellationToken cancellation)
    {
        long horizon = Math.Max(shop.Horizon, ends.DefaultIfEmpty().Max());
        TimedEvent[] events = [.. Enumerable.Range(0, shop.Count).Select(v => Event(v, horizon))];
        long[] latest = Array.ConvertAll(events, timed => timed.Latest);
        var network = new TimingNetwork([
            .. events,
            .. shop.Peaks.Select(peak => new TimedEvent(
                -peak.Offsets.Max(),
                peak.Level(latest),
                ConvexCost.Linear(0, peak.Weight)
            )),
            new(0, 0, ConvexCost.Zero),
        ])
        {
            Halted = cancellation,
        };

        (Arc[][] arcs, int[][] ids) = (Arcs(), new int[shop.Count][]);
        foreach (int v in new Draft(ends, modes).Order(shop))
        {
            ids[v] = Array.ConvertAll(arcs[v], arc => network.AddArc(arc.Tail, arc.Head, arc.Length));
            if (!network.Settle() || cancellation.IsCancellationRequested)
                return null;
            network.Commit();
        }

        foreach (Arc arc in ShopNetwork.PeakArcs(shop).Where(arc => modes[arc.Tail] != Extras.Rejected))
        {
            network.AddArc(arc.Tail, arc.Head, arc.Length);
            if (!network.Settle())
                return null;
        }

        var found = new List<Bottleneck>();
        foreach (int[] line in lines)
        {
            (int best, long most) = (Shop.None, 0);
            foreach (
                (int v, long flow) in line.Where(v => !shop.IsPinned(v))
                    .Select(v => (v, Flow: ids[v].Sum(network.Flow)))
                    .OrderByDescending(entry => entry.Flow)
                    .Take(MostTrials)
            )
            {
                if (cancellation.IsCancellationRequested)
                    return null;
                if (flow > most && Saving(network, arcs[v], ids[v]) is var saving && saving > most)
                    (best, most) = (v, saving);
            }

            if (best != Shop.None)
                found.Add(
                    new(
                        rows[(compiler.JobOf(best).Id, compiler.IndexOf(best))],
                        Pricing.Trim(most * problem.Magnitudes.CostUnit)
                    )
                );
        }

        return [.. found.OrderByDescending(bottleneck => bottleneck.Saving)];
    }

    private static long Saving(TimingNetwork network, Arc[] arcs, int[] ids)
    {
        (TimingNetwork.Checkpoint before, long cost) = (network.Save(), network.Cost);
        Array.ForEach(arcs, arc => network.AddArc(arc.Tail, arc.Head, arc.Length - 1));
        Array.ForEach(ids, network.RemoveArc);
        long saving = cost - network.Cost;
        network.Undo(before);
        return saving;
    }

    // The operation stays in its part of its curve, and before the machine's next stop.
    private TimedEvent Event(int v, long horizon)
    {
        if (modes[v] == Extras.Rejected)
            return new(0, 0, ConvexCost.Zero);
        Stretch stretch = new Stretches(shop, extras, v, extras.Modes[v][modes[v]]).From(ends[v]);
        return new(
            extras.Curves[v] is { } curve ? curve.Parts[curve.IndexFrom(ends[v])].Low : 0,
            Math.Min(Math.Min(horizon, stretch.High), shop.Steps[v].Deadline),
            stretch.Cost
        );
    }

    // By head.
    private Arc[][] Arcs()
    {
        var previous = new int[shop.Count];
        foreach ((int k, int v, int[] line) in lines.SelectMany(line => line.Select((v, k) => (k, v, line))))
            previous[v] = k == 0 ? Origin : line[k - 1];

        IEnumerable<Arc> Into(int v, Mode mode)
        {
            long open =
                mode.Machine == Shop.None
                    ? 0
                    : Array.FindLast(extras.Downtime[mode.Machine], stop => stop.End < ends[v]).End;
            yield return new(Origin, v, Math.Max(open, shop.Steps[v].Release) + mode.Duration);
            foreach (
                int tail in shop.JobPrevious[v] != Shop.None
                    ? [v - 1]
                    : extras.Before[shop.Job[v]].Select(job => shop.JobStart[job + 1] - 1)
            )
                yield return new(tail, v, mode.Duration);
            if (mode.Machine != Shop.None && (extras.Setups[mode.Machine], previous[v]) is var (table, before))
                yield return new(
                    before,
                    v,
                    table[
                        before == Origin ? table.Initial : extras.Modes[before][modes[before]].Family,
                        mode.Family
                    ].Time + mode.Duration
                );
        }

        return [.. modes.Select((mode, v) => mode == Extras.Rejected ? [] : Into(v, extras.Modes[v][mode]).ToArray())];
    }
}
