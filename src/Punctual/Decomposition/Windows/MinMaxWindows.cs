using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Decomposition;

/// <summary>
/// Tabu search on one max term in a large shop, in a run of neighbouring windows at a time. The run is so long that
/// timing the whole shop before and after it takes a small share of the work.
/// </summary>
internal sealed class MinMaxWindows(Shop shop, Worker worker, int size)
{
    private const long WorkToTime = 40;

    // A window's search ends after this much work for each of its operations without a gain.
    private readonly long patience = Math.Clamp(
        worker.WorkLeft / Tuning.MaxWindows.VisitsPerOperation / shop.Count,
        Tuning.MaxWindows.LeastPatience,
        Tuning.MaxWindows.MostPatience
    );
    private readonly FlexiblePaths paths = new(shop);
    private Solution? current;

    /// <summary>Searches a run of windows at a random time. There must be a best schedule.</summary>
    public void Step()
    {
        paths.Load((current = current?.Cost <= worker.BestCost ? current : worker.Best!).Draft);
        int[] sequence = Sequence.Following(
            shop,
            [.. Enumerable.Range(0, shop.Count).Select(v => paths[v].End - Math.Max(paths[v].Tail, -2 * shop.Horizon))]
        );
        int length =
            size * (int)(1 + (Tuning.MaxWindows.SearchPerTiming * WorkToTime * shop.Count / (patience * size)));
        int first = worker.Random.Between(1 + (size / 2) - length, shop.Count - 1 - (size / 2));
        int from = Math.Max(0, first);
        int to = Math.Min(shop.Count, first + length);
        var pass = new MinMaxPass(paths, worker);
        pass.Skip(sequence.AsSpan(0, from));
        for (
            int start = from, stop = first + size;
            start < to && !worker.IsStopped;
            start = Math.Max(start, stop), stop += size
        )
        {
            if (stop > start)
                pass.Improve(sequence.AsSpan(start..Math.Min(stop, to)), patience);
        }

        Solution? other = worker.BestCost < current.Cost ? worker.Best : null;
        Keep(pass.Times with { Sequence = sequence });
        worker.Spend(WorkToTime * shop.Count);

        // Another thread has gained elsewhere meanwhile.
        if (other is not { } theirs)
            return;
        int[] modes = [.. theirs.Modes];
        foreach (int v in sequence[from..to])
            modes[v] = pass.Times.Modes[v];
        Keep(
            new(theirs.Ends, modes)
            {
                Sequence =
                [
                    .. InOrderOf(theirs, sequence[..from]),
                    .. sequence[from..to],
                    .. InOrderOf(theirs, sequence[to..]),
                ],
            }
        );
    }

    private static IEnumerable<int> InOrderOf(Solution solution, int[] operations) =>
        operations.OrderBy(v => (solution.Ends[v], v));

    private void Keep(Draft draft)
    {
        (long[] ends, int[] modes) = (draft with { Ends = new long[shop.Count] }).Realise(shop);
        if (shop.Price(ends, modes) is var cost && cost <= current!.Cost && shop.Overrun(ends, modes) == 0)
            worker.Offer(current = new(cost, ends, modes));
    }
}
