namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Large neighbourhoods.</summary>
    public static class Lns
    {
        /// <summary>Many short searches gain more than few long ones.</summary>
        public const long Conflicts = 200;

        /// <summary>Operations released at first. The size then adapts.</summary>
        public const double FirstSize = 40;

        /// <summary>The size follows quickly, and still averages over some dozen searches.</summary>
        public const double Growth = 1.08;

        /// <summary>
        /// How often a failure is followed by a move to a schedule of the same cost, to cross plateaus.
        /// </summary>
        public const double DriftShare = 0.2;

        /// <summary>That move is guided by times shaken by this many durations, enough to change orders.</summary>
        public const double Shake = 3;

        /// <summary>Two jobs release about this many more operations for each place around them.</summary>
        public const int OperationsPerRadius = 15;

        /// <summary>Jobs this many places apart on a machine are in each other's way.</summary>
        public const int MeetingReach = 3;

        /// <summary>Otherwise any job is taken, so that the walk cannot be trapped.</summary>
        public const double MeetingShare = 0.95;

        /// <summary>Danna and Perron's 50 suits their twenty minutes.</summary>
        public const int FailuresPerGrowth = 3;

        /// <summary>Failures between two moves to a schedule of the same cost.</summary>
        public const int DriftEvery = 10;

        /// <summary>Beyond this many times the first size, searches no longer end.</summary>
        public const int MostGrowth = 3;
    }

    /// <summary>Clause learning.</summary>
    public static class Clauses
    {
        /// <summary>Times are 32-bit, with room for sums of a few.</summary>
        public const long LongestSpan = 1 << 28;

        /// <summary>Each pair is a variable. More would take longer to open than a turn lasts.</summary>
        public const long MostPairs = 600_000;

        /// <summary>Conflicts before the first restart, as is usual in SAT solvers.</summary>
        public const int FirstRestart = 100;

        /// <summary>Slow growth keeps restarts frequent, which suits branching by activity.</summary>
        public const double RestartGrowth = 1.05;

        /// <summary>Clauses are deleted only at restarts, so these must keep coming.</summary>
        public const int LongestRestart = 10_000;

        /// <summary>Few clauses keep propagation quick.</summary>
        public const int FirstClauseLimit = 2000;

        /// <summary>A clause that spans this few levels is kept for good, after Audemard and Simon.</summary>
        public const int PreciousGlue = 3;

        /// <summary>Each conflict that the timing finds earns it this many more looks at inner nodes.</summary>
        public const int TimingCredit = 50;

        /// <summary>The usual decay of activities in SAT solvers.</summary>
        public const double Decay = 0.95;

        /// <summary>Bounds the recursion that shows a literal to be implied.</summary>
        public const int DeepestProof = 12;

        /// <summary>How far priced times weigh against orders in branching. Orders mostly go first.</summary>
        public const double PricedWeight = 0.2;

        /// <summary>The search returns to the guide's orders this often, and otherwise keeps its own.</summary>
        public const int RestartsPerGuide = 3;

        /// <summary>A longer chain of pushes is checked for a cycle, which would creep on for ever.</summary>
        public const int SuspectChain = 32;

        /// <summary>Extending a probe is tried at many nodes, so each try is brief.</summary>
        public const long ConflictsAtNode = 20;

        /// <summary>At the root, success is a proof.</summary>
        public const long ConflictsAtRoot = 20_000;
    }

    /// <summary>The rising and the falling limit. Steps and leaps are shares of a gap in cost.</summary>
    public static class Limits
    {
        /// <summary>
        /// The limit rises by this share of what has been proved, so that proofs get harder by degrees.
        /// </summary>
        public const double Step = 0.3;

        /// <summary>And by at least this part of the whole gap.</summary>
        public const long MostSteps = 200;

        /// <summary>Halfway to the bound, as in a bisection.</summary>
        public const double LongestLeap = 0.5;

        /// <summary>A shorter leap propagates no more than the best cost itself.</summary>
        public const double ShortestLeap = 0.02;

        /// <summary>Conflicts before a shorter leap is tried.</summary>
        public const double FirstPatience = 2000;

        /// <summary>So that some leap is seen through in the end.</summary>
        public const double PatienceGrowth = 1.2;
    }

    /// <summary>Nuijten and others' restarts.</summary>
    public static class ConstraintSearch
    {
        /// <summary>Of the dead ends allowed, after a try that fails, so that the search is complete.</summary>
        public const double Growth = 1.15;

        /// <summary>The limit falls by this share of the gap to the bound.</summary>
        public const double FirstLeap = 0.3;

        /// <summary>After a try that fails, it falls by less.</summary>
        public const double LeapDecay = 0.8;
    }

    /// <summary>Lower bounds.</summary>
    public static class Bounds
    {
        /// <summary>
        /// The first level tried by time windows lies this part of the gap above the bound; steps then double.
        /// </summary>
        public const long StepsToCloseGap = 64;
    }
}
