namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Tabu searches.</summary>
    public static class Tabu
    {
        /// <summary>
        /// The least tenure for a makespan. One critical path offers few moves, so cycles are likely.
        /// </summary>
        public const int TenureForMax = 6;

        /// <summary>Each step of a sum draws another path, which itself breaks cycles.</summary>
        public const int TenureForSum = 3;

        /// <summary>The tenure grows with the jobs for each machine, as blocks do, up to this.</summary>
        public const int MostTenureForQueues = 20;

        /// <summary>The longest tenure over the shortest. A random one avoids cycles of any one length.</summary>
        public const double TenureSpread = 1.7;

        /// <summary>Estimates of a sum are too hopeful to choose by, so this many are priced exactly.</summary>
        public const int Shortlist = 4;

        /// <summary>Eight vectors of tails. With more, an estimate costs as much as a price.</summary>
        public const int MostHinges = 128;

        /// <summary>How far an operation may go along its own machine, to bound the work of a step.</summary>
        public const int Reach = 40;

        /// <summary>Handing a schedule in allocates, so a run of gains is handed in once.</summary>
        public const int StepsPerOffer = 64;

        /// <summary>Nowicki and Smutnicki's number of schedules to jump back to.</summary>
        public const int JumpPoints = 5;

        /// <summary>Nowicki and Smutnicki's steps without a gain before a jump.</summary>
        public const int StepsBeforeJump = 2500;

        /// <summary>More than a critical path has under their neighbourhood.</summary>
        public const int MovesPerJump = 32;

        /// <summary>The survey's presets have long stalled by then.</summary>
        public const long StepsBeforeRestart = 100_000;

        /// <summary>A child gets a short search, so that the population does the work.</summary>
        public const int StepsForChild = 100;

        /// <summary>
        /// The work without a gain after which a run has settled. A step takes time in the size of the shop.
        /// </summary>
        public static long ShortestRun(Shop shop) => 4L * shop.Count * Math.Max(100, shop.Count);
    }

    /// <summary>The pool of schedules, and its crossovers.</summary>
    public static class Memetic
    {
        /// <summary>The budget of all threads is cut into this many runs: enough for some forty generations.</summary>
        public const double Runs = 400;

        /// <summary>For a sum the crossover does most of the work, so runs are many and short.</summary>
        public const double RunsForSum = 8000;

        /// <summary>By this factor.</summary>
        public const long ShorterForSum = 4;

        /// <summary>Annealing needs long runs, so its pool is small.</summary>
        public const int Pool = 8;

        /// <summary>For a makespan.</summary>
        public const int PoolForMax = 10;

        /// <summary>For a sum, whose runs are many.</summary>
        public const int PoolForSum = 24;

        /// <summary>
        /// The distance that members keep at first, as a share of their mean. A small pool needs most.
        /// </summary>
        public const double Spacing = 0.7;

        /// <summary>For a makespan.</summary>
        public const double SpacingForMax = 0.5;

        /// <summary>For a sum, whose pool is large.</summary>
        public const double SpacingForSum = 0.3;

        /// <summary>
        /// The share of the budget at which members need keep no distance, so that the end is spent on the best.
        /// </summary>
        public const double ConvergedAt = 0.9;

        /// <summary>With fewer, filling the pool would leave no time for crosses.</summary>
        public const int FewestRunsForPool = 30;

        /// <summary>
        /// The opening runs grow by this factor, so that a good schedule is there early at little cost.
        /// </summary>
        public const long OpeningGrowth = 4;

        /// <summary>They end at this share of a full run.</summary>
        public const double LastOpening = 0.125;

        /// <summary>A blend lies this near the middle, so that it differs from both parents.</summary>
        public const double BlendSpread = 0.2;

        /// <summary>A child lies from here to halfway between its parents, beyond the first one's basin.</summary>
        public const double LeastRelinking = 0.3;

        /// <summary>A swap moves two operations one place each, though not always both towards their goal.</summary>
        public const double SwapsPerPlace = 0.6;

        /// <summary>Gives up where cycles bar the way.</summary>
        public const int TriesPerSwap = 50;

        /// <summary>Of the search over the order of whole jobs, which has settled by then.</summary>
        public const int TriesPerJob = 100;

        /// <summary>That search takes at most the work of this many runs.</summary>
        public const long RunsPerJobOrder = 30;

        /// <summary>How often a child is two jobs exchanged, which no cross would give.</summary>
        public const double MutationShare = 0.3;

        /// <summary>The share of choices in Yamada and Nakano's crossover that follow neither parent.</summary>
        public const double Mutation = 0.02;

        /// <summary>Genes of rules that change in a child. Many changes have no effect.</summary>
        public const int RuleMutations = 3;

        /// <summary>Genes of machines: only the last few are revised, to keep decoding quick.</summary>
        public const int RevisedFrom = 5;
    }

    /// <summary>Storer, Wu and Vaccari's search.</summary>
    public static class ProblemSpace
    {
        /// <summary>Perturbations sampled around each centre.</summary>
        public const int Neighbours = 100;

        /// <summary>Steps before a restart, by when it has stalled.</summary>
        public const int Patience = 2000;
    }

    /// <summary>The search for a schedule that meets the deadlines.</summary>
    public static class Repair
    {
        /// <summary>Short runs come first, as most deadlines are easy; each is half as long again.</summary>
        public const long FirstRunPerOperation = 2000;

        /// <summary>The same for the steps of the tabu search.</summary>
        public const long FirstPatience = 100;

        /// <summary>Starts differ little, as least slack is nearly right.</summary>
        public const double Noise = 1;
    }
}
