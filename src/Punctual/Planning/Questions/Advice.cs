using Punctual.Planning;

namespace Punctual;

/// <summary>What <see cref="Advice"/> may try. Times are ticks.</summary>
public sealed record AdviceOptions
{
    /// <summary>
    /// The length of an overtime shift. By default 8 hours, or without a calendar the longest usual one.
    /// </summary>
    public long? ShiftLength { get; init; }

    /// <summary>How many measures to test, from 1 to 1,000. By default, 8.</summary>
    public int Trials { get; init; } = 8;

    /// <summary>The ids of the machines and resources to find measures for. By default, all.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>What has happened and what stays put. By default, the plan's own past and its pins.</summary>
    public ReplanOptions? Replan { get; init; }

    /// <summary>How to search. Its limits are for all trials together.</summary>
    public SolverOptions Search { get; init; } = new();
}

/// <summary>One more shift, or one more person or tool, with the plan that shows what it saves.</summary>
public sealed class Measure
{
    internal Measure(Proposal proposal, Problem problem, Schedule schedule, CheckReport report, decimal saving)
    {
        Shift = proposal.Shift;
        Machine = proposal.Machine;
        Resources = Lists.Frozen(proposal.Resources);
        Problem = problem;
        Schedule = schedule;
        Report = report;
        Saving = saving;
    }

    /// <summary>When the overtime is. Null if the measure is one more of a resource, in its usual hours.</summary>
    public Period? Shift { get; }

    /// <summary>The machine that works overtime, if it would be closed otherwise.</summary>
    public string? Machine { get; }

    /// <summary>The resources that work overtime, or the one of which there is one more.</summary>
    public IReadOnlyList<string> Resources { get; }

    /// <summary>The problem with the measure taken.</summary>
    public Problem Problem { get; }

    /// <summary>A valid schedule of that problem.</summary>
    public Schedule Schedule { get; }

    /// <summary>The checker's report on it.</summary>
    public CheckReport Report { get; }

    /// <summary>
    /// What it costs less than <see cref="Advice.Schedule"/>, or 0. The price of the measure itself is not in it.
    /// </summary>
    public decimal Saving { get; }
}

/// <summary>
/// Which overtime shift or extra person would save most. Each measure is tested alone, by solving again. The problem
/// as it is gets as much search, also from the best measures' plans, so that a longer search does not pass for a
/// saving.
/// </summary>
public sealed class Advice
{
    private const int MostTrials = 1000;
    private const int Finalists = 3;

    // Of what is left when each stage begins.
    private const double SettlingShare = 0.2;
    private const double ScreeningShare = 0.5;
    private const double FinalShare = 0.95;

    private Advice(Problem problem, Schedule schedule, CheckReport report, IEnumerable<Measure> measures)
    {
        Problem = problem;
        Schedule = schedule;
        Report = report;
        Measures = Lists.Frozen(measures);
    }

    /// <summary>The problem without any measure, and with what stays put fixed in place.</summary>
    public Problem Problem { get; }

    /// <summary>The best plan found without any measure. It costs no more than the one given.</summary>
    public Schedule Schedule { get; }

    /// <summary>The checker's report on it.</summary>
    public CheckReport Report { get; }

    /// <summary>Those that were tested, with the largest saving first. Savings do not add up.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>Tests the measures at which the plan's costly orders wait most.</summary>
    /// <param name="solver">It solves each variant.</param>
    /// <param name="problem">Overtime is taken out of the breaks of its machines and resources.</param>
    /// <param name="plan">A valid schedule of it.</param>
    /// <param name="options">By default, 8 measures in 10 seconds.</param>
    /// <param name="cancellationToken">Ends the trials early. The measures tested so far are returned.</param>
    /// <exception cref="InvalidOptionsException">The plan breaks a rule, or an option is wrong.</exception>
    public static Advice Of(
        Solver solver,
        Problem problem,
        Schedule plan,
        AdviceOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new();
        if (options.Trials is < 1 or > MostTrials)
            throw new InvalidOptionsException($"the number of trials must be from 1 to {MostTrials}");
        if (options.ShiftLength is < 1 or > ProblemValidator.MaxTime)
            throw new InvalidOptionsException("an overtime shift must be longer than 0, and no longer than any plan");
        string[] ids = [.. problem.Machines.Select(one => one.Id), .. problem.Resources.Select(one => one.Id)];
        if (options.Only?.Except(ids).FirstOrDefault() is { } unknown)
        {
            throw new InvalidOptionsException(
                $"there is no machine or resource '{unknown}'{Spelling.Hint(unknown, ids)}"
            );
        }

        SolverOptions search = options.Search;
        if (search is { TimeLimit: null, WorkLimit: null })
            search = search with { TimeLimit = SolverOptions.DefaultTimeLimit };
        var trials = new Trials(solver, search, cancellationToken);
        var standing = Standing.Of(problem, plan, options.Replan);
        var asItIs = new Variant(standing, trials);
        ValidPlan.Check(standing.Today, standing.Plan);
        asItIs.Offer(standing.Plan);
        asItIs.Search(standing.Plan, SettlingShare);

        Proposal[] proposals = new Proposals(
            asItIs.Today,
            asItIs.Schedule!,
            asItIs.Report!,
            options,
            standing.Now
        ).Best();
        ReplanOptions? kept = options.Replan is { } given ? given with { Progress = null } : null;
        Variant Taken(Proposal proposal)
        {
            Problem changed = proposal.Apply(problem);
            return new(Standing.Of(changed, Proposal.Hastened(standing.Plan, problem, changed), kept), trials);
        }

        var tested = proposals.ToDictionary(one => one, Taken);
        Test(asItIs, [.. tested.Values]);
        IEnumerable<Measure> measures = tested
            .Where(one => one.Value.Schedule is not null)
            .OrderBy(one => one.Value.Cost)
            .Select(one => one.Value.As(one.Key, asItIs.Cost));
        return new(asItIs.Today, asItIs.Schedule!, asItIs.Report!, measures);
    }

    private static void Test(Variant asItIs, Variant[] variants)
    {
        // Equal parts of a stage's share, each as a share of what is left when its turn comes.
        static double Part(double share, int turn, int turns) => share / (turns - (share * turn));

        foreach ((int k, Variant variant) in variants.Index())
            variant.Search(asItIs.Schedule!, Part(ScreeningShare, k, variants.Length));
        Variant[] best = [.. variants.Where(one => one.Cost < asItIs.Cost).OrderBy(one => one.Cost).Take(Finalists)];
        foreach ((int k, Variant variant) in best.Index())
        {
            variant.Search(variant.Schedule!, Part(FinalShare, 2 * k, 2 * best.Length));
            asItIs.Offer(variant.Schedule);
            asItIs.Search(variant.Schedule!, Part(FinalShare, (2 * k) + 1, 2 * best.Length));
        }
    }

    /// <summary>A problem with the best plan of it so far.</summary>
    private sealed class Variant(Standing standing, Trials trials)
    {
        public Problem Today => standing.Today;

        public Schedule? Schedule { get; private set; }

        public CheckReport? Report { get; private set; }

        public decimal Cost => Report?.Cost.Total ?? decimal.MaxValue;

        public void Search(Schedule start, double share) => Offer(trials.Solve(Today, start, share));

        public void Offer(Schedule? found)
        {
            if (
                found is null
                || Checker.Check(Today, new(found.Operations)) is not { IsValid: true } report
                || report.Cost.Total >= Cost
            )
            {
                return;
            }

            Schedule = standing.Priced(found, report);
            Report = report;
        }

        public Measure As(Proposal proposal, decimal without) =>
            new(proposal, Today, Schedule!, Report!, Pricing.Trim(Math.Max(0, without - Cost)));
    }
}
