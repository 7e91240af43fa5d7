namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Shifting bottleneck and shuffle.</summary>
    public static class Bottleneck
    {
        /// <summary>One machine's problem with delays takes quadratic memory.</summary>
        public const int LongestOrder = 1000;

        /// <summary>Carlier's search mostly ends in a few nodes. This stops the rare one that does not.</summary>
        public const long MostNodes = 2000;

        /// <summary>More machines are freed after a search that ends.</summary>
        public const double ShuffleGrowth = 1.03;

        /// <summary>Twice as many fewer after one that does not, so that two in three end.</summary>
        public const double ShuffleShrinkage = 1.06;

        /// <summary>A schedule of the same cost is worth only a brief look.</summary>
        public const long DriftConflicts = 100;
    }

    /// <summary>The Lagrangian heuristic.</summary>
    public static class Lagrangian
    {
        /// <summary>In a smaller shop, annealing from any start finds as much.</summary>
        public const int FewestOperations = 100;

        /// <summary>By then little is overbooked.</summary>
        public const int Rounds = 600;

        /// <summary>Each halves the slots. Coarse ones let jobs move far, and fine ones fit them.</summary>
        public const int Stages = 3;

        /// <summary>Where machines are idle for long, the slots must be wider.</summary>
        public const int MostCellsPerOperation = 40;

        /// <summary>The bands of prices must fit in memory.</summary>
        public const long MostBands = 50_000;

        /// <summary>In units of what each tick of work costs above the bound. Less leaves slots overbooked.</summary>
        public const double Penalty = 10;

        /// <summary>A link that overlaps by a mean duration is priced at this share of the machines' penalty.</summary>
        public const double LinkPenalty = 0.1;

        /// <summary>The first step of a link's multiplier, as a share of its penalty.</summary>
        public const double LinkStep = 0.5;

        /// <summary>The multipliers' step falls from the penalty to this share of it, so that they settle.</summary>
        public const double LastStep = 0.05;

        /// <summary>
        /// The aims are the ends of the last rounds, each with this weight, as single rounds oscillate.
        /// </summary>
        public const double Recency = 0.1;

        /// <summary>A pool is filled from such starts only if the budget holds this many.</summary>
        public const double RunsForPool = 50;

        /// <summary>Of the usual penalty. Small shops do better with less.</summary>
        public const double MostPenaltyInPool = 0.5;

        /// <summary>The least penalty over the most. Random ones give different starts.</summary>
        public const double PenaltyRange = 0.15;

        /// <summary>The first slots in a small shop, in mean durations. Jobs need not move far there.</summary>
        public const double WidthInPool = 0.5;

        /// <summary>Fitting the rule to such a start gets a tenth of its work.</summary>
        public const long RunsPerFitting = 10;

        /// <summary>Of the budget, in a large shop.</summary>
        public const double Share = 0.3;

        /// <summary>
        /// To fit the rule that follows its times. The windows keep much of the order that this gives.
        /// </summary>
        public const double FollowingShare = 0.05;
    }

    /// <summary>Annealing in windows. A heat is a multiple of the unit.</summary>
    public static class Windows
    {
        /// <summary>A smaller shop is annealed whole about as fast.</summary>
        public const int FewestOperations = 250;

        /// <summary>A shop of at most so many windows can also be searched whole.</summary>
        public const int Few = 4;

        /// <summary>Of the budget, where a pool is worth filling first.</summary>
        public const double PoolShare = 0.55;

        /// <summary>One machine's jobs must move far, which no window allows.</summary>
        public const double PoolShareOnOneMachine = 0.9;

        /// <summary>In a window, and after a good start, swaps alone gain little.</summary>
        public const double JobShare = 0.2;

        /// <summary>
        /// The unit is the temperature at which this share of uphill moves pass, which few samples tell.
        /// </summary>
        public const double UnitOfHeat = 0.2;

        /// <summary>A visit is short.</summary>
        public const double SamplesPerOperation = 1.0 / 3;

        /// <summary>Of a visit, at most.</summary>
        public const double SamplingShare = 0.2;

        /// <summary>A start from the Lagrangian heuristic is right in outline only.</summary>
        public const double HeatFromRoughStart = 1.5;

        /// <summary>A searched or given start is worth keeping.</summary>
        public const double HeatFromGoodStart = 0.45;

        /// <summary>Where a run ends.</summary>
        public const double Cold = 0.03;

        /// <summary>Borders must move often, and each sweep has its overhead.</summary>
        public const int SweepsPerRun = 80;

        /// <summary>The work for each operation in the first, cold run, which gives a good schedule early.</summary>
        public const long ShortVisit = 3000;

        /// <summary>That run is left out if it would take more of the budget.</summary>
        public const double BriefShare = 0.125;

        /// <summary>Of the budget, at most, kept for the last timing of the whole.</summary>
        public const double LastShare = 0.03;

        /// <summary>The last sweep takes up to this many times the usual work, so that no stub is left.</summary>
        public const double LongestLastSweep = 1.7;

        /// <summary>An earlier plan is kept if its gap is below this share of the fitted rule's.</summary>
        public const double GoodEarlierPlan = 0.6;

        /// <summary>
        /// Of the budget, to anneal a replan whole: new work pushes on all that follows, which no window sees.
        /// </summary>
        public const double MendingShare = 0.3;

        /// <summary>Each starts from the best of all threads.</summary>
        public const int MendingRuns = 4;

        /// <summary>The share of uphill moves accepted at first. The earlier plan is mostly right.</summary>
        public const double MendingHot = 0.05;

        /// <summary>And at last.</summary>
        public const double MendingCold = 0.02;

        /// <summary>
        /// The operations in a window. It must span much of a job's time in the shop, or no job could move as a whole.
        /// </summary>
        public static int Size(Shop shop) => Math.Clamp(30 * shop.MachineCount, 300, 6000);
    }

    /// <summary>Tabu search in windows, for a makespan or a maximum lateness.</summary>
    public static class MaxWindows
    {
        /// <summary>With fewer windows, the whole shop is searched as fast.</summary>
        public const int Fewest = 3;

        /// <summary>The budget is cut so that gains can travel through the whole shop many times.</summary>
        public const int VisitsPerOperation = 40;

        /// <summary>The work for each operation without a gain that ends a window's search, at least.</summary>
        public const long LeastPatience = 1000;

        /// <summary>And at most, by when it has stalled.</summary>
        public const long MostPatience = 20_000;

        /// <summary>A run of windows takes this many times the work of timing the whole shop.</summary>
        public const long SearchPerTiming = 10;

        /// <summary>The operations in a window: fewer where each step looks at more moves.</summary>
        public static int Size(Shop shop) =>
            Math.Max(shop.Has(ShopRules.Alternatives | ShopRules.Setups) ? 400 : 1000, 18 * shop.MachineCount);
    }
}
