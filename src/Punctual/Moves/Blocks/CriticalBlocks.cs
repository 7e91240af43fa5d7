using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A run of operations that touch on one machine and lie on one critical path.</summary>
/// <param name="Start">Where it begins in <see cref="CriticalBlocks.Operations"/>.</param>
/// <param name="Length">At least 2.</param>
/// <param name="Shared">How many of its first operations the block before it has too.</param>
/// <param name="Opens">Whether it starts at time 0.</param>
/// <param name="Closes">Whether it ends at the makespan.</param>
internal readonly record struct Block(int Start, int Length, int Shared, bool Opens, bool Closes);

/// <summary>
/// Finds the blocks that hold the cost up. One max term has one critical path, picked at random. A sum has one for each
/// late operation; they form a forest, and the rates that pass along an arc are its flow in the timing's dual.
/// </summary>
internal sealed class CriticalBlocks(PathOrders orders, Rng random)
{
    private readonly UncheckedArray<int> operations = new(orders.Shop.Count + 1);
    private readonly UncheckedArray<Block> blocks = new(orders.Shop.Count + 1);
    private readonly UncheckedArray<long> pull = new(orders.Shop.Count + 1);
    private readonly UncheckedArray<long> flowAfter = new(orders.Shop.Count + 1);
    private int count;

    public ReadOnlySpan<Block> Blocks => blocks.Span[..count];

    public ReadOnlySpan<int> Operations => operations.Span;

    /// <summary>For a sum, one path at random will do if asked for. Returns the work that it took.</summary>
    public long Find(bool onePath)
    {
        count = 0;
        return orders.HasTails ? FindPath() : FindForest(onePath);
    }

    /// <summary>For a sum: a bound on what a shift adds to the cost, or <see cref="long.MinValue"/>.</summary>
    public long LeastRise(Shift shift) =>
        RunBound.LeastRise(
            new Flows(orders, flowAfter),
            shift.First,
            shift.Forward ? shift.First : orders.Previous(shift.Last),
            shift.Last
        );

    // Backwards from the max term, filling the array from its end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long FindPath()
    {
        MaxTerm maxTerm = orders.Shop.MaxTerms[0];
        int place = orders.None;
        int blockEnd = place;
        int v = CriticalEnd(maxTerm);
        while (v != orders.None)
        {
            operations[--place] = v;
            long start = orders.Start(v);
            bool byMachine = orders.End(orders.Previous(v)) == start;
            bool byJob = orders.End(orders.JobPrevious(v)) == start;
            if (byMachine && !(byJob && random.Chance(0.5)))
            {
                v = orders.Previous(v);
                continue;
            }

            if (blockEnd - place > 1)
            {
                blocks[count++] = new(
                    place,
                    blockEnd - place,
                    0,
                    start == 0,
                    maxTerm.IsMakespan && blockEnd == orders.None
                );
            }

            blockEnd = place;
            v = byJob ? orders.JobPrevious(v) : orders.None;
        }

        return orders.None - place + (maxTerm.Operations.Length / 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long FindForest(bool onePath)
    {
        UncheckedArray<long> pull = this.pull;
        UncheckedArray<long> flowAfter = this.flowAfter;
        pull.Span.Clear();
        foreach (int v in orders.Priced)
            pull[v] = orders.Costs[v].SlopeAfter(orders.End(v) - 1);
        foreach (MaxTerm maxTerm in orders.Shop.MaxTerms)
            pull[CriticalEnd(maxTerm)] += maxTerm.Weight;

        if (onePath)
            KeepOnePull();

        flowAfter.Span.Clear();
        ReadOnlySpan<int> order = orders.Order;
        int filled = 0;
        for (int place = order.Length - 1; place >= 0; place--)
        {
            int v = order[place];
            if (pull[v] == 0)
                continue;
            long start = orders.Start(v);
            if (orders.End(orders.Previous(v)) == start)
            {
                pull[orders.Previous(v)] += flowAfter[orders.Previous(v)] = pull[v];
                continue;
            }

            if (orders.End(orders.JobPrevious(v)) == start)
                pull[orders.JobPrevious(v)] += pull[v];
            if (flowAfter[v] > 0)
                filled = AddChain(v, filled);
        }

        return (order.Length / 3) + filled;
    }

    private void KeepOnePull()
    {
        int late = 0;
        foreach (int v in orders.Priced)
            late += pull[v] > 0 ? 1 : 0;

        // A max term's own path is always kept, unless it ends at a priced operation.
        int kept = random.Below(late);
        foreach (int v in orders.Priced)
        {
            if (pull[v] > 0 && kept-- != 0)
                pull[v] = 0;
        }
    }

    // Paths enter a chain only at its first operation, and each place where some leave it ends a block.
    private int AddChain(int first, int start)
    {
        int length = 1;
        int shared = 0;
        operations[start] = first;
        for (int v = first; flowAfter[v] > 0; v = orders.Next(v))
        {
            int next = operations[start + length++] = orders.Next(v);
            if (flowAfter[next] < flowAfter[v])
            {
                blocks[count++] = new(start, length, shared, false, false);
                shared = length;
            }
        }

        return start + length;
    }

    private int CriticalEnd(MaxTerm maxTerm)
    {
        int criticalEnd = 0;
        long level = long.MinValue;
        int ties = 0;
        for (int i = 0; i < maxTerm.Operations.Length; i++)
        {
            long height = orders.End(maxTerm.Operations[i]) - maxTerm.Offsets[i];
            if (height < level)
                continue;
            ties = height > level ? 1 : ties + 1;
            if (ties == 1 || random.Below(ties) == 0)
            {
                criticalEnd = maxTerm.Operations[i];
                level = height;
            }
        }

        return criticalEnd;
    }

    private readonly struct Flows(PathOrders orders, UncheckedArray<long> flowAfter) : IOrderFlows
    {
        public int Previous(int v) => orders.Previous(v);

        public int Next(int v) => orders.Next(v);

        public long Pays(int before, int after, long flow) => flow * orders.Duration(after);

        public long FlowAfter(int v) => flowAfter[v];
    }
}
