using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Decomposition;

/// <summary>
/// Goes forwards through a sequence of the orders that a <see cref="FlexiblePaths"/> holds, and searches windows of it.
/// The work before a window reaches it as releases, and the work after it as tails and deadlines, so its cost is that
/// of every path through it.
/// </summary>
internal sealed class MinMaxPass
{
    private readonly FlexiblePaths paths;
    private readonly Worker worker;
    private readonly Shop shop;
    private readonly Draft times;
    private readonly long[] latest;

    // By machine: the work that has been passed, and the first node that has not.
    private readonly Border[] entries;
    private readonly int[] coming;

    public MinMaxPass(FlexiblePaths paths, Worker worker)
    {
        this.paths = paths;
        this.worker = worker;
        shop = paths.Shop;
        times = new(new long[shop.Count], new int[shop.Count]);
        latest = paths.LatestStarts();
        paths.CopyTo(times.Ends, times.Modes);
        int[] heads = [.. Enumerable.Range(0, shop.MachineCount).Select(paths.Head)];
        entries = Array.ConvertAll(heads, head => new Border(0, paths[head].Family));
        coming = Array.ConvertAll(heads, head => paths[head].Next);
    }

    /// <summary>The ends are those of the operations that have been passed.</summary>
    public Draft Times => times;

    /// <summary>Passes the start of the sequence as it is.</summary>
    public void Skip(ReadOnlySpan<int> operations)
    {
        Open(operations);
        Close(operations);
    }

    /// <summary>Passes the next operations of the sequence, and puts them in their new order.</summary>
    /// <param name="window">The operations.</param>
    /// <param name="patience">The search ends after this much work for each of them without a gain.</param>
    public void Improve(Span<int> window, long patience)
    {
        Open(window);
        int[] members = [.. window];
        int[] order = new int[window.Length];
        Array.Sort(members);
        for (int i = 0; i < order.Length; i++)
            order[i] = Array.BinarySearch(members, window[i]);
        Solution best = Search(
            Cut(members),
            new([], Array.ConvertAll(members, v => times.Modes[v])) { Sequence = order },
            patience * members.Length
        );
        foreach ((int place, int step) in Sequence.ByKey(best.Ends).Index())
        {
            window[place] = members[step];
            times.Ends[members[step]] = best.Ends[step];
            times.Modes[members[step]] = best.Modes[step];
        }
        Close(window);
    }

    private Solution Search(Shop part, Draft start, long work)
    {
        if (!shop.IsPlain || shop.HasDeadlines)
        {
            return new FlexibleTabu(
                part,
                worker,
                [.. entries.Zip(coming, (entry, v) => (entry, new Border(paths[v].Tail, paths[v].Family, latest[v])))]
            ).Run(start, Termination.AfterWork(work))!;
        }

        Solution? best = null;
        worker.Solve(part, SearchState.Nothing, long.MaxValue, inner =>
        {
            var orders = new PathOrders(part);
            orders.Load(start.Order(part));
            best = new TabuSearch(orders, TabuRules.Best(part), inner).Run(Termination.AfterWork(work));
        });
        return best!;
    }

    private void Open(ReadOnlySpan<int> operations)
    {
        foreach (int v in operations)
        {
            if (paths[v].Machine != Shop.None)
                coming[paths[v].Machine] = paths[v].Next;
        }
    }

    private void Close(ReadOnlySpan<int> operations)
    {
        foreach (int v in operations)
        {
            if (shop.ModeOf(v, times.Modes) is { Machine: not Shop.None } mode)
                entries[mode.Machine] = new(times.Ends[v], mode.Family);
        }
    }

    // In a plain shop, a machine's borders become releases and tails of its operations.
    private Shop Cut(int[] members)
    {
        bool IsOutside(int v) => v != Shop.None && Array.BinarySearch(members, v) < 0;
        bool IsPlain(int v) => shop.IsPlain && shop.Machine[v] != Shop.None;
        int[][] routes = [.. members.GroupBy(v => shop.Job[v]).Select(route => route.ToArray())];
        int[] lasts = Array.ConvertAll(routes, route => route[^1]);
        Step Bounded(int v)
        {
            long release = Math.Max(shop.Steps[v].Release, IsPlain(v) ? entries[shop.Machine[v]].Time : 0);
            long deadline = shop.Steps[v].Deadline;
            foreach (int before in shop.Precedences.Before[v].Where(IsOutside))
                release = Math.Max(release, times.Ends[before]);
            foreach (int after in Later(v))
                deadline = Math.Min(deadline, latest[after]);
            int[] awaits =
            [
                .. shop.Links.Before[v].Select(last => Array.BinarySearch(lasts, last)).Where(job => job >= 0),
            ];
            return shop.Steps[v] with { Release = release, Deadline = deadline, Awaits = awaits };
        }

        IEnumerable<int> Later(int v) => shop.Precedences.After[v].Where(IsOutside);
        long Tail(int v) =>
            Later(v)
                .Aggregate(
                    Math.Max(paths[v].OwnTail, IsPlain(v) ? paths[coming[shop.Machine[v]]].Tail : MaxTerm.NoTail),
                    (tail, after) => Math.Max(tail, paths[after].Tail)
                );

        // An operation from which no path leads to the max term has a tail far below any other.
        MaxTerm maxTerm = new(
            shop.MaxTerms[0].Weight,
            [.. Enumerable.Range(0, members.Length)],
            Array.ConvertAll(members, v => Math.Min(-Tail(v), shop.Horizon - paths.LongestPath + shop.Horizon))
        );
        return new(
            [.. routes.Select(route => new Route(Array.ConvertAll(route, Bounded)))],
            shop.Machines,
            [maxTerm],
            shop.Horizon
        );
    }
}
