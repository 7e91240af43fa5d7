using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>Some work's demands, who meets them, and the hours in which they all work.</summary>
internal readonly ref struct Crew(Demand[] needs, ReadOnlySpan<int> staff, Calendar hours)
{
    public Demand[] Needs { get; } = needs;

    public ReadOnlySpan<int> Staff { get; } = staff;

    public Calendar Hours { get; } = hours;

    /// <summary>All that it takes of the resource that meets one demand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TotalOf(int k)
    {
        long total = 0;
        for (int i = 0; i < Needs.Length; i++)
            total += Staff[i] == Staff[k] ? Needs[i].Amount : 0;
        return total;
    }
}

/// <summary>
/// What a <see cref="Timetable"/> leaves free of each resource and material. Changes can be taken back.
/// </summary>
internal sealed class Profiles(Shop shop)
{
    // The resources, and then the materials.
    private readonly ResourceProfile[] profiles =
    [
        .. Enumerable.Range(0, shop.Resources.Length + shop.Arrivals.Length).Select(_ => new ResourceProfile()),
    ];
    private readonly UncheckedList<(int Profile, long From, long To, long Amount)> trail = new();

    public int ChangeCount => trail.Count;

    public void Clear()
    {
        foreach ((int r, ResourceRules resource) in shop.Resources.Index())
            profiles[r].Reset(resource.Capacity);
        foreach ((int material, Level[] arrivals) in shop.Arrivals.Index())
        {
            long sum = 0;
            Stock(material).Reset(Array.ConvertAll(arrivals, level => level with { Amount = sum += level.Amount }));
        }

        Commit();
    }

    public void Commit() => trail.Count = 0;

    public void Rewind(int count)
    {
        while (trail.Count > count)
        {
            (int profile, long from, long to, long amount) = trail[--trail.Count];
            profiles[profile].Add(from, to, -amount);
        }
    }

    /// <summary>Takes a crew for a run with sign 1, and gives it back with sign -1.</summary>
    public void Hold(in Crew crew, Period run, int sign)
    {
        for (int k = 0; k < crew.Needs.Length; k++)
        {
            Calendar hours = HoursHeld(crew, k);
            for (long from = run.Start; from < run.End; from = hours.Earliest(from, 1).Start)
            {
                long to = Math.Min(run.End, hours.ShiftAt(from).End);
                Add(crew.Staff[k], from, to, -sign * (long)crew.Needs[k].Amount);
                from = to;
            }
        }
    }

    /// <summary>The run's start if the crew is free for it. Otherwise no start before the result can work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long FirstClear(in Crew crew, Period run)
    {
        long start = run.Start;
        for (int k = 0; k < crew.Needs.Length; k++)
        {
            Calendar hours = HoursHeld(crew, k);
            for (long from = run.Start; from < run.End; from = hours.Earliest(from, 1).Start)
            {
                long to = Math.Min(run.End, hours.ShiftAt(from).End);
                start = Math.Max(start, profiles[crew.Staff[k]].EndOfShortage(from, to, crew.TotalOf(k)));
                from = to;
            }
        }

        return start;
    }

    /// <summary>The run's end if the crew is free for it. Otherwise no end after the result can work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long LastClear(in Crew crew, Period run)
    {
        long end = run.End;
        for (int k = 0; k < crew.Needs.Length; k++)
        {
            Calendar hours = HoursHeld(crew, k);
            for (long from = run.Start; from < end; from = hours.Earliest(from, 1).Start)
            {
                long to = Math.Min(run.End, hours.ShiftAt(from).End);
                end = Math.Min(end, profiles[crew.Staff[k]].StartOfShortage(from, to, crew.TotalOf(k)));
                from = to;
            }
        }

        return end;
    }

    /// <summary>Books a run's materials with sign 1, and takes that back with sign -1.</summary>
    public void Move(StockMoves moves, Period run, int sign)
    {
        foreach (Lot lot in moves.Uses)
            Add(shop.Resources.Length + lot.Material, run.Start, Stretch.Never, -sign * lot.Amount);
        foreach (Lot lot in moves.Makes)
            Add(shop.Resources.Length + lot.Material, run.End, Stretch.Never, sign * lot.Amount);
    }

    /// <summary>The first time from which these lots can be spared for good. It may be never.</summary>
    public long InStockFrom(Lot[] lots)
    {
        long time = 0;
        foreach (Lot lot in lots)
            time = Math.Max(time, Stock(lot.Material).EndOfShortage(0, Stretch.Never, lot.Amount));
        return time;
    }

    /// <summary>When one of these materials first runs out, or <see cref="ResourceProfile.NoStart"/>.</summary>
    public long RunsOutAt(Lot[] lots)
    {
        long time = ResourceProfile.NoStart;
        foreach (Lot lot in lots)
            time = Math.Min(time, Stock(lot.Material).StartOfShortage(0, Stretch.Never, 0));
        return time;
    }

    private ResourceProfile Stock(int material) => profiles[shop.Resources.Length + material];

    private Calendar HoursHeld(in Crew crew, int k) =>
        shop.Resources[crew.Staff[k]].IsKept ? Calendar.Always : crew.Hours;

    private void Add(int profile, long from, long to, long amount)
    {
        profiles[profile].Add(from, to, amount);
        trail.Add((profile, from, to, amount));
    }
}
