using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Punctual.Decomposition;

/// <summary>
/// Machines' time in slots that may be overbooked. A slot's price is its multiplier, which rises for as long as it is
/// overbooked, and a penalty on its present use: an augmented Lagrangian. It is a guide for a search, and proves
/// nothing.
/// </summary>
internal sealed class SlotPrices
{
    private readonly int slots;
    private readonly float[] use;
    private readonly float[] multiplier;
    private readonly float[] price;
    private float penalty;

    /// <param name="machines">How many there are.</param>
    /// <param name="span">The time that can be booked.</param>
    /// <param name="width">The ticks in a slot.</param>
    /// <param name="coarser">Prices to take the multipliers from.</param>
    public SlotPrices(int machines, long span, long width, SlotPrices? coarser)
    {
        Span = span;
        Width = width;
        slots = (int)(span / width) + JobSubproblems.Band + 2;
        int cells = (slots * machines) + Vector<float>.Count;
        use = new float[cells];
        multiplier = new float[cells];
        price = new float[cells];
        for (int cell = 0; cell < slots * machines && coarser is not null; cell++)
        {
            multiplier[cell] = coarser.multiplier[
                (cell / slots * coarser.slots)
                    + Math.Min(coarser.slots - 1, ((cell % slots * width) + (width / 2)) / coarser.Width)
            ];
        }
    }

    public long Span { get; }

    public long Width { get; }

    public int Cells => use.Length;

    /// <summary>
    /// Sets the penalty, and moves each multiplier by <paramref name="step"/> for each whole machine that its slot
    /// lacks or has to spare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reprice(float step, float penalty)
    {
        this.penalty = penalty;
        for (int i = 0; i + Vector<float>.Count <= use.Length; i += Vector<float>.Count)
        {
            Vector<float> used = new(use, i);
            Vector<float> due = Vector.MaxNative(
                Vector<float>.Zero,
                new Vector<float>(multiplier, i)
                    + (step * Vector.MinNative(Vector<float>.One, used - Vector<float>.One))
            );
            due.CopyTo(multiplier, i);
            Vector.MaxNative(Vector<float>.Zero, due + (penalty * (used - new Vector<float>(0.5f)))).CopyTo(price, i);
        }
    }

    /// <summary>Books a period, or with a sign of -1 gives it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Book(int machine, long start, long end, float sign)
    {
        long slot = start / Width;
        float share = sign / Width;
        end = Math.Min(end, Span);
        for (int cell = (machine * slots) + (int)slot; start < end; cell++)
        {
            long stop = Math.Min(end, ++slot * Width);
            use[cell] += share * (stop - start);
            price[cell] = float.MaxNative(0, multiplier[cell] + (penalty * (use[cell] - 0.5f)));
            start = stop;
        }
    }

    /// <summary>Adds to each entry the price of a period, moved on by as many slots as the entry's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Quote(int machine, long start, long end, Span<Vector<float>> row)
    {
        long slot = start / Width;
        end = Math.Min(end, Span);
        for (int cell = (machine * slots) + (int)slot; start < end; cell++)
        {
            long stop = Math.Min(end, ++slot * Width);
            ReadOnlySpan<Vector<float>> prices = MemoryMarshal.Cast<float, Vector<float>>(
                price.AsSpan(cell, JobSubproblems.Band)
            );
            float ticks = stop - start;
            for (int i = 0; i < row.Length; i++)
                row[i] += ticks * prices[i];
            start = stop;
        }
    }
}
