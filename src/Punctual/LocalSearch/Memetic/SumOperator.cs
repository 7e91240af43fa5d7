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
    private readonly GapFiller filler = orders.HasRules ? new RuleGapFiller(orders.Shop) : new GapFiller(orders.Shop);
    private readonly int[] modes = new int[orders.Shop.Count];
    private readonly bool[] isListed = new bool[orders.Shop.JobCount];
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
        Draft child = worker.Random.Chance(Tuning.Memetic.MutationShare)
            ? Mutate(mother)
            : Crossover.Of(shop, mother, father, worker.Random);
        child.Modes.CopyTo(modes, 0);
        foreach ((int before, int after) in shop.Links.Pairs.Where(link => modes[link.Before] == Shop.Rejected))
            SetModes(shop.Job[after], Shop.Rejected);
        worker.Spend(filler.Fill(child.Order(shop), modes));
        return ImproveFilled(work);
    }

    private long PriceJobOrder(int[] jobs, int[] sequence)
    {
        int place = 0;
        Array.Clear(isListed);
        foreach (int job in jobs)
            List(job, sequence, ref place);
        if (orders.HasRules)
            Array.Fill(modes, RuleGapFiller.AnyMode);
        worker.Spend(filler.Fill(sequence, modes));
        return orders.HasRules ? shop.ModeCost(modes) + orders.PriceEnds(filler.Ends, modes) : shop.Price(filler.Ends);
    }

    // A job brings forward those that it waits for.
    private void List(int job, int[] sequence, ref int place)
    {
        if (isListed[job])
            return;
        isListed[job] = true;
        for (int v = shop.JobStart[job]; v < shop.JobStart[job + 1]; v++)
        {
            foreach (int awaited in shop.Steps[v].Awaits)
                List(awaited, sequence, ref place);
            sequence[place++] = v;
        }
    }

    private void SetModes(int job, int mode) => modes.AsSpan(shop.JobStart[job]..shop.JobStart[job + 1]).Fill(mode);

    // One job takes the times of another, and half the time that one takes its times in turn. They choose new modes.
    private Draft Mutate(Solution parent)
    {
        int[] chosen = [.. parent.Modes];
        long[] starts = [.. parent.Ends.Select((end, v) => 2 * (end - shop.Duration[v]))];
        long[] keys = [.. starts];
        void Take(int job, int other)
        {
            int first = shop.JobStart[job];
            int length = shop.JobStart[job + 1] - shop.JobStart[job];
            for (int i = 0; i < length; i++)
            {
                chosen[first + i] = orders.HasRules ? RuleGapFiller.AnyMode : 0;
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
        return new(keys, chosen) { Sequence = orders.HasRules ? Sequence.Following(shop, keys) : Sequence.ByKey(keys) };
    }

    private Solution ImproveFilled(long work)
    {
        worker.Spend(10L * shop.Count);
        orders.SetModes([.. modes]);
        orders.Load(orders.HasRules ? Sequence.Following(shop, filler.Ends) : Sequence.ByKey(filler.Ends));
        return Improve(work);
    }

    private Solution Improve(long work) =>
        tabu?.Run(Termination.AfterWork(work)) ?? annealer.Run(Cooling.Warm, worker.For(work));
}
