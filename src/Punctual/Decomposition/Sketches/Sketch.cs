using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// A shop without the rules that the strongest searches cannot take. Where those rules seldom bind, a good schedule of
/// it needs little repair. Ovens take one piece, lots do not overlap, and breaks may become downtime.
/// </summary>
internal sealed class Sketch
{
    private readonly Shop whole;
    private readonly bool keepsHours;
    private readonly bool softensDeadlines;
    private readonly long[] inStock;

    // By operation: its number in the sketch, where a wait in a handover is a step of its own.
    private readonly int[] numbers;

    /// <param name="shop">The shop.</param>
    /// <param name="around">Times of it, which show how far its hours matter.</param>
    /// <param name="needs">Times in whose order materials are allotted. Without them, all is in stock.</param>
    public Sketch(Shop shop, Draft around, Draft? needs)
    {
        whole = shop;
        keepsHours = !shop.HasEarliness && SearchKind.LatenessTails.Supports(shop);
        softensDeadlines = shop.HasDeadlines && shop.Count > Tuning.Windows.FewestOperations;
        inStock = needs is null ? new long[shop.Count] : InStock(needs);
        ShopRules narrowed = ShopRules.Batches | ShopRules.Transfers | (keepsHours ? 0 : ShopRules.Breaks);
        IsRelaxation = needs is null && !softensDeadlines && !shop.Has(narrowed);
        numbers = new int[shop.Count];
        for (int v = 1; v < shop.Count; v++)
            numbers[v] = numbers[v - 1] + (Wait(v - 1) > 0 ? 2 : 1);
        long reach = Math.Min(shop.Horizon, 2 * Math.Max(around.Ends.Max(), shop.EarliestEnd.Max()));
        Shop = new(
            [.. shop.Jobs.Select(job => new Route([.. shop.Route(job).SelectMany(Steps)], shop.Rejection[job]))],
            [.. shop.Machines.Select(machine => Simplify(machine, reach))],
            [
                .. shop.MaxTerms.Select(term =>
                    term with
                    {
                        Operations = Array.ConvertAll(term.Operations, v => numbers[v]),
                    }
                ),
            ],
            shop.Horizon
        );
    }

    public Shop Shop { get; }

    /// <summary>Whether its bounds hold for the whole shop.</summary>
    public bool IsRelaxation { get; }

    /// <summary>The times that a schedule of the sketch gives the whole shop's operations.</summary>
    public Draft Wishes(Solution solution) =>
        new(
            [.. whole.Operations.Select(v => Math.Min(solution.Ends[numbers[v]], whole.LatestEnd[v]))],
            Array.ConvertAll(numbers, number => solution.Modes[number])
        );

    // The longest paths take no maximum wait.
    private Handover? Tie(int v) =>
        !keepsHours && whole.Steps[v].Handover is { IsTied: true, Overlaps: false } handover ? handover : null;

    private long Wait(int v) =>
        Tie(v) is null && whole.Steps[v].Handover is { Overlaps: false } handover ? handover.MinWait : 0;

    private Step[] Steps(int v)
    {
        Step step = whole.Steps[v];
        var simple = new Step(
            Array.ConvertAll(step.Modes, Simplify),
            Math.Max(step.Release, inStock[v]),
            step.Deadline,
            step.Cost
        )
        {
            Curve = step.Curve,
            Awaits = step.Awaits,
            Handover = Tie(v),
        };
        if (softensDeadlines && step.Deadline < whole.Horizon && !whole.IsPinned(v))
            simple = simple with { Deadline = Shop.NoDeadline, Cost = whole.Soft.Costs[v], Curve = null };
        return Wait(v) > 0 ? [simple, Step.Wait(Wait(v))] : [simple];
    }

    private Mode Simplify(Mode mode) => mode with { Needs = [], Hours = keepsHours ? mode.Hours : Calendar.Always };

    // Breaks become downtime.
    private MachineRules Simplify(MachineRules machine, long reach)
    {
        if (keepsHours)
            return machine with { SetupNeeds = [], BatchCapacity = null };
        List<Period> stops = [.. machine.Downtime];
        for (long time = 0; time < reach && !machine.Hours.IsAlwaysOpen; time = machine.Hours.ShiftAt(time).End)
        {
            long opens = Math.Min(reach, machine.Hours.Earliest(time, 1).Start);
            if (opens > time)
                stops.Add(new(time, opens));
            if ((time = opens) == reach)
                break;
        }

        return new(machine.Setups, MachineCompiler.Merge(stops));
    }

    // By operation: when its share has arrived, if stock goes by the order of the starts. What is made comes in time.
    private long[] InStock(Draft around)
    {
        long[] times = new long[whole.Count];
        long[] missing = new long[whole.Arrivals.Length];
        int[] arrived = new int[whole.Arrivals.Length];
        IEnumerable<int> movers = whole.Operations.Where(v =>
            whole.Steps[v].Stock is not null && around.Modes[v] != Shop.Rejected
        );
        foreach (Lot lot in movers.SelectMany(v => whole.Steps[v].Stock!.Makes))
            missing[lot.Material] -= lot.Amount;
        foreach (int v in movers.OrderBy(v => around.Start(whole, v)))
        {
            foreach ((int material, long amount) in whole.Steps[v].Stock!.Uses)
            {
                Level[] arrivals = whole.Arrivals[material];
                missing[material] += amount;
                while (missing[material] > 0 && arrived[material] < arrivals.Length)
                    missing[material] -= arrivals[arrived[material]++].Amount;
                times[v] = Math.Max(times[v], arrived[material] == 0 ? 0 : arrivals[arrived[material] - 1].From);
            }
        }

        return times;
    }
}
