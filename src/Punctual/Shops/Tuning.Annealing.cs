namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Moves on the graph.</summary>
    public static class Moves
    {
        /// <summary>Bounds the search in the focus for an operation that can make a move.</summary>
        public const int MostPicks = 40;

        /// <summary>A job move takes some fifty times the work of a swap, so this gives it half the time.</summary>
        public const double JobShare = 0.02;

        /// <summary>The chance that an operation goes one more place. Far insertions seldom pass.</summary>
        public const double Further = 0.5;

        /// <summary>On another machine, the gap at the operation's own time is the likeliest.</summary>
        public const double ReassignFurther = 0.4;

        /// <summary>A rival may lie further off, as the rest of the job follows.</summary>
        public const double RivalFurther = 0.75;

        /// <summary>How often a job is forced past its rival. Otherwise it would mostly go back where it was.</summary>
        public const double Force = 0.5;

        /// <summary>How often the rival's job moves too, so that two jobs can trade places.</summary>
        public const double RivalMoves = 0.5;

        /// <summary>How often routes move whole, and not from one operation on.</summary>
        public const double WholeRoute = 0.5;

        /// <summary>
        /// A longer route moves in parts of this many operations on either side, to bound the work of a move.
        /// </summary>
        public const int JobReach = 12;

        /// <summary>The search for a gap goes on in each direction until this many in a row are no better.</summary>
        public const int PlainPatience = 5;

        /// <summary>The same where modes or stretches make each try dearer.</summary>
        public const int Patience = 3;

        /// <summary>Modes tried for one operation, to bound the work of a move.</summary>
        public const int MostModes = 3;

        /// <summary>How often an operation tries a stretch beside the nearest, which may be cheaper.</summary>
        public const double OtherStretch = 0.15;

        /// <summary>How often a reassigned operation sends another back, which keeps the loads level.</summary>
        public const double Trade = 0.3;

        /// <summary>Gives whole runs of a family three tenths of the exchanges on a machine with setups.</summary>
        public const double FamilyWeight = 0.43;

        /// <summary>Even a few operations with a choice can hold a whole shop up.</summary>
        public const double LeastChoiceWeight = 0.06;

        /// <summary>Added if every operation has the choice, which then gets a third of the small moves.</summary>
        public const double ChoiceWeight = 0.5;

        /// <summary>A rejected job seldom fits unless another makes room.</summary>
        public const double AdmitWithRival = 0.6;

        /// <summary>That rival is mostly rejected in turn, as the machines are full.</summary>
        public const double RejectRival = 0.7;

        /// <summary>Pricing a shift takes time in its length, which would be quadratic in a very long block.</summary>
        public const int LongestShift = 40;
    }

    /// <summary>Searches on a graph that is timed in two passes.</summary>
    public static class Passes
    {
        /// <summary>Tied nodes that have not settled after this many rounds are taken to have no times.</summary>
        public const int MostRounds = 60;

        /// <summary>
        /// In the choice of a lane, a tick that someone is late counts as this many that someone is early.
        /// </summary>
        public const double LatePerEarly = 8;

        /// <summary>The counted work of looking at one lane.</summary>
        public const int WorkPerLane = 4;

        /// <summary>
        /// The graph has an arc for each unit that a node holds, so beyond this a timetable is quicker.
        /// </summary>
        public const int MostUnits = 12;

        /// <summary>Bounds the lanes that a node may have to look at.</summary>
        public const int MostLanes = 5000;

        /// <summary>Changes of seat, relative to the changes of mode that as many operations would get.</summary>
        public const double SeatWeight = 1;

        /// <summary>How often a second job is sought in a lane, and not on a machine.</summary>
        public const double RivalInLane = 0.4;

        /// <summary>The chance of looking one batch further. Most neighbours are of another family, or full.</summary>
        public const double BatchFurther = 0.6;

        /// <summary>How often an operation starts a batch although it could join one.</summary>
        public const double NewBatch = 0.15;

        /// <summary>Bounds the memory of a calendar's table. It is twenty years of two shifts a day.</summary>
        public const int MostShifts = 10_000;

        /// <summary>
        /// The table reaches this many times the longest work beyond the dates; one shift is open a quarter of a week.
        /// </summary>
        public const double ReachPerWork = 16;

        /// <summary>
        /// A move is given up once its tardiness passes the limit by the mean cost of this many jobs.
        /// </summary>
        public const long JobsOfSlack = 2;

        /// <summary>
        /// A node that changes more often in one pass is taken to lie on a cycle. Others seldom change twice.
        /// </summary>
        public const int MostVisits = 12;

        /// <summary>When a whole graph is timed, ties send the passes back more often.</summary>
        public const int MostVisitsWithoutLimit = 200;

        /// <summary>Jobs are put back by estimates, which is cheap enough for them to be most of the moves.</summary>
        public const double JobShare = 0.5;

        /// <summary>How often routes move whole, and not up to one operation.</summary>
        public const double WholeRoute = 0.7;

        /// <summary>The chance that one more job is lifted. Larger moves seldom pass.</summary>
        public const double MoreJobs = 0.5;

        /// <summary>Bounds the work of a move.</summary>
        public const int MostJobs = 6;

        /// <summary>A late job aims at up to this share of its old lateness, so half the time at all of it.</summary>
        public const double StayLate = 2;

        /// <summary>How often a job aims later than it would like, to leave its time to others.</summary>
        public const double GiveWay = 0.1;

        /// <summary>By this many operations' time, on average.</summary>
        public const double GiveWayBy = 1;

        /// <summary>What machine time is worth, in mean earliness rates. Without it, slow machines look free.</summary>
        public const double MachineRate = 0.7;

        /// <summary>With no earliness, this share of the tardiness rate stands in for it.</summary>
        public const double LeastEarliness = 0.03;

        /// <summary>
        /// Tardiness counts this many times in an estimate, as it spreads to jobs that the estimate omits.
        /// </summary>
        public const double Caution = 3;

        /// <summary>A gap whose lost time is this many noises dearer than the best ends the scan.</summary>
        public const double NoisesToSpare = 4;

        /// <summary>The gaps looked at on a machine, once they lie early enough to be in time.</summary>
        public const int Gaps = 4;

        /// <summary>And at most, to bound the work of a move.</summary>
        public const int MostGaps = 12;

        /// <summary>A push is followed over this many more operations. Most end sooner.</summary>
        public const int PushDepth = 3;

        /// <summary>One that goes on counts this many times.</summary>
        public const double DeeperPush = 1.5;
    }

    /// <summary>Annealing. A heat is the share of uphill moves that is accepted.</summary>
    public static class Annealing
    {
        /// <summary>Hot enough to forget the start.</summary>
        public const double Hot = 0.35;

        /// <summary>Keeps the start in outline.</summary>
        public const double Warm = 0.1;

        /// <summary>Below this, few moves lead to a new best.</summary>
        public const double Cold = 0.025;

        /// <summary>In the method <c>annealing</c>, the last round starts this far from hot to cold.</summary>
        public const double LastRoundFrom = 0.6;

        /// <summary>A quench ends this far below the cold end, which is all but a descent.</summary>
        public const double QuenchFactor = 30;

        /// <summary>The work that a run needs to settle.</summary>
        public const long RunPerOperation = 4000;

        /// <summary>Of a first run, at most, for the descent before the temperatures are calibrated.</summary>
        public const double DescentShare = 0.125;

        /// <summary>That descent has taken the easy gains by then.</summary>
        public const long DescentWorkPerOperation = 1000;

        /// <summary>A look at the budget costs as much as a refused move.</summary>
        public const int MovesPerStep = 32;

        /// <summary>A small shop has few different moves to sample.</summary>
        public const int SamplesPerOperation = 4;

        /// <summary>Enough to tell the share of a few percent at the cold end.</summary>
        public const int Samples = 512;
    }
}
