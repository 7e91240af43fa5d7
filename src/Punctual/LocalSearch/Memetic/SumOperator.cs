using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// For weighted tardiness and other sums. Which jobs go first decides most of the cost, and moves in critical blocks
/// seldom change that. So first schedules come from a search over the order of whole jobs, children mix or exchange
/// whole jobs, and the tabu search after each is short. With too many costs for its estimates, annealing stands in.
/// </summary>
internal sealed class SumOperator(PathOrders orders, Worker worker, TabuRules rules) : IMemeticOperator
{
    private readonly Shop shop = orders.Shop;
    private readonly GapFiller filler = new(orders.Shop);
    private readonly TabuSearch? tabu = SearchKind.LatenessTails.Supports(orders.Shop)
        ? new(orders, rules, worker)
        : null;
    private readonly Annealer annealer = Annealers.OnPaths(orders, rules.Neighbourhood, worker);

    public double Runs => tabu is null ? Tuning.Memetic.Runs : Tuning.Memetic.RunsForSum;

    public long ShortestRun => Tuning.Tabu.ShortestRun(shop) / (tabu is null ? 1 : Tuning.Memetic.ShorterForSum);

    public Solution? Refine(Solution start, long work)
    {
        orders.Load(start);
        return Improve(work);
    }

    // Descent from a random order of the jobs, by moving one job at a time.
    public Solution? FromScratch(long work)
    {
        int[] jobs = [.. Enumerable.Range(0, shop.JobCount)];
        int[] trial = [.. jobs];
        int[] sequence = new int[shop.Count];
        worker.Random.Shuffle(jobs.AsSpan());
        long cost = PriceJobOrder(jobs, sequence);
        BudgetSlice slice = worker.For(
            Math.Min(
                Tuning.Memetic.RunsPerJobOrder * work,
                3L * Tuning.Memetic.TriesPerJob * shop.JobCount * shop.Count
            )
        );
        while (!slice.IsOver)
        {
            jobs.CopyTo(trial, 0);
            for (
                int from = worker.Random.Below(jobs.Length),
                    to = worker.Random.Below(jobs.Length),
                    step = Math.Sign(to - from);
                from != to;
                from += step
            )
            {
                (trial[from], trial[from + step]) = (trial[from + step], trial[from]);
            }

            if (PriceJobOrder(trial, sequence) is var tried && tried <= cost)
                (cost, jobs, trial) = (tried, trial, jobs);
        }

        PriceJobOrder(jobs, sequence);
        return ImproveFilled(work);
    }

    public Solution? FromParents(Solution mother, Solution father, long work)
    {
        worker.Spend(
            filler.Fill(
                worker.Random.Chance(Tuning.Memetic.MutationShare)
                    ? Mutate(mother.Ends)
                    : Crossover.Of(shop, mother, father, worker.Random).Order(shop)
            )
        );
        return ImproveFilled(work);
    }

    private long PriceJobOrder(int[] jobs, int[] sequence)
    {
        int place = 0;
        foreach (int job in jobs)
        {
            for (int v = shop.JobStart[job]; v < shop.JobStart[job + 1]; v++)
                sequence[place++] = v;
        }

        worker.Spend(filler.Fill(sequence));
        return shop.Price(filler.Ends);
    }

    // One job takes the times of another, and half the time that one takes its times in turn.
    private int[] Mutate(long[] ends)
    {
        long[] starts = [.. ends.Select((end, v) => 2 * (end - shop.Duration[v]))];
        long[] keys = [.. starts];
        void Take(int job, int other)
        {
            int first = shop.JobStart[job];
            int length = shop.JobStart[job + 1] - shop.JobStart[job];
            for (int i = 0; i < length; i++)
            {
                keys[first + i] =
                    starts[
                        shop.JobStart[other]
                            + (int)((long)i * (shop.JobStart[other + 1] - shop.JobStart[other]) / length)
                    ] - 1;
            }
        }

        int a = worker.Random.Below(shop.JobCount);
        int b = worker.Random.Below(shop.JobCount);
        Take(a, b);
        if (worker.Random.Chance(0.5))
            Take(b, a);
        return Sequence.ByKey(keys);
    }

    private Solution ImproveFilled(long work)
    {
        worker.Spend(10L * shop.Count);
        orders.Load(Sequence.ByKey(filler.Ends));
        return Improve(work);
    }

    private Solution Improve(long work) =>
        tabu?.Run(Termination.AfterWork(work)) ?? annealer.Run(Cooling.Warm, worker.For(work));
}
