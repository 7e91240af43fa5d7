using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>
/// The machines of a dispatch run in a shop with people, ovens or materials. What a machine chooses is booked into a
/// <see cref="Timetable"/>, so the queues feel every wait. Work that can run in an oven does not queue: it joins a
/// batch that is booked already, or starts one.
/// </summary>
internal sealed class BookedMachines : MachineStates
{
    private readonly Shop shop;
    private readonly Timetable table;
    private readonly RouteLoader loader;
    private readonly ListLoader list;
    private readonly Draft wishes;
    private readonly Rng random;
    private readonly int[] tried;

    public BookedMachines(Shop shop, Rng random)
        : base(shop)
    {
        this.shop = shop;
        this.random = random;
        tried = new int[shop.MostDemands];
        table = new(shop, random) { IsLenient = true };
        loader = new(table, random);
        list = new(table, loader);
        wishes = new(new long[shop.Count], new int[shop.Count]);
    }

    public Timetable Table => table;

    public override void Reset()
    {
        base.Reset();
        Array.Clear(wishes.Ends);
        Array.Fill(wishes.Modes, ScheduleRows.NoMode);
        table.Clear();
        list.BookPins(wishes);
    }

    public override long InStockFrom(int v) =>
        shop.Steps[v].Stock is { } moves
        && !table.IsBooked(v)
        && table.Profiles.InStockFrom(moves.Uses) is var time and < Stretch.Never
            ? time
            : 0;

    public override int Join(int v, long now, double weight, Func<double> noise, int? given = null) =>
        table.IsBooked(v) || shop.Steps[v].Batch is not null ? Shop.None : base.Join(v, now, weight, noise, given);

    /// <summary>Its time includes the wait for a setter.</summary>
    public override Changeover Setup(int v, long now)
    {
        Changeover setup = base.Setup(v, now);
        int machine = shop.ModeOf(v, Modes).Machine;
        if (setup.Time == 0 || shop.Machines[machine].SetupNeeds.Length == 0)
            return setup;
        long end = table.SetupEnd(machine, FreeAt(machine), setup.Time, shop.Horizon);
        long span = shop.Machines[machine].Hours.Between(now, Math.Max(now, end));
        return setup with { Time = Math.Max(setup.Time, span) };
    }

    public override long Defer(int v, long now, long patience)
    {
        ref readonly Mode mode = ref shop.ModeOf(v, Modes);
        long ready = Math.Max(now, InStockFrom(v));
        if (mode.Needs.Length == 0 && ready == now)
            return 0;
        long first = FirstStaffed(mode, ready);
        if (first == Stretch.Never || first <= shop.Machines[mode.Machine].Hours.Earliest(now, patience).End)
            return 0;
        Withdraw(mode);
        return first;
    }

    public override long Run(int v, long now)
    {
        if (table.IsBooked(v))
            return table[v].End;
        bool hasQueued = shop.Steps[v].Batch is null && !shop.IsPinned(v);
        int machine = hasQueued ? shop.ModeOf(v, Modes).Machine : Shop.None;
        int last = v;
        while (shop.Steps[last].Handover is { IsTied: true })
            last++;
        wishes.Modes[v] = machine == Shop.None ? ScheduleRows.NoMode : Modes[v];
        wishes.Ends[v] = shop.HandoverTo(v) is null ? now + shop.Duration[v] : 0;
        bool isBooked = shop.HandoverTo(v) is not { IsTied: true } && loader.Forward(v, last, wishes);
        table.Commit();
        long end = isBooked ? table[v].End : Math.Min(shop.Horizon, now + shop.Duration[v]);
        if (machine != Shop.None)
            Take(shop.ModeOf(v, Modes), end);
        return end;
    }

    /// <summary>The schedule. If some work found no place, it is loaded again in the order of these ends.</summary>
    public Draft? Finish(long[] ends)
    {
        if (table.Missing == 0 && table.Close())
            return table.ToDraft();
        for (int v = 0; v < shop.Count; v++)
            wishes.Modes[v] = Modes[v] == Shop.Rejected ? Shop.Rejected : ScheduleRows.NoMode;
        return list.Load([.. ends.Select((end, v) => end - shop.Duration[v])], wishes) ? table.ToDraft() : null;
    }

    // The first start from a time on at which some crew is free, or never.
    private long FirstStaffed(in Mode mode, long ready)
    {
        long first = Stretch.Never;
        foreach (ReadOnlySpan<int> staff in new StaffChoices(mode.Needs, tried, random))
        {
            var crew = new Crew(mode.Needs, staff, shop.HoursWith(mode.Hours, staff));
            long from = ready;
            while (from < Math.Min(first, shop.Horizon))
            {
                Period run = crew.Hours.Earliest(from, mode.Duration, mode.Pauses);
                if (run.End > shop.Horizon)
                    break;
                from = table.Profiles.FirstClear(crew, run);
                first = from == run.Start ? Math.Min(first, from) : first;
            }
        }

        return first;
    }
}
