namespace Punctual.Shops;

/// <summary>What a shop can have beyond a job shop with convex costs, releases and deadlines.</summary>
[Flags]
internal enum ShopRules
{
    None = 0,
    Alternatives = 1 << 0,
    Setups = 1 << 1,
    Downtime = 1 << 2,
    Curves = 1 << 3,
    Rejection = 1 << 4,
    Precedence = 1 << 5,
    Breaks = 1 << 6,
    SetupsAvoidDowntime = 1 << 7,
    Resources = 1 << 8,
    Batches = 1 << 9,
    Materials = 1 << 10,
    MaxWaits = 1 << 11,
    Transfers = 1 << 12,

    /// <summary>Those under which machine orders alone do not make a schedule.</summary>
    Floor = Resources | Batches | Materials | MaxWaits | Transfers,

    /// <summary>Those under which a duration or a setup takes a time that depends on when it runs.</summary>
    VaryingLags = Breaks | SetupsAvoidDowntime | Floor,

    /// <summary>Those that a network of constant lags takes, and so the flow timing.</summary>
    Flows = ConstantLags | MaxWaits,

    /// <summary>Those that leave a choice besides the machine orders and the times.</summary>
    Choices = Alternatives | Rejection,

    /// <summary>Those that the models with constant durations take.</summary>
    ConstantLags = Alternatives | Setups | Downtime | Curves | Rejection | Precedence,
    All = ~0,
}

/// <summary>Finds the rules of a shop, and names them. A rule counts only if some operation can meet it.</summary>
internal static class ShopRuleList
{
    private static readonly (ShopRules Rule, string Name, Predicate<Shop> IsIn)[] List =
    [
        (ShopRules.Alternatives, "alternative machines", shop => shop.Steps.Any(step => step.Modes.Length > 1)),
        (ShopRules.Setups, "setups", shop => InUse(shop, machine => !machine.Setups.IsFree)),
        (ShopRules.Downtime, "downtime", shop => InUse(shop, machine => machine.Downtime.Length > 0)),
        (ShopRules.Curves, "costs that are not convex", shop => shop.Steps.Any(step => step.Curve is not null)),
        (ShopRules.Rejection, "jobs that may be rejected", shop => shop.Rejection.Any(cost => cost != Shop.Required)),
        (ShopRules.Precedence, "precedence between jobs", shop => shop.Steps.Any(step => step.Awaits.Length > 0)),
        (ShopRules.Breaks, "breaks", shop => shop.Modes.Any(modes => modes.Any(mode => !mode.Hours.IsAlwaysOpen))),
        (ShopRules.SetupsAvoidDowntime, "setups that keep out of downtime", shop =>
            InUse(shop, machine => machine is { SetupsAvoidDowntime: true, Setups.IsFree: false, Downtime: [_, ..] })
        ),
        (ShopRules.Resources, "resources", shop =>
            shop.Modes.Any(modes => modes.Any(mode => mode.Needs.Length > 0))
            || InUse(shop, machine => machine.SetupNeeds.Length > 0)
        ),
        (ShopRules.Batches, "batch machines", shop => shop.Steps.Any(step => step.Batch is not null)),
        (ShopRules.Materials, "materials", shop => shop.Steps.Any(step => step.Stock?.Uses.Length > 0)),
        (ShopRules.MaxWaits, "maximum waits", shop => shop.Steps.Any(step => step.Handover?.IsTied == true)),
        (ShopRules.Transfers, "transfer lots", shop => shop.Steps.Any(step => step.Handover?.Overlaps == true)),
    ];

    public static ShopRules Measure(Shop shop) =>
        List.Where(entry => entry.IsIn(shop)).Aggregate(ShopRules.None, (rules, entry) => rules | entry.Rule);

    public static string Names(this ShopRules rules) =>
        string.Join(", ", List.Where(entry => rules.HasFlag(entry.Rule)).Select(entry => entry.Name));

    private static bool InUse(Shop shop, Func<MachineRules, bool> has) =>
        shop.Machines.Any(has)
        && shop.Modes.Any(modes => modes.Any(mode => mode.Machine != Shop.None && has(shop.Machines[mode.Machine])));
}
