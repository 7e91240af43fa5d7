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

    /// <summary>Lower bounds.</summary>
    public static class Bounds
    {
        /// <summary>
        /// The first level tried by time windows lies this part of the gap above the bound; steps then double.
        /// </summary>
        public const long StepsToCloseGap = 64;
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
}
