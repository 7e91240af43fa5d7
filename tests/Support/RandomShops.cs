using System.Numerics;

namespace Punctual.Tests;

/// <summary>The shop-floor fields that <see cref="RandomShops"/> may use.</summary>
[Flags]
public enum ShopFields
{
    None = 0,
    Breaks = 1 << 0,
    Unpausable = 1 << 1,
    NoMachine = 1 << 2,
    SetupsAvoidDowntime = 1 << 3,
    Needs = 1 << 4,
    AnyOf = 1 << 5,
    SetupNeeds = 1 << 6,
    ResourceBreaks = 1 << 7,
    Periods = 1 << 8,
    Kept = 1 << 9,
    MaxWait = 1 << 10,
    Transfer = 1 << 11,
    OperationAfter = 1 << 12,
    Batches = 1 << 13,
    Uses = 1 << 14,
    Makes = 1 << 15,
    Hours = Breaks | Unpausable | NoMachine | SetupsAvoidDowntime,
    Resources = Needs | AnyOf | SetupNeeds | ResourceBreaks | Periods | Kept,
    Links = MaxWait | Transfer | OperationAfter,
    Materials = Uses | Makes,
    All = Hours | Resources | Links | Batches | Materials,
}

/// <summary>
/// Adds shop-floor fields to the seeded problems of <see cref="RandomExtras"/>, which mix all the others. No field
/// outside the given ones appears. Those of resources show only together with needs or setup needs.
/// </summary>
internal sealed class RandomShops
{
    // With more switches than this, each shop draws about this many, so that most shops still have a schedule.
    private const double FieldsPerShop = 9;

    private static readonly string?[] Families = ["a", "b", null];
    private static readonly int[][] Cycles =
    [
        [6],
        [4, 8],
        [3, 4, 6],
        [5, 10],
        [2, 7],
    ];
    private static readonly decimal[] Shares = [0.2m, 0.34m, 0.5m, 1];

    private readonly Random random;
    private readonly Problem plain;
    private readonly ShopFields fields;
    private readonly int scale;
    private readonly int span;
    private readonly int[] cycles;
    private readonly string[] resources;
    private readonly string[] materials;
    private readonly HashSet<string> ovens;

    private RandomShops(Problem plain, int seed, ShopFields allowed)
    {
        this.plain = plain;
        random = new((seed * 7919) + 17);
        double chance = FieldsPerShop / BitOperations.PopCount((uint)allowed);
        foreach (ShopFields field in Enum.GetValues<ShopFields>().Where(field => BitOperations.IsPow2((int)field)))
            fields |= Chance(chance) ? field & allowed : ShopFields.None;

        scale = (int)Math.Max(1, plain.Jobs.SelectMany(job => job.Operations).Max(step => step.Duration) / 3);
        span = 3 * scale * (1 + plain.Jobs.Count);
        cycles = Array.ConvertAll(Pick(Cycles), cycle => cycle * scale);
        resources = Has(ShopFields.Needs | ShopFields.SetupNeeds) ? Ids("r", Has(ShopFields.AnyOf) ? 3 : 2) : [];
        materials = Has(ShopFields.Materials) ? Ids("s", 2) : [];
        ovens = [.. plain.Machines.Where(_ => Has(ShopFields.Batches, 0.7)).Select(machine => machine.Id)];
    }

    /// <summary>At most five operations: small enough for <see cref="ShopOracle"/>.</summary>
    public static Problem Tiny(int seed, ShopFields fields = ShopFields.All) =>
        new RandomShops(RandomExtras.Tiny(seed), seed, fields).Build();

    /// <inheritdoc cref="RandomExtras.TinyInMinutes"/>
    public static Problem TinyInMinutes(int seed) =>
        new RandomShops(RandomExtras.TinyInMinutes(seed), seed, ShopFields.All).Build();

    /// <summary>At most 28 operations.</summary>
    public static Problem Small(int seed, ShopFields fields = ShopFields.All) =>
        new RandomShops(RandomExtras.Small(seed), seed, fields).Build();

    private Problem Build() =>
        new(
            [.. plain.Machines.Select(Machine)],
            [.. resources.Select(Resource)],
            [.. materials.Select(Material)],
            [.. plain.Jobs.Select(Job)],
            plain.Objective
        );

    private bool Chance(double chance) => random.NextDouble() < chance;

    private bool Has(ShopFields any, double chance = 1) => (fields & any) != 0 && Chance(chance);

    private T Pick<T>(T[] items) => items[random.Next(items.Length)];

    private string[] Ids(string prefix, int most) =>
        [.. Enumerable.Range(0, random.Next(most - 1, most + 1)).Select(k => $"{prefix}{k}")];

    private T[] Several<T>(int most, Func<T> make) =>
        [.. Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => make())];

    private BreakPeriod Break()
    {
        if (Chance(0.25))
        {
            int once = random.Next(-1, span);
            return new(once, once + random.Next(4 * scale));
        }

        int every = Pick(cycles);
        int start = Chance(0.8) ? random.Next(every) : random.Next(-every, span);
        return new(start, start + random.Next(1, (every / 2) + 1), every);
    }

    private Need Need()
    {
        string[] ids = Has(ShopFields.AnyOf, 0.5)
            ? [.. resources.OrderBy(_ => random.Next()).Take(2)]
            : [Pick(resources)];
        return new(ids) { Amount = Chance(0.85) ? 1 : 2 * random.Next(2) };
    }

    private Need[] Needs(ShopFields field, double chance) =>
        Has(field, chance) ? Several(Chance(0.25) ? 2 : 1, Need) : [];

    private Machine Machine(Machine machine)
    {
        bool avoidsDowntime = Has(ShopFields.SetupsAvoidDowntime, 0.8);
        Need[] setupNeeds = Needs(ShopFields.SetupNeeds, 0.8);
        bool wantsSetups = machine.Setups.Count == 0 && (avoidsDowntime || setupNeeds.Length > 0);
        int stop = random.Next(span / 2);
        return new(machine)
        {
            Breaks = Has(ShopFields.Breaks, 0.8) ? Several(2, Break) : [],
            Setups = wantsSetups ? Setups() : machine.Setups,
            Downtime = avoidsDowntime ? [.. machine.Downtime, new(stop, stop + scale)] : machine.Downtime,
            SetupsAvoidDowntime = avoidsDowntime,
            SetupNeeds = setupNeeds,
            BatchCapacity = ovens.Contains(machine.Id) ? random.Next(4, 8) / 2m : null,
        };
    }

    private Setup[] Setups() =>
        [
            .. Families.SelectMany(from =>
                Families.Where(to => to != from).Select(to => new Setup(from, to) { Time = random.Next(3 * scale) })
            ),
        ];

    private Resource Resource(string id) =>
        new(id, Chance(0.6) ? 1 : random.Next(2, 4))
        {
            Breaks = Has(ShopFields.ResourceBreaks, 0.6) ? [Break()] : [],
            Periods = Has(ShopFields.Periods, 0.7) ? Periods() : [],
            IsKept = Has(ShopFields.Kept, 0.5),
        };

    // One that comes once, then two that repeat in turn.
    private CapacityPeriod[] Periods()
    {
        int every = Pick(cycles);
        int first = random.Next(span / 2);
        int second = first + random.Next(1, every);
        CapacityPeriod[] periods =
        [
            new(random.Next(first + 1), first, random.Next(4)),
            new(first, second, random.Next(4), every),
            new(second, random.Next(second, first + every + 1), random.Next(1, 4), every),
        ];
        return [.. periods.Where(_ => Chance(0.6))];
    }

    private Material Material(string id) =>
        new(id)
        {
            Stock = random.Next(5) / 2m,
            Arrivals = Chance(0.85) ? Several(2, () => new Arrival(random.Next(span), Delivery())) : [],
        };

    private decimal Delivery() => random.Next(1, 2 + (plain.OperationCount / 2));

    private MaterialAmount[] Amounts(ShopFields field, double chance) =>
        Has(field, chance)
            ? Several(Chance(0.2) ? 2 : 1, () => new MaterialAmount(Pick(materials), random.Next(1, 5) / 2m))
            : [];

    private Job Job(Job job, int number)
    {
        Operation[] route = [.. job.Operations.Select(step => Step(step, number))];
        for (int i = 0; i + 1 < route.Length; i++)
        {
            if (Has(ShopFields.Transfer, 0.8) && CanOverlap(route[i]) && CanOverlap(route[i + 1]))
                route[i] = route[i] with { Transfer = Pick(Shares) };
            if (Has(ShopFields.MaxWait, 0.7))
                route[i] = route[i] with { MaxWait = route[i].MinWait + random.Next(3 * scale) };
        }

        return job.WithOperations(route);
    }

    private bool CanOverlap(Operation step) =>
        step.Alternatives.All(way => way.Duration > 0 && !ovens.Contains(way.Machine));

    // Jobs wait only for later ones, as in RandomExtras, so there is no cycle.
    private Operation Step(Operation step, int job)
    {
        Operation routed = step.WithAlternatives([.. step.Alternatives.Select(Way)]);
        bool mayBatch = routed.Alternatives.Any(way => ovens.Contains(way.Machine));
        bool waits = job + 1 < plain.Jobs.Count && Has(ShopFields.OperationAfter, 0.3);
        return routed with
        {
            IsPausable = !Has(ShopFields.Unpausable, 0.3),
            Needs = Needs(ShopFields.Needs, 0.6),
            After = waits ? [plain.Jobs[random.Next(job + 1, plain.Jobs.Count)].Id] : [],
            Family = mayBatch && Chance(0.6) ? Families[0] : step.Family,
            Size = mayBatch ? random.Next(1, 5) / 2m : 1,
            Uses = Amounts(ShopFields.Uses, 0.45),
            Makes = Amounts(ShopFields.Makes, 0.35),
        };
    }

    private Alternative Way(Alternative way) =>
        way with
        {
            Machine = Has(ShopFields.NoMachine, 0.3) ? Punctual.Machine.None : way.Machine,
            Needs = Needs(ShopFields.Needs, 0.15),
        };
}
