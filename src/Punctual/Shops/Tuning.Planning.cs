namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>The tests that shrink a conflict and verify its remedies.</summary>
    public static class Conflicts
    {
        /// <summary>Enough for the dispatch rules, which settle most tests that have a schedule.</summary>
        public const long GlancePerOperation = 2000;

        /// <summary>A test that takes more is given up, and what it would have left out stays in.</summary>
        public const long MostPerTest = 15_000_000;

        /// <summary>Nor may one hard test starve the others.</summary>
        public const long FewestTests = 8;

        /// <summary>Beyond this many operations, CP-SAT decides nothing within a test's work.</summary>
        public const int MostForExtension = 1000;

        /// <summary>The rest of the budget is for the remedies.</summary>
        public const double ShrinkingShare = 0.5;

        /// <summary>Quick proofs read this many operations even with no budget left, in milliseconds.</summary>
        public const long FreeOperations = 5000;

        /// <summary>A conflict of more jobs that a count proves is not searched for a smaller one.</summary>
        public const int MostJobsToRefine = 8;

        /// <summary>More ways out than this are not read.</summary>
        public const int MostRemedies = 4;

        /// <summary>Remedies of one kind leave room for another.</summary>
        public const int MostAlike = 3;

        /// <summary>The deadlines of a longer remedy move as one good schedule needs, without bisection.</summary>
        public const int MostToLessen = 4;
    }

    /// <summary>Explanations.</summary>
    public static class Planning
    {
        /// <summary>Operations shortened on each machine. Those with less flow seldom save most.</summary>
        public const int MostTrials = 40;

        /// <summary>To find which waits that began in the past can still be kept. Few jobs take part.</summary>
        public const long WorkForWaits = 50_000_000;

        /// <summary>The share of a replan's limit that goes to moving less at the same cost.</summary>
        public const double SteadyShare = 0.2;

        /// <summary>
        /// Of the least rate: a price on moves that the search feels, and that seldom buys a real cost.
        /// </summary>
        public const decimal SteadyPriceShare = 0.01m;

        /// <summary>Up to this many operations, a search can count moves and not only their lengths.</summary>
        public const int MostForFees = 40;

        /// <summary>Up to this many operations, there is time to book an earlier plan in several ways.</summary>
        public const int MostToRefit = 5000;

        /// <summary>The rows that one pass of putting work back may check, which takes about half a second.</summary>
        public const long MostRowsChecked = 300_000;
    }

    /// <summary>Bringing work back to its place in an earlier plan.</summary>
    public static class Steadying
    {
        /// <summary>The chance to clear one more home. Chains are short, but a run of one family moves whole.</summary>
        public const double MoreBlockers = 0.6;

        /// <summary>The chance that a step takes the next along, which would otherwise hem it in.</summary>
        public const double AlongRoute = 0.75;

        /// <summary>The chance that work goes home at a cost, which other work may make up for.</summary>
        public const double Trade = 0.3;

        /// <summary>The chance that a change which only makes room is taken.</summary>
        public const double Wander = 0.3;

        /// <summary>The rest of the search brings what is still away nearer.</summary>
        public const double WanderingShare = 0.7;

        /// <summary>For each operation that is away: the tries without a gain at which the search ends.</summary>
        public const long TriesPerOperation = 300;

        /// <summary>Of the time: what putting back whole groups must leave, as it is slow in a large shop.</summary>
        public const double KeptShare = 0.6;

        /// <summary>Of the time that is then left. The rest is for searching with prices on moves.</summary>
        public const double TimeShare = 0.7;
    }
}
