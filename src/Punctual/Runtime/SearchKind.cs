namespace Punctual.Runtime;

/// <summary>
/// The searches that methods are composed of. The <see cref="SearchTable"/> says which shops each suits.
/// </summary>
internal enum SearchKind
{
    EarlierPlan,
    Relaxations,
    Dispatch,
    ActiveSchedules,
    Bidirectional,
    DispatchTuning,
    WindowConstruction,
    DeadlineRepair,
    GraphAnnealing,
    TimetableAnnealing,
    ListEvolution,
    CrewTabu,
    NoWaitBeam,
    Flattening,
    OvenAnnealing,
    SingleMachineAnnealing,
    PathSearch,
    PathSearchWithRules,
    LatenessTails,
    FlexibleTabu,
    Dynasearch,
    ShiftingBottleneck,
    LagrangianHeuristic,
    LagrangianStarts,
    WindowAnnealing,
    SliceAnnealing,
    Sketch,
    MinMaxWindows,
    CapacityPrices,
    PricedStart,
    CostRelevant,
    KindCounts,
    Lns,
    RisingLimit,
    FallingLimit,
    Extension,
}
