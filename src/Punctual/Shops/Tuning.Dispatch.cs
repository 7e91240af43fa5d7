namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Dispatch rules. Times are in mean durations.</summary>
    public static class Dispatch
    {
        /// <summary>Of the budget, at most, for trying the rules before a search.</summary>
        public const double Share = 0.1;

        /// <summary>The slack over which ATC's priority fades; Vepsalainen and Morton's usual value.</summary>
        public const double Lookahead = 2;

        /// <summary>Aims already allow for the queues, so the rule keeps closer to them.</summary>
        public const double LookaheadWithAims = 1;

        /// <summary>
        /// A job that pays for earliness is held until it has this many times its work to spare, for a busy shop.
        /// </summary>
        public const double LongLead = 1.5;

        /// <summary>The same for a shop with little waiting.</summary>
        public const double ShortLead = 0.5;

        /// <summary>Fitting starts from a cautious lead, as a late job costs more than an early one.</summary>
        public const double TunedLead = 3;

        /// <summary>An operation arrives at most this much too soon, at first.</summary>
        public const double Haste = 8;

        /// <summary>Aims overlap, so machines need a wider choice of work.</summary>
        public const double HasteWithAims = 12;

        /// <summary>The haste differs between shops by orders of magnitude, so it is tried in large steps.</summary>
        public const double HasteStep = 4;

        /// <summary>
        /// The share of a job's later work that counts with an operation's length. It favours jobs near their end.
        /// </summary>
        public const double Foresight = 0.1;

        /// <summary>By how much a setup of a mean duration lowers the logarithm of a priority, at first.</summary>
        public const double Batching = 3;

        /// <summary>
        /// With long queues a setup is shared by many, so its weight is lowered in steps of this factor.
        /// </summary>
        public const double BatchingStep = 3;

        /// <summary>Below this, setups no longer change a choice.</summary>
        public const double LeastBatching = 0.02;

        /// <summary>
        /// How often fitting tries the other way to choose modes. One way is mostly right throughout.
        /// </summary>
        public const double ModeFlip = 0.2;

        /// <summary>Of the budget: what fitting the rule is worth.</summary>
        public const double TuningShare = 0.012;

        /// <summary>The random walk over the settings has settled by then.</summary>
        public const int MostTries = 100;

        /// <summary>
        /// With more operations to choose from on average, jobs must move further than the usual settings allow.
        /// </summary>
        public const double LongQueue = 20;

        /// <summary>
        /// For ATC each family has a queue, whose first competes with its setup. Beyond so many, families share.
        /// </summary>
        public const int MostQueues = 64;

        /// <summary>Shifts each job's dates so that starts differ, and still follow the due dates.</summary>
        public const double Noise = 3;

        /// <summary>
        /// A tabu search or a descent stays nearer its start than annealing, so its starts differ more.
        /// </summary>
        public const double RestartNoise = 5;

        /// <summary>Of the noise: what each mode gets. More would pick slow machines.</summary>
        public const double ModeNoise = 0.2;

        /// <summary>Random schedules near the non-delay ones are far better than random active ones.</summary>
        public const double RandomDelay = 0.3;

        /// <summary>A deadline counts as this many times the highest rate, so that it goes first.</summary>
        public const double DeadlineRate = 10;

        /// <summary>A tick past a deadline counts as this many in the choice of a mode.</summary>
        public const double DeadlineWeight = 4;

        /// <summary>Bidirectional list scheduling takes quadratic time.</summary>
        public const int MostForBidirectional = 5000;

        /// <summary>An active schedule that takes more is too slow to be one of many.</summary>
        public const long MostLooks = 10_000_000;
    }
}
