namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Prices on the time of machines and resources, and their bound.</summary>
    public static class Prices
    {
        /// <summary>Of one thread's remaining work. Twice as much raises the bound by about a twentieth.</summary>
        public const double Share = 0.06;

        /// <summary>Of the budget, where the work takes longer than it is counted.</summary>
        public const double MostShare = 0.16;

        /// <summary>With fewer rounds, the prices prove less than the jobs' own least costs.</summary>
        public const int FewestRounds = 20;

        /// <summary>By then the prices have settled.</summary>
        public const int MostRounds = 2000;

        /// <summary>Time has a price up to this many times the length of the known schedule.</summary>
        public const double Span = 1.1;

        /// <summary>
        /// The last slots, in mean durations. Each stage halves them, and in wide ones work overlaps for free.
        /// </summary>
        public const double LastWidth = 0.5;

        /// <summary>
        /// The first slots are so wide that a job lies about so many from its due date. A band must reach it.
        /// </summary>
        public const double SlotsFromDue = 4;

        /// <summary>Bounds the slots of all rows, where machines are idle for long.</summary>
        public const double SlotsPerStep = 60;

        /// <summary>The prices move after each batch, so that not all jobs rush into the same cheap slots.</summary>
        public const int Batches = 4;

        /// <summary>The first stride, in what the known schedule costs for a tick of work.</summary>
        public const double Stride = 1.3;

        /// <summary>The last stride, as a share of the first.</summary>
        public const double LastStride = 0.06;

        /// <summary>Averages the subgradients, which otherwise zigzag.</summary>
        public const float Momentum = 0.6f;

        /// <summary>In capacities. A slot that all jobs want at first would otherwise get far too dear.</summary>
        public const float MostOverbooking = 2;

        /// <summary>The slots over which a step's effect on its neighbours fades by e.</summary>
        public const float Reach = 16;

        /// <summary>That effect, in sum, over the effect on the slot itself.</summary>
        public const float Wide = 3;

        /// <summary>
        /// Owners that stand in for each other need nearly one price, or all work flocks to the cheapest.
        /// </summary>
        public const float OwnShareInPool = 0.2f;

        /// <summary>The weight of the latest prices in their mean.</summary>
        public const float PriceRecency = 0.1f;

        /// <summary>The weight of a step's latest start in its mean.</summary>
        public const double StartRecency = 0.1;

        /// <summary>A tick past a deadline, in the same unit as the stride. It must outweigh any price.</summary>
        public const double MissedDeadline = 100;

        /// <summary>Of the work: the pass that proves. Each step may gain a cell, so the cells must be fine.</summary>
        public const double ProofShare = 0.3;

        /// <summary>Bounds the memory of that pass.</summary>
        public const long MostCells = 2_000_000;

        /// <summary>A job counts with at most this many times what it paid last. It seldom pays more.</summary>
        public const double CutOff = 1.5;

        /// <summary>And this share of a job's mean cost on top, for those that paid nothing.</summary>
        public const double LeastCutOff = 1.0 / 16;

        /// <summary>No job pays more than this many times the known cost, at any prices that are of use.</summary>
        public const double Ceiling = 4;
    }

    /// <summary>Prices on every tick.</summary>
    public static class TickPrices
    {
        /// <summary>Operations times ticks. A step then takes under a millisecond.</summary>
        public const long MostCells = 400_000;

        /// <summary>Averages the subgradients, which otherwise zigzag.</summary>
        public const double Momentum = 0.85;

        /// <summary>Steps without a gain before the stride is halved.</summary>
        public const int StepsPerHalving = 15;

        /// <summary>More steps would gain next to nothing.</summary>
        public const double LeastStride = 0.003;
    }

    /// <summary>The start from prices on capacity.</summary>
    public static class PricedStart
    {
        /// <summary>In a smaller shop, annealing from any start finds as much.</summary>
        public const int FewestOperations = 250;

        /// <summary>Of the budget, for the prices.</summary>
        public const double Share = 0.1;

        /// <summary>With room for fewer, the start is no better than a dispatched one.</summary>
        public const int FewestRounds = 30;

        /// <summary>More change little in the order of the work.</summary>
        public const int MostRounds = 400;

        /// <summary>Longer than for the bound, since less capacity is dearer and there are few rounds.</summary>
        public const double Stride = 4;

        /// <summary>
        /// In mean spans of an operation: how long before its start work may go into a gap, at first.
        /// </summary>
        public const double Lead = 8;

        /// <summary>The cost changes little within this factor of the best lead.</summary>
        public const double LeadStep = 1.6;

        /// <summary>In one direction.</summary>
        public const int MostLeadSteps = 10;

        /// <summary>Of the budget: after this, no other lead is tried.</summary>
        public const double LoadingShare = 0.02;

        /// <summary>Of the budget: by then a thread that has not brought its start has failed, or is held up.</summary>
        public const double Patience = 0.25;

        /// <summary>The share of its earliness that does not count against a start.</summary>
        public const double EarlinessDiscount = 0.5;

        /// <summary>
        /// The share of capacity that may be booked. With over 0.8 the timetable falls behind the plan, and never
        /// catches up. Further threads try less and more in turn.
        /// </summary>
        public static double Usable(int thread) => 0.68 + (0.03 * ((thread % 6 + 1) / 2) * (thread % 2 == 0 ? 1 : -1));
    }
}
