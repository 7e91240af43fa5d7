using Punctual.Shops;
using static Punctual.Runtime.ShopProperties;

namespace Punctual.Runtime;

/// <summary>Which search suits which measured property of a shop. Nothing else decides that.</summary>
internal static class SearchTable
{
    private static readonly Property[] LongestPaths = [Plain, NoEarliness, NoDeadlines];
    private static readonly Property[] ClauseLearning =
    [
        Only(ShopRules.Precedence | ShopRules.MaxWaits),
        ShortSpan,
        FewPairs,
    ];
    private static readonly Property[] Lagrangian = [Only(ShopRules.Flows), PricedEnds, SmallBands];
    private static readonly Property[] FlexiblePaths =
    [
        MinMax,
        Only(ShopRules.ConstantLags & ~ShopRules.Curves & ~ShopRules.Rejection),
        FreeChoices,
    ];

    private static readonly Property[] Projects =
    [
        FloorRules,
        MinMax,
        NoDeadlines,
        EveryJobCounts,
        FreeModes,
        SteadyCapacities,
    ];
    private const ShopRules ProjectRules = ShopRules.Resources | ShopRules.Precedence | ShopRules.Alternatives;

    private static readonly Dictionary<SearchKind, (string Name, Property[] Needs)> Rows = new()
    {
        [SearchKind.EarlierPlan] = ("earlier plan", []),
        [SearchKind.Relaxations] = ("each job and machine alone", []),
        [SearchKind.Dispatch] = ("dispatch rules", []),
        [SearchKind.ActiveSchedules] = ("active schedules", [Plain, QuickActiveSchedules]),
        [SearchKind.Bidirectional] = (
            "bidirectional list scheduling",
            [Plain, AtMost(Tuning.Dispatch.MostForBidirectional)]
        ),
        [SearchKind.DispatchTuning] = ("fitted dispatch rule", []),
        [SearchKind.WindowConstruction] = ("time windows", [Plain, MinMax]),
        [SearchKind.DeadlineRepair] = ("deadline repair", []),
        [SearchKind.GraphAnnealing] = ("annealing on the graph", [FewUnits]),
        [SearchKind.TimetableAnnealing] = ("annealing on a timetable", [FloorRules]),
        [SearchKind.ListEvolution] = (
            "evolution of activity lists",
            [Only(ProjectRules), .. Projects, OneWay, SmallCapacities]
        ),
        [SearchKind.CrewTabu] = ("tabu search with people", [Only(ProjectRules), .. Projects, FewWays, FewSingleUnits]),
        [SearchKind.NoWaitBeam] = (
            "beam search on rigid jobs",
            [Only(ShopRules.MaxWaits | ShopRules.Resources), .. Projects, OneWay, SingleUnits, RigidJobs]
        ),
        [SearchKind.Flattening] = (
            "iterative flattening",
            [
                Only(ShopRules.Resources | ShopRules.Precedence),
                FloorRules,
                Earliness,
                NoSharedMachine,
                SteadyCapacities,
                OneWay,
                AtMost(Tuning.Flattening.MostTasks),
            ]
        ),
        [SearchKind.OvenAnnealing] = (
            "annealing on one oven",
            [Only(ShopRules.Batches), FloorRules, MinMax, NoDeadlines, EveryJobCounts, OneOven]
        ),
        [SearchKind.SingleMachineAnnealing] = ("annealing on one machine", [OneMachine, OnlyMakespan]),
        [SearchKind.PathSearch] = ("tabu search on longest paths", LongestPaths),
        [SearchKind.PathSearchWithRules] = (
            "tabu search on longest paths, with rules",
            [Only(~ShopRules.Floor), NoEarliness, NoFeesForEarliness, FewHinges]
        ),
        [SearchKind.LatenessTails] = ("tails for a sum", [FewHinges]),
        [SearchKind.FlexibleTabu] = ("tabu search with alternatives", FlexiblePaths),
        [SearchKind.Dynasearch] = (
            "dynasearch",
            [OneMachine, OnlyMakespan, AtMost(Tuning.SingleMachine.MostForDynasearch)]
        ),
        [SearchKind.ShiftingBottleneck] = ("shifting bottleneck", [.. LongestPaths, MinMax, ShortMachineOrders]),
        [SearchKind.LagrangianHeuristic] = ("Lagrangian heuristic", Lagrangian),
        [SearchKind.LagrangianStarts] = (
            "Lagrangian starts",
            [.. Lagrangian, Earliness, SeveralMachines, MoreThan(_ => Tuning.Lagrangian.FewestOperations)]
        ),
        [SearchKind.WindowAnnealing] = ("annealing in windows", [ApartInTime, Sum, MoreThan(FewestForWindows)]),
        [SearchKind.SliceAnnealing] = (
            "annealing in slices of time",
            [TiedInTime, FewUnits, Sum, MoreThan(shop => 2 * Tuning.Windows.Size(shop))]
        ),
        [SearchKind.Sketch] = ("the shop without its rare rules", [HiddenStructure, MachineWork, FewBreaks]),
        [SearchKind.MinMaxWindows] = (
            "tabu search in windows",
            [.. FlexiblePaths, MoreThan(shop => Tuning.MaxWindows.Fewest * Tuning.MaxWindows.Size(shop))]
        ),
        [SearchKind.CapacityPrices] = ("Lagrangian bound", [PricedEnds, SharedCapacity, SmallBands]),
        [SearchKind.PricedStart] = (
            "start from prices on capacity",
            [TiedInTime, PricedEnds, SharedCapacity, SmallBands, MoreThan(_ => Tuning.PricedStart.FewestOperations)]
        ),
        [SearchKind.CostRelevant] = ("cost-relevant subproblem", [.. ClauseLearning, Sum]),
        [SearchKind.KindCounts] = ("dynamic programme", [OneMachine, OnlyMakespan, FewKinds]),
        [SearchKind.Lns] = ("large neighbourhoods", ClauseLearning),
        [SearchKind.RisingLimit] = ("exact search, rising limit", ClauseLearning),
        [SearchKind.FallingLimit] = ("exact search, falling limit", ClauseLearning),
        [SearchKind.Extension] = ("CP-SAT", []),
    };

    // The specialists come first. The last two take any shop between them.
    private static readonly SearchKind[] LocalSearches =
    [
        SearchKind.SingleMachineAnnealing,
        SearchKind.PathSearch,
        SearchKind.FlexibleTabu,
        SearchKind.NoWaitBeam,
        SearchKind.CrewTabu,
        SearchKind.ListEvolution,
        SearchKind.Flattening,
        SearchKind.OvenAnnealing,
        SearchKind.PathSearchWithRules,
        SearchKind.GraphAnnealing,
        SearchKind.TimetableAnnealing,
    ];

    public static string Name(this SearchKind kind) => Rows[kind].Name;

    /// <summary>Why the search cannot take the shop, or null.</summary>
    public static string? UnsupportedReason(this SearchKind kind, Shop shop) =>
        Rows[kind].Needs.Select(property => property(shop)).FirstOrDefault(reason => reason is not null);

    public static bool Supports(this SearchKind kind, Shop shop) => kind.UnsupportedReason(shop) is null;

    public static SearchKind LocalSearchFor(Shop shop) => Array.Find(LocalSearches, kind => kind.Supports(shop));

    // Whether a stronger search could run if it were not for some rules, or for deadlines.
    private static string? HiddenStructure(Shop shop) =>
        LocalSearchFor(shop) is SearchKind.GraphAnnealing or SearchKind.TimetableAnnealing or SearchKind.ListEvolution
        && (
            shop.Has(~ShopRules.Flows)
            || (shop.Has(ShopRules.MaxWaits) && !shop.HasEarliness)
            || (shop.HasDeadlines && SearchKind.WindowAnnealing.Supports(shop))
        )
            ? null
            : "the strongest searches take it as it is";

    private static int FewestForWindows(Shop shop) =>
        OneMachine(shop) is null ? Tuning.Windows.Few * Tuning.Windows.Size(shop) : Tuning.Windows.FewestOperations;
}
