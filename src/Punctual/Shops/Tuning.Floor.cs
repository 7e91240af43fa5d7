namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>The makespan with resources, and without waits.</summary>
    public static class Projects
    {
        /// <summary>The population at the end of the budget.</summary>
        public const int LeastMembers = 10;

        /// <summary>Bounds the memory of a population.</summary>
        public const int MostMembers = 20_000;

        /// <summary>In a first list, durations are stretched at random by up to this many times.</summary>
        public const double StartNoise = 4;

        /// <summary>Periods that a generation scheme looks at in a tick of counted work.</summary>
        public const int StepsPerWork = 3;

        /// <summary>A resource that nothing uses within so many places of the list is taken to be free.</summary>
        public const int Reach = 40;

        /// <summary>Bounds the ways that one operation is expanded to.</summary>
        public const int MostWays = 500;

        /// <summary>The first population is this share of a power of the schedules that the budget allows.</summary>
        public const double Population = 0.5;

        /// <summary>That power. So both the population and the generations grow with the budget.</summary>
        public const double PopulationPower = 0.6;

        /// <summary>The mean number of shifts in a child. The crossover and the justification do the work.</summary>
        public const double Shifts = 0.3;

        /// <summary>The father gives up to this share of a list.</summary>
        public const double Stretch = 0.9;

        /// <summary>How often a child draws its generation scheme anew.</summary>
        public const double NewScheme = 0.1;
    }

    /// <summary>Projects with earliness.</summary>
    public static class Flattening
    {
        /// <summary>A run starts at this share of what an arc costs on average.</summary>
        public const double Hot = 0.5;

        /// <summary>And cools to this share of that.</summary>
        public const double Cold = 0.2;

        /// <summary>The work of a run, for the square of the number of arcs.</summary>
        public const double RunPerSquare = 20000;

        /// <summary>Arcs are dropped within about so many mean durations of the first.</summary>
        public const double Reach = 1;

        /// <summary>The cheapest arc often leaves most of an overload, so prices are blurred this much.</summary>
        public const double Noise = 2;

        /// <summary>An arc with more slack, in mean durations, goes. One with less may soon be needed.</summary>
        public const double Loose = 0.3;

        /// <summary>Each arc that is added takes a pass over all tasks.</summary>
        public const int MostTasks = 500;
    }

    /// <summary>Annealing the loads of one oven.</summary>
    public static class Oven
    {
        /// <summary>A run starts at this share of a mean duration.</summary>
        public const double Hot = 0.1;

        /// <summary>And cools to this share of that.</summary>
        public const double Cold = 0.05;

        /// <summary>What the mean end counts beside the maximum. More would pull away from the optimum.</summary>
        public const double MeanWeight = 0.2;

        /// <summary>For each job: the work of the first run. Each later one is twice as long.</summary>
        public const long FirstRun = 20_000;

        /// <summary>Loads are sought among so many more and less urgent jobs.</summary>
        public const int Reach = 50;

        /// <summary>How often a job starts a load of its own.</summary>
        public const double NewLoad = 0.05;

        /// <summary>How often a job that must leave a load passes over the place that has just become free.</summary>
        public const double ThirdLoad = 0.2;

        /// <summary>Between two changes of the temperature.</summary>
        public const int MovesPerStep = 64;

        /// <summary>The counted work of making a move and taking it back.</summary>
        public const int WorkPerDraw = 15;

        /// <summary>So many jobs are priced in a tick of counted work.</summary>
        public const int JobsPerWork = 8;
    }

    /// <summary>Tabu search with machines and people.</summary>
    public static class Crews
    {
        /// <summary>Runs are short, and the crossover does much of the work.</summary>
        public const double Runs = 400;

        /// <summary>For each operation: the work that a run needs to settle.</summary>
        public const long RunPerOperation = 2000;

        /// <summary>An operation that has moved stays put for this many steps at least.</summary>
        public const int LeastTenure = 2;

        /// <summary>And for up to this many more for each critical operation. With fewer the search cycles.</summary>
        public const double TenurePerCritical = 2;

        /// <summary>A tick that a slower way adds is lost to others too, and counts this much more.</summary>
        public const double LoadWeight = 1;
    }

    /// <summary>Beam search on rigid jobs.</summary>
    public static class Beam
    {
        /// <summary>The first run takes a few milliseconds.</summary>
        public const double LeastWidth = 4;

        /// <summary>Slow growth gives many runs, which differ in more than their width.</summary>
        public const double Growth = 1.3;

        /// <summary>A run takes at most this share of what is left, so that it is not cut short.</summary>
        public const double ShareOfRest = 0.7;

        /// <summary>Each run values the jobs up to this share more or less.</summary>
        public const double Noise = 0.02;

        /// <summary>
        /// A job may start between this share of a mean job and a whole one before the last that was added. Few jobs
        /// interlock best with a long reach, and many with a short one.
        /// </summary>
        public const double LeastReach = 0.25;

        /// <summary>The first few starts that fit are each a child.</summary>
        public const int Places = 4;

        /// <summary>Bounds the memory.</summary>
        public const int MostNodes = 2_000_000;

        /// <summary>The clashes of each two jobs are listed, and each step of a beam tries every job.</summary>
        public const int MostJobs = 300;
    }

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
    }

    /// <summary>Dispatching with people and tools.</summary>
    public static class Staffed
    {
        /// <summary>
        /// Waits for people make queues longer than the work suggests. And annealing takes out earliness far sooner
        /// than tardiness, so jobs are hardly held back.
        /// </summary>
        public const double Lead = 10;

        /// <summary>The jobs' ends are held back instead.</summary>
        public const double Haste = 1;

        /// <summary>A machine waits this share of a mean duration for a crew, before it takes other work.</summary>
        public const double Patience = 0.03;

        /// <summary>Work that needs many at once would otherwise give way for ever.</summary>
        public const int MostDeferrals = 100;
    }

    /// <summary>Searching a shop without its rare rules.</summary>
    public static class Sketches
    {
        /// <summary>Of the budget: the least that a sketch gets.</summary>
        public const double LeastShare = 0.03;

        /// <summary>Of the budget: the round that leaves the materials out.</summary>
        public const double ShareWithoutMaterials = 0.25;

        /// <summary>Where the repair adds this share of the gap to the bound, the sketch gets the least.</summary>
        public const double MostLoss = 0.5;

        /// <summary>
        /// With more closed time than this leaves, most work would pause, which downtime does not allow.
        /// </summary>
        public const double LeastOpenShare = 0.9;

        /// <summary>The work without a gain after which a sketch counts as solved: 2 s for 100 operations.</summary>
        public static double Patience(Shop shop) => 20_000.0 * shop.Count * shop.Count;

        /// <summary>Of the budget: where the sketch ends if the repair loses nothing.</summary>
        public const double MostShare = 0.9;

        /// <summary>The schedules of a sketch that may go into a population: about as many as it has members.</summary>
        public const int MostKept = 500;

        /// <summary>The most of the work that goes into repairs.</summary>
        public const double RepairShare = 0.15;
    }

    /// <summary>Annealing in slices of time.</summary>
    public static class Slices
    {
        /// <summary>
        /// With floor rules and less work than this, loading graphs would take most of it. A timetable searches
        /// instead.
        /// </summary>
        public const long LeastWorkPerOperation = 20_000;

        /// <summary>It then has a few moves for each job, so it is all but a descent.</summary>
        public const double RushedHot = 0.02;

        /// <summary>And at its end.</summary>
        public const double RushedCold = 0.005;

        /// <summary>Each round moves the cuts, so that no job is held at one for long.</summary>
        public const int Rounds = 8;

        /// <summary>A cut lies up to this share of a slice from where equal slices would have it.</summary>
        public const double Shift = 0.35;

        /// <summary>A round lasts at least so many times as long as loading the graph.</summary>
        public const double RoundPerLoad = 6;

        /// <summary>What is kept for the last merge, in loads, with some to spare.</summary>
        public const double LoadsAtEnd = 3;

        /// <summary>Moves of whole jobs bring nine tenths of the gain.</summary>
        public const double JobShare = 0.7;

        /// <summary>With a few dozen moves for each operation, a run must be nearly a descent.</summary>
        public const double Hot = 0.15;

        /// <summary>Colder gains nothing.</summary>
        public const double Cold = 0.04;
    }
}
