using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Annealing for one oven whose cost is the maximum lateness or the makespan, with all its jobs there at the start.
/// The loads then run best in the order of their most urgent jobs, so only who shares a load is searched. Jobs are
/// numbered by urgency here. Most moves leave the maximum alone, so the mean end guides them.
/// </summary>
internal sealed class OvenAnnealing
{
    private const int Alone = Shop.None;

    private readonly Shop shop;
    private readonly Worker worker;
    private readonly Rng random;
    private readonly int[] operations;
    private readonly long[] tails;
    private readonly long[] durations;
    private readonly BatchPart[] parts;
    private readonly long capacity;
    private readonly long release;

    // The jobs of a load form a ring. Its length stands at its most urgent job, and 0 at the others.
    private readonly int[] mates;
    private readonly long[] lengths;
    private readonly Stack<(int Job, int Mate)> trail = new();
    private double energy;
    private long begun;
    private long runLength;

    public OvenAnnealing(Shop shop, Worker worker)
    {
        this.shop = shop;
        this.worker = worker;
        random = worker.Random;
        long[] byOperation = shop.MaxTerms[0].Tails(shop);
        operations =
        [
            .. shop.Operations.OrderByDescending(v => byOperation[v]).ThenByDescending(v => shop.Duration[v]),
        ];
        tails = Array.ConvertAll(operations, v => byOperation[v]);
        durations = Array.ConvertAll(operations, v => shop.Duration[v]);
        parts = Array.ConvertAll(operations, v => shop.Steps[v].Batch!);
        capacity = shop.Machines[shop.Machine[0]].BatchCapacity!.Value;
        release = shop.FirstStart;
        mates = [.. shop.Operations];
        lengths = [.. durations];
        energy = Energy(out _);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(BudgetSlice slice)
    {
        double hot = Tuning.Oven.Hot * durations.Average();
        while (!slice.IsOver)
        {
            if (worker.Work - begun >= runLength)
            {
                begun = worker.Work;
                runLength = Math.Min(worker.WorkLeft + 1, Math.Max(2 * runLength, Tuning.Oven.FirstRun * shop.Count));
            }

            double temperature = hot * Math.Pow(Tuning.Oven.Cold, (double)(worker.Work - begun) / runLength);
            for (int i = 0; i < Tuning.Oven.MovesPerStep; i++)
                Move(energy + (temperature * random.Exponential()));
        }
    }

    private void Move(double limit)
    {
        trail.Clear();
        worker.Spend(Tuning.Oven.WorkPerDraw);
        if (!Draw())
        {
            Undo();
            return;
        }

        worker.Spend(mates.Length / Tuning.Oven.JobsPerWork);
        double next = Energy(out long level);
        if (next > limit)
        {
            Undo();
            return;
        }

        energy = next;
        if (shop.MaxTerms[0].Weight * level < worker.BestCost)
            Offer();
    }

    // A job joins a load. Those that have to leave for it go to its old load, to a third one, or to new ones.
    private bool Draw()
    {
        int job = random.Below(mates.Length);
        int old = mates[job] == job ? Alone : mates[job];
        if (random.Chance(Tuning.Oven.NewLoad))
        {
            Put(job, Alone);
            return old != Alone;
        }

        int host = Near(job);
        if (parts[host].Family != parts[job].Family || First(host) == First(job))
            return false;
        long excess = Size(host) + parts[job].Size - capacity;
        Put(job, host);
        while (excess > 0)
        {
            int leaver = mates[job];
            while (random.Chance(0.5) && mates[leaver] != job)
                leaver = mates[leaver];
            excess -= parts[leaver].Size;
            int third = Near(leaver);
            if (old != Alone && Fits(leaver, old) && !random.Chance(Tuning.Oven.ThirdLoad))
                Put(leaver, old);
            else if (First(third) != First(job) && Fits(leaver, third))
                Put(leaver, third);
            else
                Put(old = leaver, Alone);
        }

        return true;
    }

    private int Near(int job)
    {
        int from = Math.Max(0, job - Tuning.Oven.Reach);
        return random.Between(from, Math.Min(mates.Length - 1, job + Tuning.Oven.Reach));
    }

    private bool Fits(int job, int host) =>
        parts[job].Family == parts[host].Family && Size(host) + parts[job].Size <= capacity;

    private long Size(int job)
    {
        long size = parts[job].Size;
        for (int mate = mates[job]; mate != job; mate = mates[mate])
            size += parts[mate].Size;
        return size;
    }

    private int First(int job)
    {
        int first = job;
        for (int mate = mates[job]; mate != job; mate = mates[mate])
            first = Math.Min(first, mate);
        return first;
    }

    private void Put(int job, int host) => trail.Push((job, Relink(job, host)));

    private void Undo()
    {
        while (trail.TryPop(out (int Job, int Mate) move))
            Relink(move.Job, move.Mate);
    }

    // Returns a job of the load that it leaves, if any stays.
    private int Relink(int job, int host)
    {
        int previous = job;
        while (mates[previous] != job)
            previous = mates[previous];
        mates[previous] = mates[job];
        mates[job] = job;
        if (previous != job)
            Measure(previous);
        if (host != Alone)
            (mates[job], mates[host]) = (mates[host], job);
        Measure(job);
        return previous == job ? Alone : previous;
    }

    private void Measure(int job)
    {
        int first = job;
        long longest = durations[job];
        lengths[job] = 0;
        for (int mate = mates[job]; mate != job; mate = mates[mate])
        {
            first = Math.Min(first, mate);
            longest = Math.Max(longest, durations[mate]);
            lengths[mate] = 0;
        }

        lengths[first] = longest;
    }

    // A job that leads no load has ended by its place in the pass, and is no more urgent than the last that did.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Energy(out long level)
    {
        long end = release;
        long ends = 0;
        long most = long.MinValue;
        for (int job = 0; job < lengths.Length; job++)
        {
            end += lengths[job];
            ends += end - release;
            most = Math.Max(most, end + tails[job]);
        }

        level = most;
        return most + (Tuning.Oven.MeanWeight * ends / lengths.Length);
    }

    private void Offer()
    {
        long[] ends = new long[shop.Count];
        var staffing = new Staffing(shop);
        long end = release;
        for (int job = 0; job < mates.Length; job++)
        {
            int first = First(job);
            end += lengths[job];
            ends[operations[job]] = first == job ? end : ends[operations[first]];
            staffing.Starts[operations[job]] = ends[operations[job]] - lengths[first];
        }

        worker.Offer(new Draft(ends, shop.FirstModes) { Staffing = staffing });
        worker.Spend(Tuning.Oven.WorkPerDraw * shop.Count);
    }
}
