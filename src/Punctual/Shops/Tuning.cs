namespace Punctual.Shops;

/// <summary>
/// Every tuning number, with its reason. None depends on a benchmark. Numbers that only estimate work stand beside the
/// work that they count.
/// </summary>
internal static partial class Tuning
{
    /// <summary>How <c>auto</c> shares its time. A share is of one thread's budget.</summary>
    public static class Auto
    {
        /// <summary>The local search gives the first good schedules of every shop, so it is always owed most.</summary>
        public const double LeastForLocal = 0.2;

        /// <summary>For the graph's moves between machines and rejections, beside a search on longest paths.</summary>
        public const double LeastForChoices = 0.05;

        /// <summary>The rising limit gains in rare leaps, and needs this share between them.</summary>
        public const double LeastForBound = 0.03;

        /// <summary>Enough for large neighbourhoods, or the falling limit, to show whether they gain.</summary>
        public const double LeastForExact = 0.015;

        /// <summary>A turn of CP-SAT is long, so it is owed few.</summary>
        public const double LeastForExtension = 0.01;

        /// <summary>
        /// The local search starts with this gain, so that it has the time for as long as nothing else earns it.
        /// </summary>
        public const double Trust = 0.02;

        /// <summary>
        /// On longest paths the local search is so strong that a rising bound seldom leads to a better schedule.
        /// </summary>
        public const double WorthOfProofOnPaths = 0.05;

        /// <summary>Shares can follow the gains only if the budget has many turns.</summary>
        public const long FewestTurns = 200;

        /// <summary>A shorter turn would be all overhead.</summary>
        public const long ShortestTurn = 1000;

        /// <summary>About 20 ms, so that a long search reacts as quickly as a short one.</summary>
        public const long LongestTurn = 2_000_000;

        /// <summary>For each quick bound. Most of what it will prove comes early.</summary>
        public const double BoundShare = 0.03;

        /// <summary>The dynamic programme proves all or nothing, so it gets one long try.</summary>
        public const double CountingShare = 0.2;

        /// <summary>Narrowing time windows ends by itself, long before this in all but the largest shops.</summary>
        public const double ConstructionShare = 0.3;

        /// <summary>One turn of CP-SAT.</summary>
        public const double ExtensionShare = 0.04;

        /// <summary>In a plain shop our own exact searches go first, and have often ended by then.</summary>
        public const double ExtensionFrom = 0.3;

        /// <summary>Loading and presolving take about this much, so a shorter turn is of no use.</summary>
        public const long ShortestExtensionTurn = 15_000_000;

        /// <summary>
        /// In a larger shop that is cut into windows, exact searches take long turns and gain nothing.
        /// </summary>
        public const int MostToProve = 600;

        /// <summary>
        /// Where only CP-SAT can prove, it is owed this share. The chance of a proof falls quickly with the size: it
        /// gets two fifths at 8 operations, a tenth at 30, and the least from 140 on.
        /// </summary>
        public static double ShareForProof(Shop shop) =>
            Math.Max(LeastForExtension, 0.7 / Math.Pow(1 + (shop.Count / 20.0), 2));
    }
}
