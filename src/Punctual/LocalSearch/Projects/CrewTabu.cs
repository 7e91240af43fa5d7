using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Tabu search for the makespan where each operation chooses a machine and people, all of whom do one thing at a time.
/// It extends the insertion of Mastrolilli and Gambardella (2000) to several resources. The schedule is one list in
/// order of time, so a place in the list gives the neighbours on every resource, and none makes a cycle. A critical
/// operation goes to the way and the place where the longest path through it is shortest.
/// </summary>
internal sealed class CrewTabu : IMemeticOperator
{
    private const int None = Shop.None;

    private readonly Project project;
    private readonly Worker worker;
    private readonly Rng random;
    private readonly int count;

    // By operation and way: its duration, and a bit for each resource that it holds. The shortest come first.
    private readonly (long Duration, ulong Holds, int Number)[][] ways;

    private readonly UncheckedArray<Node> nodes;
    private readonly UncheckedArray<int> list;
    private readonly UncheckedList<int> critical = new();

    // Around the operation that is looked at, by place in the list, and for what lies beyond those by resource.
    private readonly UncheckedArray<(ulong Holds, long End, long Tail)> near;
    private readonly UncheckedArray<long> ahead;
    private readonly UncheckedArray<(long End, long Tail)> edges = new(64);
    private readonly long[] bestEnds;
    private readonly int[] bestWays;
    private long length;
    private long step;
    private long work;

    public CrewTabu(Project project, Worker worker)
    {
        this.project = project;
        this.worker = worker;
        random = worker.Random;
        count = project.Count;
        ways = Array.ConvertAll(project.Ways, all =>
            all.Select(
                    (way, number) =>
                        (
                            way.Duration,
                            way.Claims.Aggregate(0UL, (bits, claim) => bits | (1UL << claim.Resource)),
                            number
                        )
                )
                .OrderBy(way => way.Duration)
                .ToArray()
        );

        nodes = new(count);
        list = new(count);
        near = new(count);
        ahead = new(count + 1);
        bestEnds = new long[count];
        bestWays = new int[count];
    }

    public double Runs => Tuning.Crews.Runs;

    public long ShortestRun => Tuning.Crews.RunPerOperation * count;

    public Solution? Refine(Solution start, long work) =>
        Run(start.Draft.Order(project.Shop), v => project.WayOf(v, start.Draft), work);

    public Solution? FromScratch(long work)
    {
        double[] keys = new double[count];
        for (int v = 0; v < count; v++)
        {
            keys[v] =
                (project.Shop.JobPrevious[v] == None ? 0 : keys[v - 1])
                + (project.Shop.Duration[v] * random.Exponential());
        }
        int Quick(int v) => ways[v][Math.Min(ways[v].Length - 1, (int)random.Exponential())].Number;
        return Run(Sequence.Following(project.Shop, keys), Quick, work);
    }

    public Solution? FromParents(Solution mother, Solution father, long work)
    {
        Draft cross = Crossover.Of(project.Shop, mother, father, random);
        return Run(
            cross.Sequence!,
            v => project.WayOf(v, (cross.Ends[v] == mother.Ends[v] ? mother : father).Draft),
            work
        );
    }

    private Solution Run(int[] order, Func<int, int> wayOf, long budget)
    {
        order.CopyTo(list.Span);
        for (int v = 0; v < count; v++)
        {
            int number = wayOf(v);
            Take(v, Array.FindIndex(ways[v], way => way.Number == number));
            nodes[v].TabuUntil = 0;
        }

        long best = long.MaxValue;
        BudgetSlice slice = worker.For(budget);
        do
        {
            Time();
            if (length < best)
            {
                best = length;
                for (int v = 0; v < count; v++)
                {
                    bestEnds[v] = nodes[v].End;
                    bestWays[v] = ways[v][nodes[v].Way].Number;
                }
            }

            Move();
            worker.Spend((work / 4) + 1);
            work = 0;
        } while (!slice.IsOver && project.CostOf(best) > worker.Bound);

        Solution result = project.ToSolution(bestEnds, bestWays);
        worker.Offer(result);
        return result;
    }

    private void Take(int v, int way)
    {
        nodes[v].Way = way;
        (nodes[v].Duration, nodes[v].Holds, _) = ways[v][way];
    }

    // Heads and tails, the critical operations, and the list in order of a time between the earliest and the latest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Time()
    {
        edges.Span.Clear();
        length = 0;
        foreach (int v in list.Span)
        {
            ref Node node = ref nodes[v];
            node.End = Math.Max(ReadyOf(v), EndOn(node.Holds)) + node.Duration;
            for (ulong bits = node.Holds; bits != 0; bits &= bits - 1)
                edges[(int)ulong.TrailingZeroCount(bits)].End = node.End;
            length = Math.Max(length, node.End + project.Tail[v]);
        }

        critical.Count = 0;
        int late = random.Below(5);
        for (int i = count - 1; i >= 0; i--)
        {
            int v = list[i];
            ref Node node = ref nodes[v];
            long rest = Math.Max(RestOf(v), TailOn(node.Holds));
            node.Tail = rest + node.Duration;
            for (ulong bits = node.Holds; bits != 0; bits &= bits - 1)
                edges[(int)ulong.TrailingZeroCount(bits)].Tail = node.Tail;
            node.Key = (4 * node.End) - (2 * node.Duration) + (late * (length - node.End - rest));
            if (node.End + rest == length && node.Holds != 0)
                critical.Add(v);
        }

        for (int i = 1; i < count; i++)
        {
            int v = list[i];
            int place = i;
            while (place > 0 && nodes[list[place - 1]].Key > nodes[v].Key)
            {
                list[place] = list[place - 1];
                place--;
            }
            list[place] = v;
        }

        for (int i = 0; i < count; i++)
            nodes[list[i]].Place = i;
        work += 16 * count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReadyOf(int v)
    {
        long ready = project.Release[v];
        foreach (int other in project.Before.SpanOf(v))
            ready = Math.Max(ready, nodes[other].End);
        return ready;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RestOf(int v)
    {
        long rest = project.Tail[v];
        foreach (int other in project.After.SpanOf(v))
            rest = Math.Max(rest, nodes[other].Tail);
        return rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EndOn(ulong holds)
    {
        long end = 0;
        for (ulong bits = holds; bits != 0; bits &= bits - 1)
            end = Math.Max(end, edges[(int)ulong.TrailingZeroCount(bits)].End);
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TailOn(ulong holds)
    {
        long tail = 0;
        for (ulong bits = holds; bits != 0; bits &= bits - 1)
            tail = Math.Max(tail, edges[(int)ulong.TrailingZeroCount(bits)].Tail);
        return tail;
    }

    private void Move()
    {
        step++;
        var choice = new Choice(double.PositiveInfinity, None, 0, 0);
        foreach (int v in critical.Span)
        {
            if (nodes[v].TabuUntil <= step)
                Look(v, ref choice);
        }

        if (choice.Operation == None && critical.Count > 0)
            Look(critical[random.Below(critical.Count)], ref choice);
        if (choice.Operation == None)
            return;
        (_, int moved, int way, int to) = choice;
        Take(moved, way);
        int spread = 2 + (int)(Tuning.Crews.TenurePerCritical * critical.Count);
        nodes[moved].TabuUntil = step + Tuning.Crews.LeastTenure + random.Below(spread);
        int direction = Math.Sign(to - nodes[moved].Place);
        for (int i = nodes[moved].Place; i != to; i += direction)
            list[i] = list[i + direction];
        list[to] = moved;
    }

    // Tries every way at every place between the operation's predecessors and successors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Look(int v, ref Choice choice)
    {
        int low = 0;
        int high = count - 1;
        foreach (int other in project.Before.SpanOf(v))
            low = Math.Max(low, nodes[other].Place + 1);
        foreach (int other in project.After.SpanOf(v))
            high = Math.Min(high, nodes[other].Place - 1);
        int size = Survey(v, low, high);
        long ready = ReadyOf(v);
        long rest = RestOf(v);
        int present = nodes[v].Place - low;
        for (int way = 0; way < ways[v].Length; way++)
        {
            (long duration, ulong holds, _) = ways[v][way];
            double own = duration + (Tuning.Crews.LoadWeight * (duration - nodes[v].Duration));
            if (ready + own + rest >= choice.Estimate)
                return;
            long start = Math.Max(ready, EndOn(holds));
            long tail = Math.Max(rest, TailOn(holds));
            if (start + own + tail >= choice.Estimate)
                continue;
            work += 2 * size;
            ahead[size] = tail;
            for (int i = size - 1; i >= 0; i--)
                ahead[i] = tail = Math.Max(tail, (near[i].Holds & holds) == 0 ? 0 : near[i].Tail);
            int from = 0;
            for (int i = 0; i <= size; i++)
            {
                if (i < size && (near[i].Holds & holds) == 0)
                    continue;
                bool stays = way == nodes[v].Way && from <= present && present <= i;
                double path = start + own + ahead[i];

                // Ties are broken at random.
                if (!stays && path < choice.Estimate && (path += random.Unit()) < choice.Estimate)
                    choice = new(path, v, way, low + Math.Clamp(present, from, i));
                from = i + 1;
                start = i < size ? Math.Max(start, near[i].End) : start;
            }
        }
    }

    // Fills `near` with the others in a range of the list, timed without the operation, and `edges` with what lies
    // beyond. Returns how many are near. Only what shares a resource with the operation is timed anew.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Survey(int v, int low, int high)
    {
        int reach = Tuning.Projects.Reach;
        ulong missing = ulong.MaxValue;
        edges.Span.Clear();
        for (int i = low - 1; i >= Math.Max(0, low - reach); missing &= ~nodes[list[i--]].Holds)
        {
            for (ulong bits = nodes[list[i]].Holds & missing; bits != 0; bits &= bits - 1)
                edges[(int)ulong.TrailingZeroCount(bits)].End = nodes[list[i]].End;
        }

        missing = ulong.MaxValue;
        for (int i = high + 1; i < Math.Min(count, high + reach); missing &= ~nodes[list[i++]].Holds)
        {
            for (ulong bits = nodes[list[i]].Holds & missing; bits != 0; bits &= bits - 1)
                edges[(int)ulong.TrailingZeroCount(bits)].Tail = nodes[list[i]].Tail;
        }

        int place = nodes[v].Place;
        int size = high - low;
        for (int i = 0; i < size; i++)
        {
            ref Node node = ref nodes[list[low + i < place ? low + i : low + i + 1]];
            near[i] = (node.Holds, node.End, node.Tail);
        }

        ulong touched = nodes[v].Holds;
        for (int i = place - low; i < size; i++)
        {
            if ((near[i].Holds & touched) == 0)
                continue;
            int u = list[low + i + 1];
            long start = Math.Max(ReadyOf(u), EndOn(near[i].Holds));
            ulong open = near[i].Holds;
            for (int k = i - 1; k >= 0 && open != 0; open &= ~near[k--].Holds)
                start = (near[k].Holds & open) == 0 ? start : Math.Max(start, near[k].End);
            near[i].End = start + nodes[u].Duration;
        }

        for (int i = place - low - 1; i >= 0; i--)
        {
            if ((near[i].Holds & touched) == 0)
                continue;
            int u = list[low + i];
            long rest = Math.Max(RestOf(u), TailOn(near[i].Holds));
            ulong open = near[i].Holds;
            for (int k = i + 1; k < size && open != 0; open &= ~near[k++].Holds)
                rest = (near[k].Holds & open) == 0 ? rest : Math.Max(rest, near[k].Tail);
            near[i].Tail = rest + nodes[u].Duration;
        }

        work += (4 * reach) + (6 * size);
        return size;
    }

    private struct Node
    {
        public long Duration;
        public ulong Holds;
        public long End;

        // With its own duration.
        public long Tail;
        public long Key;
        public long TabuUntil;
        public int Way;
        public int Place;
    }

    private readonly record struct Choice(double Estimate, int Operation, int Way, int Place);
}
