using Punctual.Checking;
using Punctual.Planning;
using Punctual.Planning.Booking;
using Punctual.Runtime;

namespace Punctual;

/// <summary>How one job fares over the runs of a <see cref="StressTest"/>.</summary>
public sealed class JobRisk
{
    internal JobRisk(string job) => Job = job;

    /// <summary>The job's id.</summary>
    public string Job { get; }

    /// <summary>The share of runs in which it misses no due date and no deadline. Null if it has none.</summary>
    public double? OnTimeChance { get; internal init; }

    /// <summary>The share of runs in which a wait passes its <see cref="Operation.MaxWait"/>.</summary>
    public double LongWaitChance { get; internal init; }

    /// <summary>Its end in the plan.</summary>
    public long PlannedEnd { get; internal init; }

    /// <summary>It ends by this time in half of the runs.</summary>
    public long MedianEnd { get; internal init; }

    /// <summary>It ends by this time in nine runs of ten.</summary>
    public long SafeEnd { get; internal init; }
}

/// <summary>
/// A plan replayed many times under random overruns and breakdowns. The floor keeps the plan's machines, crews,
/// batches and order of work, and starts nothing early. Nobody plans again, so the chances are cautious.
/// </summary>
public sealed class StressTest
{
    private const double SafeShare = 0.9;

    // With more breakdowns than this in one piece of work, their mean stands in for a draw.
    private const int MostBreakdowns = 1000;

    private StressTest(StressOptions options) => Options = options;

    /// <summary>Those given, with every default filled in, and the runs that were done.</summary>
    public StressOptions Options { get; }

    /// <summary>Each job of the plan, in the problem's order.</summary>
    public IReadOnlyList<JobRisk> Jobs { get; private init; } = [];

    /// <summary>The mean cost of a run.</summary>
    public decimal MeanCost { get; private init; }

    /// <summary>The mean number of jobs that miss a due date or a deadline.</summary>
    public double MeanLateJobs => Jobs.Sum(job => 1 - (job.OnTimeChance ?? 1));

    /// <summary>Replays a plan.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="plan">A valid schedule of it.</param>
    /// <param name="options">What goes wrong.</param>
    /// <param name="cancellationToken">Ends the test after the run under way. Nothing is thrown.</param>
    /// <exception cref="InvalidOptionsException">An option is out of range, or the plan breaks a rule.</exception>
    public static StressTest Of(
        Problem problem,
        Schedule plan,
        StressOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        CheckReport report = ValidPlan.Check(problem, plan);
        options = (options ?? new()).For(problem);
        var replay = new Replay(problem, plan, report, options.Now);
        Tally[] tallies =
        [
            .. replay.Jobs.Where(job => !job.IsRejected).Select(job => new Tally(job, problem.Objective)),
        ];
        List<Job> rejected = [.. replay.Jobs.Where(job => job.IsRejected).Select(job => job.Job)];
        decimal setups = report.Cost.Setup;

        var random = new Rng(options.Seed);
        decimal costs = 0;
        int runs = 0;
        do
        {
            replay.Run(work => Overrun(work, options, random));
            List<JobOutcome> outcomes = [.. tallies.Select(tally => tally.Add(replay))];
            costs += setups + Pricing.OfSchedule(outcomes, [], rejected, problem.Objective).Total;
        } while (++runs < options.Runs && !cancellationToken.IsCancellationRequested);

        return new(options with { Runs = runs })
        {
            Jobs = Lists.Frozen(tallies.Select(tally => tally.Risk())),
            MeanCost = Pricing.Trim(Math.Round(costs / runs, ProblemValidator.CostPlaces)),
        };
    }

    private static long Overrun(Upcoming work, StressOptions options, Rng random)
    {
        double ticks = random.Chance(options.OverrunChance)
            ? work.Ticks * options.MeanOverrun * random.Exponential()
            : 0;
        if (!work.IsSetup && work.Turn.HoldsMachine && options.RepairTime > 0)
        {
            double expected = (work.Ticks + ticks) / options.TimeBetweenBreakdowns!.Value;
            ticks += options.RepairTime.Value * (expected > MostBreakdowns ? expected : Repairs(expected, random));
        }

        return (long)Math.Min(ProblemValidator.MaxTime, Math.Ceiling(ticks));
    }

    // Breakdowns are a Poisson process, and each takes an exponential time whose mean is 1.
    private static double Repairs(double expected, Rng random)
    {
        double repairs = 0;
        while ((expected += Math.Log(1 - random.Unit())) > 0)
            repairs += random.Exponential();
        return repairs;
    }

    private sealed class Tally(PlacedJob planned, Objective objective)
    {
        private readonly List<long> ends = [];
        private readonly long? date = Earlier(planned.Job.Due, planned.Job.Deadline);
        private readonly long?[] dates = [.. planned.Placements.Select(DateOf)];
        private int late;
        private int longWaits;

        public JobOutcome Add(Replay replay)
        {
            var route = new Placement[dates.Length];
            bool isLate = false;
            bool waitsTooLong = false;
            for (int i = 0; i < route.Length; i++)
            {
                Placement placed = planned.Route[i]!;
                (long start, long end) = replay.SpanOf(placed);
                route[i] = start == placed.Start && end == placed.End ? placed : placed.At(new(start, end));
                isLate |= end > dates[i];
                waitsTooLong |= i > 0 && start - route[i - 1].End > route[i - 1].Operation.MaxWait;
            }

            JobOutcome outcome = Pricing.OfJob(new(planned.Job, route) { StatedEnd = EndOf(route) }, objective);
            ends.Add(outcome.End);
            late += isLate || outcome.End > date ? 1 : 0;
            longWaits += waitsTooLong ? 1 : 0;
            return outcome;
        }

        public JobRisk Risk()
        {
            ends.Sort();
            long Quantile(double share) => ends[(int)Math.Ceiling(share * ends.Count) - 1];
            bool hasDate = date is not null || Array.Exists(dates, own => own is not null);
            return new(planned.Job.Id)
            {
                OnTimeChance = hasDate ? (double)(ends.Count - late) / ends.Count : null,
                LongWaitChance = (double)longWaits / ends.Count,
                PlannedEnd = EndOf(planned.Placements),
                MedianEnd = Quantile(0.5),
                SafeEnd = Quantile(SafeShare),
            };
        }

        // A past that is out of order can end after the job's last step.
        private long EndOf(IEnumerable<Placement> route) =>
            route.Max(placed => placed.End) + planned.Job.Operations[^1].MinWait;

        private static long? Earlier(long? one, long? other) => one < other ? one : other ?? one;

        // A replan holds work in place by a release and a deadline. That deadline is no date of the user's.
        private static long? DateOf(Placement placed)
        {
            Operation step = placed.Operation;
            bool isHeld = step.Release == placed.Start && step.Deadline == placed.End;
            return Earlier(step.Due, isHeld ? null : step.Deadline);
        }
    }
}
