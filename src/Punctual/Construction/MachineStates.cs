using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// The machines during a dispatch run: when each is free, its family, and the work that
/// waits for it. A pin is an operation whose release and deadline leave it one place. The others keep clear of it.
/// </summary>
internal class MachineStates
{
    private readonly Shop shop;

    private readonly int[][] pins;
    private readonly (long Free, long Queued, int Family, int LastQueued, int NextPin)[] machines;

    public MachineStates(Shop shop)
    {
        this.shop = shop;
        pins =
        [
            .. shop.OnMachine.Select(machineOrder =>
                machineOrder.Where(shop.IsPinned).OrderBy(v => shop.EarliestEnd[v]).ToArray()
            ),
        ];
        machines = new (long, long, int, int, int)[shop.MachineCount];
    }

    /// <summary>By operation, once it has joined a queue.</summary>
    public int[] Modes { get; private set; } = [];

    public virtual void Reset()
    {
        Modes = new int[shop.Count];
        for (int m = 0; m < machines.Length; m++)
            machines[m] = (0, 0, shop.Setups[m].Initial, shop.Setups[m].Initial, 0);
    }

    /// <summary>
    /// Picks the mode that would end first behind the work that waits, and returns the machine whose queue it joins, if
    /// any.
    /// </summary>
    /// <param name="v">The operation.</param>
    /// <param name="now">When it arrives.</param>
    /// <param name="weight">What a tick is worth to it.</param>
    /// <param name="noise">Gives a random time to add to each mode.</param>
    /// <param name="given">Unless it is null or negative, the mode to take.</param>
    public virtual int Join(int v, long now, double weight, Func<double> noise, int? given = null)
    {
        double best = double.PositiveInfinity;
        Modes[v] = Math.Max(0, given ?? 0);
        for (
            int number = 0;
            number < shop.Modes[v].Length && shop.Modes[v].Length > 1 && given is null or < 0;
            number++
        )
        {
            Mode way = shop.Modes[v][number];
            Changeover setup =
                way.Machine == Shop.None
                    ? default
                    : shop.Setups[way.Machine][machines[way.Machine].LastQueued, way.Family];
            long start =
                way.Machine == Shop.None
                    ? now
                    : way
                        .Hours.Earliest(
                            Math.Max(now, machines[way.Machine].Free),
                            machines[way.Machine].Queued + setup.Time
                        )
                        .End;
            long end = new Availability(shop, v, way).Earliest(start).End;

            // The time that it takes is lost to others too.
            double rank = end + way.Duration + setup.Time + noise();
            rank += (way.Cost + setup.Cost) / (weight + 1e-3);
            rank += Tuning.Dispatch.DeadlineWeight * Math.Max(0, end - shop.LatestEnd[v]);
            (best, Modes[v]) = rank < best ? (rank, number) : (best, Modes[v]);
        }

        Mode mode = shop.Modes[v][Modes[v]];
        if (mode.Machine == Shop.None || shop.IsPinned(v))
            return Shop.None;
        machines[mode.Machine].Queued += mode.Duration;
        machines[mode.Machine].LastQueued = mode.Family;
        return mode.Machine;
    }

    /// <summary>The setup that a waiting operation would need now.</summary>
    public virtual Changeover Setup(int v, long now) =>
        shop.Modes[v][Modes[v]] is var mode
            ? shop.Setups[mode.Machine][machines[mode.Machine].Family, mode.Family]
            : default;

    /// <summary>When an operation's materials are there, as far as is known.</summary>
    public virtual long InStockFrom(int v) => 0;

    /// <summary>
    /// If a waiting operation's people or tools are busy, it leaves its queue. Returns when they are free, or else 0.
    /// </summary>
    public virtual long Defer(int v, long now, long patience) => 0;

    /// <summary>Runs the operation as soon as it can from now on, and returns its end.</summary>
    public virtual long Run(int v, long now)
    {
        Mode mode = shop.Modes[v][Modes[v]];
        var availability = new Availability(shop, v, mode);
        if (mode.Machine == Shop.None || shop.IsPinned(v))
            return availability.Earliest(now).End;

        ref var machine = ref machines[mode.Machine];
        MachineRules rules = shop.Machines[mode.Machine];
        machine.Queued -= mode.Duration;
        while (true)
        {
            long end = availability.Earliest(Math.Max(now, rules.SetupEnd(machine.Free, Setup(v, now).Time))).End;
            int pin = machine.NextPin < pins[mode.Machine].Length ? pins[mode.Machine][machine.NextPin] : Shop.None;
            if (
                pin == Shop.None
                || rules.SetupEnd(end, rules.Setups[mode.Family, shop.Modes[pin][0].Family].Time)
                    <= shop.Steps[pin].Release
            )
            {
                machine.Family = mode.Family;
                return machine.Free = end;
            }

            machine.Free = Math.Max(machine.Free, shop.Steps[pin].Deadline);
            machine.Family = shop.Modes[pin][0].Family;
            machine.NextPin++;
        }
    }

    protected void Withdraw(in Mode mode) => machines[mode.Machine].Queued -= mode.Duration;

    protected long FreeAt(int machine) => machines[machine].Free;

    /// <summary>A waiting operation has run in this mode.</summary>
    protected void Take(in Mode mode, long end)
    {
        ref var machine = ref machines[mode.Machine];
        machine.Queued -= mode.Duration;
        machine.Family = mode.Family;
        machine.Free = Math.Max(machine.Free, end);
    }
}
