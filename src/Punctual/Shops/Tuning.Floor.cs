namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Explicit timetables.</summary>
    public static class Timetables
    {
        /// <summary>Repeating periods are listed this many cycles beyond the calendars' tables.</summary>
        public const int SpareCycles = 8;

        /// <summary>Each choice of people is a search for a gap, so only so many are tried at a time.</summary>
        public const int MostCrews = 16;

        /// <summary>In a repair, work without a place counts as this far past its deadline.</summary>
        public const long OverrunIfMissing = 1L << 36;

        /// <summary>The counted work of changing a profile or a machine's bars.</summary>
        public const int WorkPerChange = 5;

        /// <summary>The counted work of trying one start.</summary>
        public const int WorkPerLook = 5;

        /// <summary>On a machine with setups, a later gap may save one. So many that fit are compared.</summary>
        public const int Gaps = 3;

        /// <summary>Bounds the search for a batch to join.</summary>
        public const int MostBars = 200;

        /// <summary>A route whose waits are still too long after this many shifts is given up.</summary>
        public const int MostRetries = 2000;

        /// <summary>
        /// The chance that one more job is lifted. Work is never pushed aside, so room has to be made.
        /// </summary>
        public const double MoreJobs = 0.7;

        /// <summary>Bounds the work of a move.</summary>
        public const int MostJobs = 8;

        /// <summary>
        /// How often the next job is sought along a link, a material or a resource, and not a machine.
        /// </summary>
        public const double FollowLink = 0.4;

        /// <summary>
        /// Jobs mostly go back after those that they wait for, which is the only order that can delay both.
        /// </summary>
        public const double InLinkOrder = 0.3;

        /// <summary>
        /// How often a job is rejected or admitted against its own price, for the sake of the others.
        /// </summary>
        public const double RejectAnyway = 0.2;

        /// <summary>A repair has no costs to scale its noise by, so it takes this share of the most.</summary>
        public const double RepairNoise = 0.3;

        /// <summary>
        /// How often a repair starts from a job that is in time, which may be in the way of one that is not.
        /// </summary>
        public const double RepairElsewhere = 0.3;

        /// <summary>A repair lets the overrun rise by about this share of an operation's length.</summary>
        public const double RepairHeat = 0.1;

        /// <summary>
        /// Rises above this many times the most noise are never accepted, and would distort a sample.
        /// </summary>
        public const double SampledRise = 1;

        /// <summary>For each operation. Copying a staffed schedule then takes about a twentieth of the time.</summary>
        public const long WorkBetweenCopies = 40;

        /// <summary>What the timetable is owed where the graph searches too.</summary>
        public const double LeastShare = 0.02;

        /// <summary>
        /// Operations in the focus of a large shop. They and their neighbours then stay in the cache.
        /// </summary>
        public const int FocusSize = 400;
    }
}
