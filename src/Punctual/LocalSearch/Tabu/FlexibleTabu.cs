using System.Runtime.CompilerServices;
using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Tabu search with alternatives, after Mastrolilli and Gambardella (2000). An operation of one critical path goes to
/// the place, on any of its machines, where the longest path through it would be shortest. It then stays for a while.
/// A path to a deadline is critical when it misses that by more than the max term misses the run's best level.
/// </summary>
/// <param name="shop">The shop.</param>
/// <param name="worker">Gets each new best, unless there are borders.</param>
/// <param name="borders">As for <see cref="FlexiblePaths"/>.</param>
internal sealed class FlexibleTabu(Shop shop, Worker worker, (Border Entry, Border Exit)[]? borders = null)
    : IMemeticOperator
{
    private readonly FlexiblePaths paths = new(shop, borders) { Margin = 1 };
    private readonly bool hasSetups = shop.Has(ShopRules.Setups);
    private readonly int[] path = new int[shop.Count];
    private readonly long[] tabuUntil = new long[shop.Count];
    private readonly long[] bestEnds = new long[shop.Count];
    private readonly int[] bestModes = new int[shop.Count];
    private Dispatcher? dispatcher;
    private long bestLevel;
    private long steps;
    private long visits;

    // The best move so far in this step that is not tabu, and a random one that is.
    private (long Estimate, int Links, int Operation, int Mode, int Before) chosen;
    private (int Count, int Operation, int Mode, int Before) escape;

    public double Runs => Tuning.Memetic.Runs;

    public long ShortestRun => Tuning.Tabu.ShortestRun(shop);

    public Solution? Refine(Solution start, long work) => Run(start.Draft, Termination.AfterWork(work));

    public Solution? FromScratch(long work) =>
        Run(
            (dispatcher ??= new(shop)).Draft(
                new(PriorityRule.Slack, Noise: Tuning.Dispatch.RestartNoise),
                worker.Random
            ),
            Termination.AfterWork(work)
        );

    public Solution? FromParents(Solution mother, Solution father, long work) =>
        Run(Crossover.Of(shop, mother, father, worker.Random), Termination.AfterWork(work));

    /// <summary>Searches from a draft's orders. Returns null if it never met the deadlines.</summary>
    public Solution? Run(Draft start, Termination termination)
    {
        paths.Load(start);
        paths.AimAt(2 * shop.Horizon - shop.MaxTerms[0].Offsets.Min());
        worker.Spend(60L * shop.Count);
        Array.Clear(tabuUntil);
        bestLevel = long.MaxValue;
        long sinceStep = steps;
        long since = worker.Work;
        do
        {
            if (paths.Level() is var level && level < bestLevel)
            {
                bestLevel = level;
                sinceStep = steps;
                since = worker.Work;
                paths.CopyTo(bestEnds, bestModes);
                paths.AimAt(level - 1);
            }

            if (
                steps % Tuning.Tabu.StepsPerOffer == 0
                && borders is null
                && bestLevel < long.MaxValue
                && shop.MaxTerms[0].Weight * bestLevel < worker.BestCost
            )
            {
                HandIn();
            }
        } while (!termination.IsMet(steps - sinceStep, worker.Work - since, bestLevel) && Step());
        return bestLevel < long.MaxValue ? HandIn() : null;
    }

    private Solution HandIn()
    {
        var best = new Solution(shop.MaxTerms[0].Weight * bestLevel, [.. bestEnds], [.. bestModes]);
        if (borders is null)
            worker.Offer(best);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Step()
    {
        chosen = (long.MaxValue, 0, -1, 0, 0);
        escape = default;
        visits = 0;
        int length = FindPath();
        for (int first = 0, last; first < length; first = last + 1)
        {
            last = first;
            while (last + 1 < length && paths[path[last]].Next == path[last + 1])
                last++;
            for (int i = first; i <= last && paths[path[i]].Machine != Shop.None; i++)
            {
                bool isFree = hasSetups || i == first || i == last;
                if (i < last || hasSetups)
                {
                    Later(
                        path[i],
                        isFree ? 1 : last - i,
                        hasSetups ? Tuning.Tabu.Reach : Math.Min(Tuning.Tabu.Reach, last - i + 1)
                    );
                }

                if (i > first || hasSetups)
                {
                    Earlier(
                        path[i],
                        isFree ? 1 : i - first,
                        hasSetups ? Tuning.Tabu.Reach : Math.Min(Tuning.Tabu.Reach, i - first + 1)
                    );
                }

                for (int mode = 0; mode < paths.Modes[path[i]].Length; mode++)
                    Elsewhere(path[i], mode);
            }
        }

        (int v, int number, int before) =
            chosen.Operation >= 0
                ? (chosen.Operation, chosen.Mode, chosen.Before)
                : (escape.Operation, escape.Mode, escape.Before);
        if (chosen.Operation < 0 && escape.Count == 0)
            return false;

        // Either of two neighbours could undo their swap.
        long until = tabuUntil[v] = ++steps + 2 + worker.Random.Below(2 + (length / 2));
        if (before == paths[v].Next || paths[before].Next == paths[v].Previous)
            tabuUntil[before == paths[v].Next ? before : paths[v].Previous] = until;
        paths.Move(v, number, before);
        return worker.Spend(10 + (visits / 2) + (3 * shop.Count / 4));
    }

    // One critical path at random, from its start.
    private int FindPath()
    {
        int v = 0;
        int ties = 0;
        int length = 0;
        foreach (int end in paths.PathEnds)
        {
            if (paths[end].End + paths[end].OwnTail == paths.LongestPath && worker.Random.Below(++ties) == 0)
                v = end;
        }

        for (int foot = paths.FirstFoot; borders is not null && foot < paths.FirstFoot + shop.MachineCount; foot++)
        {
            if (paths.LevelAt(foot) == paths.LongestPath && worker.Random.Below(++ties) == 0)
                v = paths[foot].Previous;
        }

        while (v < paths.None)
        {
            ref readonly FlexiblePaths.Node node = ref paths[path[length++] = v];
            long ready = Math.Max(paths.Ready(v), paths[node.Previous].End + node.Setup);
            bool byJob = node.JobPrevious < paths.None && paths[node.JobPrevious].End == ready;
            bool byMachine = node.Previous < paths.None && paths[node.Previous].End + node.Setup == ready;
            v =
                byMachine && (!byJob || worker.Random.Chance(0.5)) ? node.Previous
                : byJob ? node.JobPrevious
                : paths.LinkEndingAt(v, ready);
        }

        path.AsSpan(0, length).Reverse();
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Elsewhere(int v, int number)
    {
        (int machine, long duration, _, int family) = paths.Modes[v][number];
        ref readonly FlexiblePaths.Node node = ref paths[v];
        if (number == node.Mode)
            return;
        if (machine == node.Machine)
        {
            if (duration < node.Duration)
                Consider(paths.LongestPath + duration - node.Duration, v, number, node.Previous);
            return;
        }

        long ready = paths.Ready(v);
        long tail = paths.JobTail(v);
        long bridge =
            paths[node.Previous].End
            + paths.Setup(node.Machine, paths[node.Previous].Family, paths[node.Next].Family)
            + paths[node.Next].Tail;
        for (
            int before = paths.Head(machine), after;
            before < paths.FirstFoot && paths.MayFollow(v, before);
            before = after, visits++
        )
        {
            if (!paths.MayPrecede(v, after = paths[before].Next))
                continue;
            long start = Math.Max(ready, paths[before].End + paths.Setup(machine, paths[before].Family, family));
            Consider(
                Math.Max(
                    bridge,
                    paths.Finish(machine, start, duration)
                        + Math.Max(tail, paths.Setup(machine, family, paths[after].Family) + paths[after].Tail)
                ),
                v,
                number,
                before
            );
        }
    }

    // The operation goes from so many to so many places on. The ends of those that it passes are worked out anew.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Later(int v, int least, int most)
    {
        ref readonly FlexiblePaths.Node node = ref paths[v];
        long end = paths[node.Previous].End;
        int family = paths[node.Previous].Family;
        long level = long.MinValue;
        for (
            int x = node.Next, places = 1;
            x < paths.None && places <= most && paths.MayFollow(v, x);
            x = paths[x].Next, places++, visits += 2
        )
        {
            end = paths.Finish(
                node.Machine,
                Math.Max(paths.Ready(x), end + paths.Setup(node.Machine, family, family = paths[x].Family)),
                paths[x].Duration
            );
            level = Math.Max(level, end + paths.JobTail(x));
            ref readonly FlexiblePaths.Node after = ref paths[paths[x].Next];
            long start = Math.Max(paths.Ready(v), end + paths.Setup(node.Machine, family, node.Family));
            if (places >= least)
            {
                Consider(
                    Math.Max(
                        level,
                        paths.Finish(node.Machine, start, node.Duration)
                            + Math.Max(
                                paths.JobTail(v),
                                paths.Setup(node.Machine, node.Family, after.Family) + after.Tail
                            )
                    ),
                    v,
                    node.Mode,
                    x
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Earlier(int v, int least, int most)
    {
        ref readonly FlexiblePaths.Node node = ref paths[v];
        long tail = paths[node.Next].Tail;
        int family = paths[node.Next].Family;
        long level = long.MinValue;
        for (
            int x = node.Previous, places = 1;
            x < paths.None && places <= most && paths.MayPrecede(v, x);
            x = paths[x].Previous, places++, visits += 2
        )
        {
            tail = paths.Lead(
                node.Machine,
                Math.Max(paths.JobTail(x), tail + paths.Setup(node.Machine, paths[x].Family, family)),
                paths[x].Duration
            );
            level = Math.Max(level, paths.Ready(x) + tail);
            family = paths[x].Family;
            ref readonly FlexiblePaths.Node before = ref paths[paths[x].Previous];
            long start = Math.Max(paths.Ready(v), before.End + paths.Setup(node.Machine, before.Family, node.Family));
            if (places >= least)
            {
                Consider(
                    Math.Max(
                        level,
                        paths.Finish(node.Machine, start, node.Duration)
                            + Math.Max(paths.JobTail(v), paths.Setup(node.Machine, node.Family, family) + tail)
                    ),
                    v,
                    node.Mode,
                    paths[x].Previous
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(long estimate, int v, int mode, int before)
    {
        if (tabuUntil[v] > steps && estimate >= bestLevel)
        {
            if (chosen.Operation < 0 && worker.Random.Below(++escape.Count) == 0)
                escape = (escape.Count, v, mode, before);
            return;
        }

        if (estimate < chosen.Estimate || (estimate == chosen.Estimate && worker.Random.Below(++chosen.Links) == 0))
            chosen = (estimate, estimate < chosen.Estimate ? 1 : chosen.Links, v, mode, before);
    }
}
