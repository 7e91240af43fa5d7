using Punctual.Planning;

namespace Punctual;

/// <summary>What to ask of a <see cref="Promise"/>. Times are ticks.</summary>
public sealed record PromiseOptions
{
    /// <summary>The time that a promise gets when neither limit is set: 1 second.</summary>
    public static TimeSpan DefaultTimeLimit { get; } = TimeSpan.FromSeconds(1);

    /// <summary>The end that the customer wants, if any.</summary>
    public long? Wanted { get; init; }

    /// <summary>What has happened and what stays put. By default, the plan's own past and its pins.</summary>
    public ReplanOptions? Replan { get; init; }

    /// <summary>How to search. Its limits are for the whole promise.</summary>
    public SolverOptions Search { get; init; } = new();
}

/// <summary>A job that ends later than it was planned to.</summary>
public sealed class Delay
{
    internal Delay(JobOutcome before, JobOutcome after)
    {
        Before = before;
        After = after;
    }

    /// <summary>The job's id.</summary>
    public string Job => After.Job;

    /// <summary>How it fares in the plan as it stands.</summary>
    public JobOutcome Before { get; }

    /// <summary>How it would fare.</summary>
    public JobOutcome After { get; }
}

/// <summary>A date for a new order, with a plan that keeps it.</summary>
public sealed class Offer
{
    internal Offer(Schedule schedule, CheckReport report)
    {
        Schedule = schedule;
        Report = report;
    }

    /// <summary>When the last of the new jobs ends.</summary>
    public long End { get; internal init; }

    /// <summary>A valid schedule of <see cref="Promise.Problem"/>.</summary>
    public Schedule Schedule { get; }

    /// <summary>The checker's report on it.</summary>
    public CheckReport Report { get; }

    /// <summary>
    /// What the rest of the plan costs more than now, setups included. The new jobs' own cost is left out.
    /// </summary>
    public decimal ExtraCost { get; internal init; }

    /// <summary>How many other operations get another time, machine or crew.</summary>
    public int MovedCount { get; internal init; }

    /// <summary>The other jobs that end later, with the largest rise in cost first.</summary>
    public IReadOnlyList<Delay> Delays { get; internal init; } = [];
}

/// <summary>
/// When a new order can be done. Each date comes with a checked plan, so it can be kept. It is the best that the search
/// found, and no proof that none is earlier or cheaper.
/// </summary>
public sealed class Promise
{
    internal Promise(Problem problem) => Problem = problem;

    /// <summary>The problem with the new jobs, and with what stays put fixed in place.</summary>
    public Problem Problem { get; }

    /// <summary>The date if no other operation moves at all. Null if the gaps do not take the order.</summary>
    public Offer? InGaps { get; internal init; }

    /// <summary>
    /// The earliest date at which no other job ends later than planned, though its work may move. Null if there is
    /// none.
    /// </summary>
    public Offer? Earliest { get; internal init; }

    /// <summary>
    /// The cheapest plan for <see cref="PromiseOptions.Wanted"/>, or if none keeps that date, the one that comes
    /// nearest. It delays others only if the date lies before the <see cref="Earliest"/>.
    /// </summary>
    public Offer? Wanted { get; internal init; }

    /// <summary>What the stock and all deliveries lack for the new order. If anything, there is no offer.</summary>
    public IReadOnlyList<MaterialAmount> Shortages { get; internal init; } = [];

    /// <summary>Works out the offers.</summary>
    /// <param name="solver">It searches beyond the gaps.</param>
    /// <param name="problem">With the new order.</param>
    /// <param name="plan">Valid, except that it lacks the new order.</param>
    /// <param name="jobs">The ids of the order's jobs: one, or its lots and branches.</param>
    /// <param name="options">By default, the earliest date within a second.</param>
    /// <param name="cancellationToken">Ends the search early. The offers so far are returned.</param>
    /// <exception cref="InvalidOptionsException">
    /// A job is unknown or planned already, the plan breaks a rule, or an option is wrong.
    /// </exception>
    public static Promise Of(
        Solver solver,
        Problem problem,
        Schedule plan,
        IEnumerable<string> jobs,
        PromiseOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(jobs);
        options ??= new();
        if (options.Wanted is < -ProblemValidator.MaxTime or > ProblemValidator.MaxTime)
            throw new InvalidOptionsException("the wanted date is too far away");
        SolverOptions search = options.Search;
        if (search is { TimeLimit: null, WorkLimit: null })
            search = search with { TimeLimit = PromiseOptions.DefaultTimeLimit };
        var trials = new Trials(solver, search, cancellationToken);
        return new PromiseSearch(Standing.Of(problem, plan, options.Replan), [.. jobs], trials).Run(options.Wanted);
    }
}
