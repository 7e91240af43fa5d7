using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>How much an operation deserves the next place on its machine, lowest first.</summary>
/// <param name="v">The operation.</param>
/// <param name="ready">When its job lets it start.</param>
/// <param name="now">When the first of the candidates could start.</param>
internal delegate double Preference(int v, long ready, long now);

/// <summary>
/// Giffler and Thompson's algorithm. It finds the operation that can end first, and gives its machine to one of the
/// operations that could start there before then. Every active schedule can come out of it.
/// </summary>
internal sealed class ActiveBuilder(Shop shop, Worker worker)
{
    private readonly List<int>[] waiting = [.. shop.OnMachine.Select(_ => new List<int>())];
    private readonly long[] free = new long[shop.MachineCount];
    private readonly long[] soonest = new long[shop.MachineCount];
    private readonly long[] ready = new long[shop.Count];
    private readonly int[] sequence = new int[shop.Count];
    private readonly long[] ends = new long[shop.Count];

    /// <summary>How many operations are placed. During a build, it numbers the choice being made.</summary>
    public int Placed { get; private set; }

    /// <summary>Of the last build.</summary>
    public ReadOnlySpan<long> Ends => ends;

    public ReadOnlySpan<int> Random() => Build((_, _, _) => worker.Random.Unit(), delay: Tuning.Dispatch.RandomDelay);

    /// <summary>
    /// Returns the <see cref="Sequence"/>, which the next build overwrites. The delay is Storer, Wu and Vaccari's δ: at
    /// 1 every such operation is a candidate, and at 0 only those that keep the machine from standing idle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Build(Preference preference, double delay)
    {
        Array.Clear(free);
        Array.Fill(soonest, long.MaxValue);
        Placed = 0;
        for (int job = 0; job < shop.JobCount; job++)
            Arrive(shop.JobStart[job], 0);

        while (Placed < shop.Count)
        {
            int machine = 0;
            for (int m = 1; m < soonest.Length; m++)
                machine = soonest[m] < soonest[machine] ? m : machine;

            // With the budget gone, the rest is placed as it comes, which takes no time in the queue's length.
            List<int> queue = waiting[machine];
            bool hurry = !worker.Spend(4 + (soonest.Length / 8) + queue.Count) && queue.Count > 64;
            int place = hurry ? queue.Count - 1 : Choose(machine, preference, delay);
            int v = queue[place];
            queue[place] = queue[^1];
            queue.RemoveAt(queue.Count - 1);
            free[machine] = Place(v, Math.Max(ready[v], free[machine]));
            soonest[machine] = hurry ? free[machine] : long.MaxValue;
            for (int i = 0; i < queue.Count && !hurry; i++)
                Expect(machine, queue[i]);
            if (shop.JobNext[v] != Shop.None)
                Arrive(shop.JobNext[v], ends[v]);
        }

        return sequence;
    }

    /// <summary>The cost of the last build, which must have no deadlines. It is handed in if it is the best.</summary>
    public long Offer()
    {
        long cost = shop.Price(ends);
        if (cost < worker.BestCost)
            worker.Offer(new Solution(cost, [.. ends], shop.FirstModes));
        return cost;
    }

    private int Choose(int machine, Preference preference, double delay)
    {
        List<int> queue = waiting[machine];
        long now = long.MaxValue;
        foreach (int v in queue)
            now = Math.Min(now, Math.Max(ready[v], free[machine]));

        long latest = now + (long)(delay * Math.Max(0, soonest[machine] - 1 - now));
        int chosen = -1;
        double lowest = 0;
        for (int i = 0; i < queue.Count; i++)
        {
            if (
                ready[queue[i]] <= latest
                && preference(queue[i], ready[queue[i]], now) is var rank
                && (chosen < 0 || rank < lowest)
            )
            {
                chosen = i;
                lowest = rank;
            }
        }

        return chosen;
    }

    private void Arrive(int v, long time)
    {
        while (shop.Machine[v] == Shop.None)
        {
            time = Place(v, Math.Max(time, shop.Steps[v].Release));
            if (shop.JobNext[v] == Shop.None)
                return;
            v = shop.JobNext[v];
        }

        ready[v] = Math.Max(time, shop.Steps[v].Release);
        waiting[shop.Machine[v]].Add(v);
        Expect(shop.Machine[v], v);
    }

    private void Expect(int machine, int v) =>
        soonest[machine] = Math.Min(soonest[machine], Math.Max(ready[v], free[machine]) + shop.Duration[v]);

    private long Place(int v, long start)
    {
        sequence[Placed++] = v;
        return ends[v] = start + shop.Duration[v];
    }
}
