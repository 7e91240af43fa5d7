using Punctual.Collections;

namespace Punctual.Shops;

/// <summary>
/// Ends that may overlap and break any rule, with each operation's mode. Their order stands for the machine orders.
/// Drafts are how rough schedules pass from dispatch rules and crossovers to the searches.
/// </summary>
internal sealed record Draft(long[] Ends, int[] Modes)
{
    /// <summary>If given, this stands for the machine orders instead.</summary>
    public int[]? Sequence { get; init; }

    /// <summary>Is there for times that keep the rules of <see cref="ShopRules.Floor"/>.</summary>
    public Staffing? Staffing { get; init; }

    /// <summary>The machine orders of a sequence, in a plain shop.</summary>
    public static Draft Of(Shop shop, int[] sequence) => new([], shop.FirstModes) { Sequence = sequence };

    /// <summary>The operations by their ends, as far as routes and precedence allow.</summary>
    public int[] Order(Shop shop) => Sequence ?? Shops.Sequence.Following(shop, Ends);

    public Draft Copy() => new([.. Ends], [.. Modes]) { Staffing = Staffing?.Copy() };

    public long Start(Shop shop, int v) => Staffing?.Starts[v] ?? shop.ModeOf(v, Modes).StartOf(Ends[v]);

    /// <summary>For times that keep every rule.</summary>
    public Solution Priced(Shop shop) => new(shop.Price(Ends, Modes), Ends, Modes) { Staffing = Staffing };

    public double Overrun(Shop shop) => shop.Overrun(Ends, Modes);

    /// <summary>
    /// The same orders with everything as early as it can be, though not in a stretch before the one of its drafted
    /// end. That keeps every rule but deadlines. A job that may be rejected is, if it would miss one.
    /// </summary>
    public Draft Realise(Shop shop)
    {
        int[] sequence = Order(shop);
        if (shop.IsPlain)
            return new(Shops.Sequence.EarliestEnds(shop, sequence), shop.FirstModes);
        int[] modes = [.. Modes];
        bool keepsStretches = !shop.Has(ShopRules.VaryingLags);
        long LeastEnd(int v, Availability availability) =>
            keepsStretches
            && !availability.IsWhole
            && availability.UpTo(Math.Min(Ends[v], shop.LatestEnd[v])) is { IsEmpty: false } drafted
                ? drafted.Low
                : 0;
        while (true)
        {
            foreach ((int before, int after) in shop.Links.Pairs)
            {
                if (modes[before] == Shop.Rejected)
                    Reject(shop, modes, shop.Job[after]);
            }

            long[] ends = Pass(shop, sequence, modes, LeastEnd, out bool dropped);
            if (!dropped)
                return new(ends, modes);
        }
    }

    /// <summary>For times that keep every rule: each operation goes as early as it can at no cost.</summary>
    public Draft Advanced(Shop shop)
    {
        long LeastEnd(int v, Availability availability) =>
            availability.PartFrom(Ends[v]) is var part
                ? part.Cost.EarliestWithin(part.Cost.At(Ends[v]), Ends[v], part.Low)
                : 0;
        return new(Pass(shop, Order(shop), Modes, LeastEnd, out _), Modes);
    }

    /// <summary>Each machine's operations in order of their ends.</summary>
    public int[][] MachineOrders(Shop shop)
    {
        var onMachines = new List<(int, int)>(shop.Count);
        for (int v = 0; v < shop.Count; v++)
        {
            if (Modes[v] != Shop.Rejected && shop.ModeOf(v, Modes).Machine is var machine and not Shop.None)
                onMachines.Add((machine, v));
        }

        var groups = new Groups(shop.MachineCount, onMachines);
        int[][] orders = [.. shop.Machines.Select((_, machine) => groups[machine].ToArray())];
        foreach (int[] order in orders)
            Array.Sort(Array.ConvertAll(order, v => Ends[v]), order);
        return orders;
    }

    /// <summary>
    /// Each operation on a machine, with the one before it there, if any, and the setup between them. One operation
    /// stands for a batch.
    /// </summary>
    public IEnumerable<(int Before, int After, Changeover Changeover)> Changeovers(Shop shop)
    {
        foreach ((SetupTable table, int[] order) in shop.Setups.Zip(MachineOrders(shop)))
        {
            int before = Shop.None;
            int family = table.Initial;
            foreach (int v in order)
            {
                if (before != Shop.None && Ends[before] == Ends[v])
                    continue;
                yield return (before, v, table[family, shop.ModeOf(v, Modes).Family]);
                before = v;
                family = shop.ModeOf(v, Modes).Family;
            }
        }
    }

    private static void Reject(Shop shop, int[] modes, int job) =>
        modes.AsSpan(shop.JobStart[job]..shop.JobStart[job + 1]).Fill(Shop.Rejected);

    // A job that is dropped on the way may have left its first operations on the machines, so the pass must be made
    // again.
    private static long[] Pass(
        Shop shop,
        int[] sequence,
        int[] modes,
        Func<int, Availability, long> leastEnd,
        out bool dropped
    )
    {
        long[] ends = new long[shop.Count];
        long[] free = new long[shop.MachineCount];
        int[] family = Array.ConvertAll(shop.Setups, table => table.Initial);
        dropped = false;
        foreach (int v in sequence.Where(v => modes[v] != Shop.Rejected))
        {
            Mode mode = shop.ModeOf(v, modes);
            int machine = mode.Machine;
            long ready = Shops.Sequence.Latest(shop, ends, v, Math.Max(0, shop.Steps[v].Release));
            if (machine != Shop.None)
            {
                ready = Math.Max(
                    ready,
                    shop.Machines[machine]
                        .SetupEnd(free[machine], shop.Setups[machine][family[machine], mode.Family].Time)
                );
            }

            var availability = new Availability(shop, v, mode);
            ends[v] = availability.Earliest(ready, leastEnd(v, availability)).End;
            if (ends[v] > Math.Min(shop.Steps[v].Deadline, shop.Horizon) && !shop.IsRequired(shop.Job[v]))
            {
                Reject(shop, modes, shop.Job[v]);
                dropped = true;
            }
            else if (machine != Shop.None)
            {
                free[machine] = ends[v];
                family[machine] = mode.Family;
            }
        }

        return ends;
    }
}
