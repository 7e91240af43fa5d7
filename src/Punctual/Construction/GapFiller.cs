using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// Serial schedule generation: each operation in turn takes the first gap on its machine that its job and its length
/// allow. The result is active, and nothing ends later than it would in the order of the sequence.
/// </summary>
internal class GapFiller(Shop shop)
{
    private readonly UncheckedArray<(long Start, long End)>[] bars =
    [
        .. shop.OnMachine.Select(machineOrder => new UncheckedArray<(long, long)>(machineOrder.Length)),
    ];
    private readonly int[] counts = new int[shop.MachineCount];

    /// <summary>Of the last fill.</summary>
    public long[] Ends { get; } = new long[shop.Count];

    /// <summary>Returns the work that it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual long Fill(ReadOnlySpan<int> sequence, int[] modes)
    {
        Array.Clear(counts);
        long steps = 0;
        foreach (int v in sequence)
        {
            long length = shop.Duration[v];
            long start = Math.Max(
                shop.EarliestEnd[v] - length,
                shop.JobPrevious[v] == Shop.None ? 0 : Ends[shop.JobPrevious[v]]
            );
            if (shop.Machine[v] is var machine and not Shop.None)
            {
                UncheckedArray<(long Start, long End)> machineOrder = bars[machine];
                int count = counts[machine]++;
                int place = count;
                while (place > 0 && machineOrder[place - 1].End > start)
                {
                    place--;
                    steps++;
                }
                while (place < count && machineOrder[place].Start < start + length)
                {
                    start = machineOrder[place].End;
                    place++;
                }
                while (count > place)
                {
                    machineOrder[count] = machineOrder[count - 1];
                    count--;
                }
                machineOrder[place] = (start, start + length);
            }

            Ends[v] = start + length;
        }

        return (2L * sequence.Length) + (steps / 4);
    }
}
