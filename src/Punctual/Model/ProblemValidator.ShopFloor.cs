using static System.FormattableString;

namespace Punctual;

// The rules for breaks, resources, batches, materials, and the links between operations.
internal sealed partial class ProblemValidator
{
    /// <summary>The limit on a resource's capacity, a need's amount, a size and a batch capacity.</summary>
    public const int MaxAmount = 1_000_000_000;

    /// <summary>The limit on the sum of all amounts of one material. In millionths, it fits 64 bits.</summary>
    public const decimal MaxTurnover = 1_000_000_000_000m;

    private readonly HashSet<string> resources = new(StringComparer.Ordinal);
    private readonly HashSet<string> materials = new(StringComparer.Ordinal);
    private readonly HashSet<string> batchMachines = new(StringComparer.Ordinal);
    private readonly Dictionary<string, decimal> turnover = new(StringComparer.Ordinal);

    private static bool Overlap(CapacityPeriod repeating, CapacityPeriod other)
    {
        if (other.Every is not { } every)
            return Periods.Occurrences(repeating.Start, repeating.End, repeating.Every, other.Start, other.End).Any();

        // Sooner or later, their starts differ by the first difference plus any multiple of the common divisor.
        long divisor = (long)System.Numerics.BigInteger.GreatestCommonDivisor(repeating.Every!.Value, every);
        long offset = (((other.Start - repeating.Start) % divisor) + divisor) % divisor;
        return offset < repeating.End - repeating.Start || divisor - offset < other.End - other.Start;
    }

    private void Check(Resource? resource)
    {
        Id(resource?.Id, resources, "resource");
        Quantity(resource!.Capacity, "capacity");
        Breaks(resource.Breaks);
        RepeatLimit(resource.Periods.Count(period => period.Every is not null), "periods");
        foreach ((int i, CapacityPeriod period) in resource.Periods.Index())
        {
            Repeat(period.Start, period.End, period.Every, ("periods", i));
            Quantity(period.Capacity, "capacity", ("periods", i));
            if (period.End - period.Start > period.Every)
                throw Fault("every", "the period is longer than 'every', so it overlaps itself", ("periods", i));
        }

        Disjoint(resource);
    }

    private void Disjoint(Resource resource)
    {
        IReadOnlyList<CapacityPeriod> periods = resource.Periods;
        int[] order =
        [
            .. Enumerable
                .Range(0, periods.Count)
                .Where(i => periods[i].End > periods[i].Start)
                .OrderBy(i => periods[i].Start),
        ];
        InvalidProblemException Clash(int a, int b) =>
            Fault(
                $"periods[{Math.Max(a, b)}]",
                $"this period of resource '{resource.Id}' overlaps its periods[{Math.Min(a, b)}]"
            );

        foreach ((int first, int next) in order.Zip(order.Skip(1)))
        {
            if (periods[next].Start < periods[first].End)
                throw Clash(first, next);
        }

        foreach (int repeating in order.Where(i => periods[i].Every is not null))
        {
            foreach (int other in order)
            {
                if (other != repeating && Overlap(periods[repeating], periods[other]))
                    throw Clash(repeating, other);
            }
        }
    }

    private void Check(Material? material)
    {
        Id(material?.Id, materials, "material");
        Turnover(material!.Id, material.Stock, "stock", null);
        foreach ((int i, Arrival arrival) in material.Arrivals.Index())
        {
            Time(arrival.Time, "time", ("arrivals", i));
            Turnover(material.Id, arrival.Amount, "amount", ("arrivals", i));
        }
    }

    private void ShopFloor(Machine machine)
    {
        Breaks(machine.Breaks);
        Needs(machine.SetupNeeds, "setupNeeds");
        if (machine.BatchCapacity is not { } capacity)
            return;
        Quantity(capacity, "batchCapacity");
        if (capacity == 0)
            throw Fault("batchCapacity", "batchCapacity must be above 0; leave it out for one operation at a time");
        batchMachines.Add(machine.Id);
    }

    private void ShopFloor(Operation operation, Operation? next)
    {
        Needs(operation.Needs, "needs");
        if (operation.Size != 1)
            Quantity(operation.Size, "size");
        Amounts(operation.Uses, "uses");
        Amounts(operation.Makes, "makes");
        Length(operation.MaxWait ?? 0, "maxWait");
        if (operation.Transfer is { } share && (share <= 0 || share > 1))
            throw Fault("transfer", Invariant($"transfer {share} must be above 0 and at most 1"));
        if (next is null)
            return;

        if (operation.Transfer is not null)
        {
            Transferable(operation, "this operation");
            Transferable(next, "the next operation");
        }
        else if (operation.MaxWait < operation.MinWait)
        {
            throw Fault("maxWait", Invariant($"maxWait {operation.MaxWait} is below minWait {operation.MinWait}"));
        }
    }

    private void Transferable(Operation operation, string which)
    {
        foreach (Alternative way in operation.Alternatives)
        {
            if (way.Duration == 0)
                throw Fault("transfer", $"a transfer needs work on both sides, but {which} may take no time");
            if (batchMachines.Contains(way.Machine))
                throw Fault("transfer", $"a transfer cannot split a batch, and {which} may run on '{way.Machine}'");
        }
    }

    private void Breaks(IReadOnlyList<BreakPeriod> breaks)
    {
        RepeatLimit(breaks.Count(gap => gap.Every is not null), "breaks");
        for (int i = 0; i < breaks.Count; i++)
            Repeat(breaks[i].Start, breaks[i].End, breaks[i].Every, ("breaks", i));
    }

    private void RepeatLimit(int count, string list)
    {
        if (count > MaxTerms)
            throw Fault(list, Invariant($"{count:N0} {list} repeat; the limit is {MaxTerms:N0}"));
    }

    private void Repeat(long start, long end, long? every, (string, int) within)
    {
        Span(start, end, within);
        Time(every, "every", within);
        if (every <= 0)
            throw Fault("every", Invariant($"every {every} must be above 0; leave it out for no repeat"), within);
    }

    private void Needs(IReadOnlyList<Need?> needs, string list)
    {
        for (int i = 0; i < needs.Count; i++)
        {
            Need need = needs[i] ?? throw Fault($"{list}[{i}]", "a need is null");
            if (need.AnyOf.Count == 0)
                throw Fault("anyOf", "'anyOf' is empty", (list, i));
            foreach (string id in need.AnyOf)
                Known(id, resources, "resource", need.AnyOf.Count == 1 ? "resource" : "anyOf", (list, i));
            Quantity(need.Amount, "amount", (list, i));
        }
    }

    private void Amounts(IReadOnlyList<MaterialAmount> lines, string list)
    {
        for (int i = 0; i < lines.Count; i++)
        {
            Known(lines[i].Material, materials, "material", "material", (list, i));
            Turnover(lines[i].Material, lines[i].Amount, "amount", (list, i));
        }
    }

    private void Turnover(string material, decimal amount, string field, (string, int)? within)
    {
        Cost(amount, field, within);
        turnover[material] = turnover.GetValueOrDefault(material) + amount;
        if (turnover[material] > MaxTurnover)
        {
            string reason = Invariant($"the amounts of '{material}' add up to more than the limit of {MaxTurnover:N0}");
            throw Fault(field, reason, within);
        }
    }

    private void Quantity(decimal value, string field, (string, int)? within = null)
    {
        if (value > MaxAmount)
            throw Fault(field, Invariant($"{field} {value} is too large; the limit is {MaxAmount:N0}"), within);
        Cost(value, field, within);
    }
}
