using Punctual.Shops;

namespace Punctual.Runtime;

/// <summary>Measures one property of a shop. Returns null if the shop has it, and otherwise says why not.</summary>
internal delegate string? Property(Shop shop);

/// <summary>The columns of the <see cref="SearchTable"/>.</summary>
internal static class ShopProperties
{
    public static Property Plain => Only(ShopRules.None);

    public static Property Only(ShopRules rules) =>
        shop => shop.Has(~rules) ? $"it has {(shop.Rules & ~rules).Names()}" : null;

    public static Property AtMost(int operations) => shop => Limit(shop.Count, operations, "operations");

    public static Property MoreThan(Func<Shop, int> operations) =>
        shop => shop.Count > operations(shop) ? null : "it is too small";

    public static string? FloorRules(Shop shop) =>
        shop.Has(ShopRules.Floor) ? null : "machine orders are all that it needs";

    /// <summary>A window of time is a shop of its own.</summary>
    public static string? ApartInTime(Shop shop) => shop.Has(~ShopRules.Flows) ? Only(~ShopRules.Floor)(shop) : null;

    public static string? TiedInTime(Shop shop) =>
        ApartInTime(shop) is null ? "its windows of time are shops of their own" : null;

    public static string? FewUnits(Shop shop) =>
        shop.Demands.Any(need => need.Amount == 0)
            ? "it has a need that takes no unit"
            : Limit(shop.MostUnits, Tuning.Passes.MostUnits, "units of resources in one operation")
                ?? Limit(shop.UsableUnits.Sum(), Tuning.Passes.MostLanes, "units of resources");

    public static string? EveryJobCounts(Shop shop) =>
        shop.MaxTerms[0].Operations.Length == shop.JobCount ? null : "some jobs have no due date";

    public static string? FreeModes(Shop shop) =>
        shop.Modes.Any(modes => modes.Any(mode => mode.Cost != 0)) ? "its alternatives have prices" : null;

    /// <summary>Resources that one may choose do not show in a mode's hours.</summary>
    public static string? SteadyCapacities(Shop shop) =>
        shop.Resources.All(resource =>
            resource.Hours.IsAlwaysOpen && resource.Capacity is [var only] && only.Amount == resource.Units
        )
            ? null
            : "its resources come and go";

    public static string? SmallCapacities(Shop shop) =>
        Limit(shop.UsableUnits.Max(), short.MaxValue, "units of one resource");

    public static string? SingleUnits(Shop shop) => Limit(shop.UsableUnits.Append(0).Max(), 1, "units of one resource");

    public static string? FewSingleUnits(Shop shop) =>
        SingleUnits(shop) ?? Limit(shop.MachineCount + shop.Resources.Length, 64, "machines and resources");

    public static string? OneWay(Shop shop) => Limit(MostWays(shop), 1, "ways to run one operation");

    public static string? FewWays(Shop shop) =>
        Limit(MostWays(shop), Tuning.Projects.MostWays, "ways to run one operation");

    public static string? RigidJobs(Shop shop) =>
        shop.Operations.All(v =>
            shop.JobNext[v] == Shop.None || shop.Steps[v].Handover is { } wait && wait.MinWait == wait.MaxWait
        )
            ? Limit(shop.JobCount, Tuning.Beam.MostJobs, "jobs")
            : "some of its steps may wait";

    public static string? Earliness(Shop shop) => shop.HasEarliness ? null : "it has no costs for earliness";

    public static string? NoEarliness(Shop shop) =>
        shop.HasEarliness ? "it has costs for earliness, and the method starts everything as soon as it can" : null;

    public static string? NoFeesForEarliness(Shop shop) =>
        shop.Soft.Costs.Any(cost => cost.HasEarliness) ? "it has costs for earliness" : null;

    /// <summary>Most work runs alone on a machine.</summary>
    public static string? MachineWork(Shop shop) =>
        2 * shop.Modes.Count(modes => modes[0].Machine != Shop.None && !shop.IsOven(modes[0].Machine)) > shop.JobCount
            ? null
            : "little of its work holds a machine alone";

    public static string? FewBreaks(Shop shop) =>
        shop.Modes.Average(modes => modes[0].Hours.OpenShare) < Tuning.Sketches.LeastOpenShare
            ? "it is often closed"
            : null;

    public static string? NoDeadlines(Shop shop) => shop.HasDeadlines ? "it has deadlines" : null;

    public static string? MinMax(Shop shop) =>
        shop.IsMinMax ? null : "its cost is not the makespan alone, or the maximum lateness alone";

    public static string? Sum(Shop shop) => shop.IsMinMax ? "its cost is not a sum" : null;

    public static string? PricedEnds(Shop shop) => shop.Cost.All(cost => cost.IsFlat) ? "no end has a price" : null;

    public static string? SharedCapacity(Shop shop) =>
        shop.Movable.Length > 0
        || shop.Has(ShopRules.Resources)
        || (shop.Has(ShopRules.Alternatives) && shop.MachineCount > 0)
            ? null
            : "no machine or resource is shared";

    public static string? NoSharedMachine(Shop shop) => shop.Movable.Length == 0 ? null : "its tasks share machines";

    public static string? OneOven(Shop shop) =>
        shop.Count == shop.JobCount
        && shop.Operations.All(v => shop.Machine[v] == shop.Machine[0] && shop.Steps[v].Batch is not null)
        && shop.Steps.DistinctBy(step => Math.Max(0, step.Release)).Count() == 1
            ? null
            : "it is not one oven with all its jobs there at the start";

    public static string? OnlyMakespan(Shop shop) =>
        shop.MaxTerms.All(maxTerm => maxTerm.IsMakespan)
            ? null
            : "it has a weight on the maximum lateness, or on a makespan that includes waits";

    public static string? OneMachine(Shop shop) =>
        shop.Count > 0
        && shop.Count == shop.JobCount
        && shop.Machine.All(machine => machine != Shop.None && machine == shop.Machine[0])
        && !shop.Has(~(ShopRules.Setups | ShopRules.Downtime | ShopRules.Curves | ShopRules.Rejection))
            ? null
            : "the method takes one machine, on which every job is one operation that takes time, "
                + "with no alternative or precedence";

    public static string? SeveralMachines(Shop shop) => OneMachine(shop) is null ? "it is one machine" : null;

    /// <summary>Setups and modes cost nothing, and every choice is between machines.</summary>
    public static string? FreeChoices(Shop shop) =>
        shop.Setups.Any(table => table.HasCosts)
        || shop.Modes.Any(modes => modes.Length > 1 && modes.Any(mode => mode.Cost != 0 || mode.Machine == Shop.None))
            ? "its setups or alternatives have prices"
            : null;

    public static string? ShortSpan(Shop shop) =>
        shop.Horizon - shop.FirstStart > Tuning.Clauses.LongestSpan
            ? $"its times span more than {Tuning.Clauses.LongestSpan:N0} ticks"
            : null;

    public static string? FewPairs(Shop shop) =>
        Limit(shop.PairCount, Tuning.Clauses.MostPairs, "pairs of operations that share a machine");

    public static string? ShortMachineOrders(Shop shop) =>
        Limit(shop.OnMachine.Max(order => order.Length), Tuning.Bottleneck.LongestOrder, "operations on one machine");

    public static string? FewHinges(Shop shop) =>
        shop.Hinges(shop.Soft.Costs).Skip(Tuning.Tabu.MostHinges).Any() ? "it has too many due dates" : null;

    public static string? FewKinds(Shop shop) =>
        shop.AsSingleMachine.Kinds.Aggregate(1.0, (states, kind) => states * (kind.Length + 1))
        > Tuning.SingleMachine.MostStates
            ? "it has too many kinds of job"
            : null;

    /// <summary>Each choice of Giffler and Thompson's algorithm looks at every machine and one queue.</summary>
    public static string? QuickActiveSchedules(Shop shop) =>
        Limit(
            (long)shop.Count * (shop.MachineCount + (shop.Count / Math.Max(1, shop.MachineCount))),
            Tuning.Dispatch.MostLooks,
            "looks to a schedule"
        );

    /// <summary>
    /// The Lagrangian heuristic keeps a band of prices for each machine, and for each step and mode of a job.
    /// </summary>
    public static string? SmallBands(Shop shop)
    {
        long longestRoute = shop.Jobs.Max(job => shop.JobStart[job + 1] - shop.JobStart[job]);
        long bands = Math.Max(shop.MachineCount, longestRoute * shop.Modes.Max(modes => modes.Length));
        return Limit(bands, Tuning.Lagrangian.MostBands, "bands of prices");
    }

    private static long MostWays(Shop shop) => shop.Modes.Max(modes => modes.Sum(Crews));

    private static long Crews(Mode mode) =>
        mode.Needs.Aggregate(1L, (crews, need) => Math.Min(int.MaxValue, crews * need.Resources.Length));

    private static string? Limit(long count, long most, string what) =>
        count > most ? $"it has {count:N0} {what}, and the limit is {most:N0}" : null;
}
