using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// Serial schedule generation: each operation in turn takes the first gap on its machine that its job and its length
/// allow. The result is active, and nothing ends later than it would in the order of the sequence.
/// </summary>
internal sealed class GapFiller(Shop shop)
{
    private readonly Slab<(long Start, long End)>[] bars =
    [
        .. shop.OnMachine.Select(line => new Slab<(long, long)>(line.Length)),
    ];
    private readonly int[] counts = new int[shop.MachineCount];

    /// <summary>Of the last fill.</summary>
    public long[] Ends { get; } = new long[shop.Count];

    /// <summary>Returns the ticks of work that it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Fill(ReadOnlySpan<int> sequence)
    {
        Array.Clear(counts);
        long steps = 0;
        foreach (int v in sequence)
        {
            long length = shop.Duration[v],
                start = Math.Max(
                    shop.EarliestEnd[v] - length,
                    shop.JobPrevious[v] == Shop.None ? 0 : Ends[shop.JobPrevious[v]]
                );
            if (shop.Machine[v] is var machine and not Shop.None)
            {
                Slab<(long Start, long End)> line = bars[machine];
                int count = counts[machine]++,
                    place = count;
                for (; place > 0 && line[place - 1].End > start; steps++)
                    place--;
                for (; place < count && line[place].Start < start + length; place++)
                    start = line[place].End;
                for (; count > place; count--)
                    line[count] = line[count - 1];
                line[place] = (start, start + length);
            }

            Ends[v] = start + length;
        }

        return (2L * sequence.Length) + (steps / 4);
    }
}
