namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Searches on one machine.</summary>
    public static class SingleMachine
    {
        /// <summary>Random moves go far here and add much, so fewer may pass than in a shop.</summary>
        public const double Hot = 0.15;

        /// <summary>As in a shop, scaled like the hot end.</summary>
        public const double Warm = 0.06;

        /// <summary>As in a shop, scaled like the hot end.</summary>
        public const double Cold = 0.01;

        /// <summary>The right heat differs between instances, so runs vary it.</summary>
        public const double WarmSpread = 2;

        /// <summary>Many sequences differ by little, and a last descent picks among them.</summary>
        public const double Quench = 0.15;

        /// <summary>On a long sequence, each job must meet many others before a run settles.</summary>
        public const long RunPerPair = 30;

        /// <summary>Moves are ten times cheaper than on the graph.</summary>
        public const int MovesPerStep = 256;

        /// <summary>The share of moves that stay near. Estimates turn far ones down at little cost.</summary>
        public const double Near = 0.3;

        /// <summary>Near moves are the ones that pass, so they set the temperature.</summary>
        public const double NearInSamples = 0.7;

        /// <summary>The share of moves of one job, and not a run.</summary>
        public const double SingleJob = 0.6;

        /// <summary>The share of moves in which two runs trade places.</summary>
        public const double Trade = 0.4;

        /// <summary>Where jobs may be rejected: the share of moves that reject or admit one.</summary>
        public const double RejectionShare = 0.15;

        /// <summary>Where idle time pays: the share of moves that change it. Retiming does most of that.</summary>
        public const double HoldShare = 0.01;

        /// <summary>Where many jobs are alike: the share of moves that cut only between runs.</summary>
        public const double RunShare = 0.5;

        /// <summary>Moves of runs and of idle time mostly go to where a run or a block ends already.</summary>
        public const double AtBoundary = 0.7;

        /// <summary>The most moves that scan for a job's best place.</summary>
        public const double ScanShare = 0.15;

        /// <summary>A scan takes time in the number of jobs, so long sequences get fewer.</summary>
        public const double PlacesScannedPerMove = 30;

        /// <summary>Between two retimings, which then take about an eighth of the time.</summary>
        public const long TriesPerJob = 8;

        /// <summary>The same where the timing needs piecewise-linear functions.</summary>
        public const long TriesPerJobWithCurves = 32;

        /// <summary>The functions along a sequence take quadratic memory.</summary>
        public const int MostForDynasearch = 2000;

        /// <summary>Of the dynamic programme over kinds of job: what fits in its share of ten seconds.</summary>
        public const double MostStates = 1 << 18;

        /// <summary>Bounds that programme's memory.</summary>
        public const long MostSegments = 1 << 21;
    }

    /// <summary>
    /// One machine on which most jobs have a family of their own. Random moves, which set the heat, add far more there
    /// than those that matter.
    /// </summary>
    public static class Tours
    {
        /// <summary>Of the moves: those that follow short setups.</summary>
        public const double Share = 0.85;

        /// <summary>A third of the usual heat on one machine.</summary>
        public const double Hot = 0.05;

        /// <summary>A quarter of the usual.</summary>
        public const double Warm = 0.015;

        /// <summary>A sixth of the usual.</summary>
        public const double Cold = 0.0015;

        /// <summary>The right heat differs more here.</summary>
        public const double WarmSpread = 4;

        /// <summary>Guided moves settle a run sooner.</summary>
        public const long RunPerJob = 1000;

        /// <summary>So the pool gets more runs.</summary>
        public const double Runs = 2000;

        /// <summary>The nearest jobs that a move looks at, as in Lin and Kernighan's lists.</summary>
        public const int Neighbours = 20;
    }
}
