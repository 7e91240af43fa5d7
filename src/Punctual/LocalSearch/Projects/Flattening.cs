using System.Runtime.CompilerServices;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Iterative flattening (Cesta, Oddi and Smith 2000) for a project with earliness. The state is a set of arcs between
/// tasks, under which the best timing overloads nothing. A move drops the arcs around one time, and then meets each
/// overload with the arc that costs least, give or take some noise. Moves are accepted as in annealing.
/// </summary>
internal sealed class Flattening
{
    private readonly Shop shop;
    private readonly Worker worker;
    private readonly Rng random;
    private readonly ProjectWays project;
    private readonly TimingNetwork network;
    private readonly OverloadFinder overloads;
    private readonly long leastCost;
    private readonly double meanDuration;

    // The arcs of the present schedule, those of the one that a move is building, and those that it drops.
    private readonly List<Wait> waits = [];
    private readonly List<Wait> trial = [];
    private readonly List<Wait> gone = [];
    private long counted;

    // The run under way: when it began, how long it is, and its first temperature. That is 0 between runs.
    private long begun;
    private long length;
    private double heat;

    public Flattening(Shop shop, Worker worker)
    {
        this.shop = shop;
        this.worker = worker;
        random = worker.Random;
        project = new(shop);
        overloads = new(project);
        network = ShopNetwork.WithoutMachines(shop);
        leastCost = network.Cost;
        meanDuration = shop.Duration.Average();
    }

    public void Run(BudgetSlice slice)
    {
        while (!slice.IsOver)
        {
            if (heat == 0 || worker.Work - begun >= length || waits.Count == 0)
                Restart();
            else
                Move(heat * Math.Pow(Tuning.Flattening.Cold, (double)(worker.Work - begun) / length));
        }
    }

    private void Restart()
    {
        foreach (Wait wait in waits)
            network.RemoveArc(wait.Arc);
        network.Commit();
        waits.Clear();
        trial.Clear();
        heat = 0;
        TimingNetwork.Checkpoint before = network.Save();
        if (!Flatten(TimingNetwork.NoLimit, default))
        {
            network.Undo(before);
            return;
        }

        Accept();
        begun = worker.Work;
        length = Math.Min(worker.WorkLeft, (long)(Tuning.Flattening.RunPerSquare * waits.Count * waits.Count));
        heat = Tuning.Flattening.Hot * (network.Cost - leastCost) / Math.Max(1, waits.Count);
    }

    private void Move(double temperature)
    {
        long limit = network.Cost + (long)(temperature * random.Exponential());
        TimingNetwork.Checkpoint before = network.Save();
        Wait first = waits[random.Below(waits.Count)];
        long time = network.Time(first.Before);
        double reach = Tuning.Flattening.Reach * meanDuration * random.Exponential();
        double share = random.Unit();
        trial.Clear();
        foreach (Wait wait in waits)
        {
            if (wait == first || (Math.Abs(network.Time(wait.Before) - time) <= reach && random.Chance(share)))
                gone.Add(wait);
            else
                trial.Add(wait);
        }

        foreach (Wait wait in gone)
            network.RemoveArc(wait.Arc);
        gone.Clear();
        if (Flatten(limit, first))
            Accept();
        else
            network.Undo(before);
    }

    // Arcs that have come loose hold nothing, so no time changes when they go.
    private void Accept()
    {
        if (network.Cost < worker.BestCost)
            worker.Offer(project.ToSolution(ShopNetwork.Ends(shop, network), []));
        waits.Clear();
        foreach (Wait wait in trial)
        {
            long slack = network.Time(wait.After) - shop.Duration[wait.After] - network.Time(wait.Before);
            if (slack <= Tuning.Flattening.Loose * meanDuration)
                waits.Add(wait);
            else
                network.RemoveArc(wait.Arc);
        }

        network.Commit();
    }

    private bool Flatten(long limit, Wait barred)
    {
        bool isForward = random.Chance(0.5);
        double noise = Tuning.Flattening.Noise * random.Unit();
        while (Spend())
        {
            ReadOnlySpan<int> tasks = overloads.Find(network, isForward);
            if (tasks.IsEmpty)
                return true;
            if (Cheapest(tasks, limit, noise, barred) is not (int before, int after))
                return false;
            trial.Add(new(before, after, network.AddArc(before, after, shop.Duration[after])));
            network.Settle();
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Before, int After)? Cheapest(ReadOnlySpan<int> tasks, long limit, double noise, Wait barred)
    {
        long cost = network.Cost;
        double least = double.MaxValue;
        (int, int)? cheapest = null;
        TimingNetwork.Checkpoint untried = network.Save();
        foreach (int before in tasks)
        {
            foreach (int after in tasks)
            {
                if (before == after || (before, after) == (barred.Before, barred.After))
                    continue;
                double factor = 1 + (noise * random.Exponential());
                network.AddArc(before, after, shop.Duration[after]);
                if (network.Settle((long)Math.Min(limit, cost + (least / factor))))
                {
                    double score = (network.Cost - cost + 0.5) * factor;
                    if (score < least)
                        (least, cheapest) = (score, (before, after));
                }

                network.Undo(untried);
            }
        }

        return cheapest;
    }

    private bool Spend()
    {
        long before = counted;
        counted = network.Work + overloads.Work;
        return worker.Spend(counted - before);
    }

    private readonly record struct Wait(int Before, int After, int Arc);
}
