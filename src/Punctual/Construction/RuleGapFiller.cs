using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>A <see cref="GapFiller"/> for every rule but those of the shop floor. Deadlines may be missed.</summary>
internal sealed class RuleGapFiller : GapFiller
{
    /// <summary>
    /// As an operation's mode: the filler takes the one that ends it first, for the least work and price.
    /// </summary>
    public const int AnyMode = -2;

    private readonly Shop shop;
    private readonly UncheckedArray<Bar>[] bars;
    private readonly int[] counts;
    private readonly double meanRate;
    private long looks;

    public RuleGapFiller(Shop shop)
        : base(shop)
    {
        this.shop = shop;
        bars = [.. shop.Machines.Select(_ => new UncheckedArray<Bar>(1))];
        counts = new int[shop.MachineCount];
        meanRate = new Urgency(shop).MeanWeight;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Fill(ReadOnlySpan<int> sequence, int[] modes)
    {
        Array.Clear(counts);
        looks = 0;
        foreach (int v in sequence)
        {
            Ends[v] = 0;
            if (modes[v] != Shop.Rejected)
                Book(v, modes);
        }

        return (3L * sequence.Length) + (looks / 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(int v, int[] modes)
    {
        long ready = Math.Max(0, shop.Steps[v].Release);
        foreach (int before in shop.Precedences.Before[v].AsSpan())
            ready = Math.Max(ready, Ends[before]);
        if (modes[v] == AnyMode)
            modes[v] = shop.Modes[v].Length == 1 ? 0 : Choose(v, ready);
        ref readonly Mode mode = ref shop.ModeOf(v, modes);
        Period run = FirstGap(v, mode, ready, out int place);
        Ends[v] = run.End;
        if (mode.Machine == Shop.None)
            return;
        UncheckedArray<Bar>.Reserve(ref bars[mode.Machine], counts[mode.Machine] + 1);
        UncheckedArray<Bar> line = bars[mode.Machine];
        for (int k = counts[mode.Machine]++; k > place; k--)
            line[k] = line[k - 1];
        line[place] = new(run.Start, run.End, mode.Family);
    }

    private int Choose(int v, long ready)
    {
        (double Estimate, int Number) best = (double.PositiveInfinity, 0);
        for (int number = 0; number < shop.Modes[v].Length; number++)
        {
            ref readonly Mode mode = ref shop.Modes[v][number];
            double estimate = FirstGap(v, mode, ready, out _).End + mode.Duration + (mode.Cost / meanRate);
            best = estimate < best.Estimate ? (estimate, number) : best;
        }

        return best.Number;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Period FirstGap(int v, in Mode mode, long ready, out int place)
    {
        var availability = new Availability(shop, v, mode);
        place = 0;
        if (mode.Machine == Shop.None)
            return availability.Earliest(ready);
        MachineRules machine = shop.Machines[mode.Machine];
        UncheckedArray<Bar> line = bars[mode.Machine];
        int count = place = counts[mode.Machine];
        while (place > 0 && line[place - 1].End > ready)
            place--;
        while (true)
        {
            Bar before = place == 0 ? new(0, 0, machine.Setups.Initial) : line[place - 1];
            looks++;
            if (place == count || Math.Max(ready, before.End) + mode.Duration <= line[place].Start)
            {
                long free = machine.SetupEnd(before.End, machine.Setups[before.Family, mode.Family].Time);
                Period run = availability.Earliest(Math.Max(ready, free));
                looks += 8;
                if (
                    place == count
                    || machine.SetupEnd(run.End, machine.Setups[mode.Family, line[place].Family].Time)
                        <= line[place].Start
                )
                {
                    return run;
                }
            }

            place++;
        }
    }

    private readonly record struct Bar(long Start, long End, int Family);
}
