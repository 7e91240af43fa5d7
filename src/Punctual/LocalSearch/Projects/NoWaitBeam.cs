using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Beam search for the makespan where no step may wait, so that a job is one rigid shape. Two shapes clash at certain
/// distances between their starts, which are listed once. The beam adds the jobs roughly in order of their starts, and
/// keeps the partial schedules that have wasted least. Each run is wider than the last, and takes time the other way or
/// weighs the jobs a little differently.
/// </summary>
internal sealed class NoWaitBeam
{
    private const int None = Shop.None;

    private readonly Project project;
    private readonly Shop shop;
    private readonly Worker worker;
    private readonly int jobs;
    private readonly int resources;

    // By operation: its end, from its job's start.
    private readonly long[] offsets;
    private readonly RigidJobs[] directions;
    private readonly double[] works;
    private readonly double[] prices;

    private readonly ulong[] codes;
    private readonly UncheckedList<Node> nodes = new();
    private readonly UncheckedList<Node> children = new();
    private readonly UncheckedList<(int Job, long Start)> active = new();
    private readonly HashSet<ulong> seen = [];
    private readonly bool[] isPlaced;
    private readonly long[] frontier;
    private double width = Tuning.Beam.LeastWidth;
    private int runs;

    // How far before the last job's start the next may start.
    private long reach;

    public NoWaitBeam(Project project, Worker worker)
    {
        this.project = project;
        this.worker = worker;
        shop = project.Shop;
        jobs = shop.JobCount;
        resources = project.Capacity.Length;
        offsets = new long[shop.Count];
        foreach (int v in shop.Operations)
        {
            offsets[v] =
                (shop.JobPrevious[v] == None ? 0 : offsets[v - 1] + shop.HandoverTo(v)!.MinWait) + shop.Duration[v];
        }
        directions = [new(project, offsets, isReversed: false), new(project, offsets, isReversed: true)];
        works = [.. shop.Jobs.Select(job => (double)shop.Route(job).Sum(v => shop.Duration[v]))];
        prices = new double[jobs];

        codes = [.. shop.Jobs.Select(_ => worker.Random.Bits())];
        isPlaced = new bool[jobs];
        frontier = new long[resources];
        runs = worker.Index;
    }

    /// <summary>Makes one run.</summary>
    public void Step()
    {
        long begun = worker.Work;
        RigidJobs shapes = directions[runs++ % 2];
        reach = (long)(shapes.MeanLength * Math.Max(Tuning.Beam.LeastReach, worker.Random.Unit()));
        long length = project.LengthOf(worker.BestCost);
        double perWork = Math.Max(0.5 * length, length - works.Average()) / Math.Max(1, works.Sum());
        for (int job = 0; job < jobs; job++)
            prices[job] = perWork * works[job] * (1 + (Tuning.Beam.Noise * worker.Random.Signed()));
        nodes.Count = 0;
        nodes.Add(new(0, None, None, 0, 0, 0, 0));
        int from = 0;
        for (int level = 0; level < jobs && from < nodes.Count; level++)
        {
            int to = nodes.Count;
            children.Count = 0;
            double cutoff = double.PositiveInfinity;
            for (int parent = from; parent < to; parent++)
            {
                if (!worker.Spend(Expand(shapes, parent, cutoff, length)))
                    return;
                if (children.Count > 3 * width)
                    cutoff = Select();
            }

            Select();
            foreach (Node child in children.Span)
                nodes.Add(child);
            from = to;
        }

        if (from < nodes.Count)
            Offer(shapes, Enumerable.Range(from, nodes.Count - from).MinBy(node => nodes[node].Length));
        double affordable = width * worker.WorkLeft / Math.Max(1, worker.Work - begun);
        width = Math.Min(Tuning.Beam.Growth * width, Tuning.Beam.ShareOfRest * affordable);
        width = Math.Clamp(width, Tuning.Beam.LeastWidth, Tuning.Beam.MostNodes / jobs);
    }

    // Keeps the best of the children that differ, and returns the guide that another must beat.
    private double Select()
    {
        children.Span.Sort();
        worker.Spend(8L * children.Count);
        seen.Clear();
        int kept = 0;
        for (int i = 0; i < children.Count && kept < width; i++)
        {
            if (seen.Add(children[i].Look))
                children[kept++] = children[i];
        }

        children.Count = kept;
        return kept < width ? double.PositiveInfinity : children[kept - 1].Guide;
    }

    // A child's guide is how far the machines have got, less the time that its jobs are worth. Returns the work.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Expand(RigidJobs shapes, int parent, double cutoff, long limit)
    {
        Node last = nodes[parent];
        long from = last.Start - reach;
        Array.Clear(isPlaced);
        Array.Clear(frontier);
        active.Count = 0;
        ulong set = 0;
        ulong recent = 0;
        for (int at = parent; nodes[at].Job != None; at = nodes[at].Parent)
        {
            (int job, long start) = (nodes[at].Job, nodes[at].Start);
            isPlaced[job] = true;
            set ^= codes[job];
            if (start + shapes.Length[job] <= from)
                continue;
            recent += active.Count < 2 ? codes[job] * (ulong)(3 + (2 * active.Count)) : 0;
            active.Add((job, start));
            for (int r = 0; r < resources; r++)
                frontier[r] = Math.Max(frontier[r], start + shapes.LastUse[(job * resources) + r]);
        }

        long work = 5 + (active.Count * resources / 4);
        for (int job = 0; job < jobs; job++)
        {
            long start = Math.Max(from, shapes.Release[job]);
            double paid = last.Paid + prices[job];
            for (int spots = isPlaced[job] ? 0 : Tuning.Beam.Places; spots > 0 && start < Stretch.Never; spots--)
            {
                (start, long clash) = shapes.FirstFit(job, start, active.Span);
                work += 2 + (2 * active.Count);
                long length = Math.Max(last.Length, start + shapes.Tail[job]);
                if (length >= limit || start - paid >= cutoff)
                    break;
                long sum = 0;
                for (int r = 0; r < resources; r++)
                    sum += Math.Max(Math.Max(frontier[r], start), start + shapes.LastUse[(job * resources) + r]);
                double guide = ((start + ((double)sum / resources)) / 2) - paid;
                ulong look = (set ^ codes[job]) + (7 * codes[job]) + recent + (ulong)(sum - (start * resources));
                if (guide < cutoff)
                    children.Add(new(guide, parent, job, start, length, paid, look));
                start = clash;
            }
        }

        return work;
    }

    private void Offer(RigidJobs shapes, int leaf)
    {
        long[] ends = new long[shop.Count];

        for (int at = leaf; nodes[at].Job != None; at = nodes[at].Parent)
        {
            (int job, long start) = (nodes[at].Job, nodes[at].Start);

            start = shapes.IsReversed ? nodes[leaf].Length - start - shapes.Length[job] : start;
            foreach (int v in shop.Route(job))
                ends[v] = start + offsets[v];
        }

        worker.Offer(project.ToSolution(ends, []));
    }

    // Look is the same for partial schedules of the same jobs whose last few lie alike.
    private readonly record struct Node(
        double Guide,
        int Parent,
        int Job,
        long Start,
        long Length,
        double Paid,
        ulong Look
    ) : IComparable<Node>
    {
        public int CompareTo(Node other) => Guide.CompareTo(other.Guide);
    }
}
