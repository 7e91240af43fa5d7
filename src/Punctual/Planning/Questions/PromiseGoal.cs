namespace Punctual.Planning;

/// <summary>
/// The problem that a promise's search solves. The new order's end outweighs all else. Every other job is cheapest
/// where it is planned, and pays its own rates for leaving that place, so what changes is the new order's doing and
/// not that of a longer search. What is declined stays so, and nothing else may be.
/// </summary>
internal sealed class PromiseGoal
{
    // Up to here the search is exact, and a tick of the new order outweighs any cost, not only any rate.
    private const int MostForExactWeight = 60;

    // A job that pays nothing for moving pays this share of the usual rate.
    private const decimal Inertia = 0.01m;

    private readonly Problem problem;
    private readonly HashSet<string> jobs;
    private readonly Dictionary<string, long> ends;
    private readonly Dictionary<(string, int), long> stepEnds;
    private readonly decimal inertia;

    public PromiseGoal(Problem problem, Schedule plan, CheckReport report, HashSet<string> jobs)
    {
        this.problem = problem;
        this.jobs = jobs;
        ends = report.Jobs.ToDictionary(job => job.Job, job => job.End);
        stepEnds = plan.Operations.ToDictionary(row => (row.Job, row.Index), row => row.End);
        decimal usual = problem.Jobs.Select(RatesOf).Where(rate => rate > 0).DefaultIfEmpty(1).Average();

        // One digit is enough, and keeps the search's unit of cost coarse.
        inertia = 1;
        while (inertia > Inertia * usual && inertia.Scale < ProblemValidator.CostPlaces)
            inertia /= 10;
    }

    /// <param name="date">When the new order should end, or null for as early as it can.</param>
    /// <param name="mayDelay">Whether other jobs may end later than planned.</param>
    public Problem EndBy(long? date, bool mayDelay)
    {
        Job[] others = [.. problem.Jobs.Where(job => ends.ContainsKey(job.Id)).Select(job => Held(job, mayDelay))];
        Job[] order = [.. problem.Jobs.Where(job => jobs.Contains(job.Id))];
        HashSet<string> awaited =
        [
            .. order.SelectMany(job => job.After.Concat(job.Operations.SelectMany(step => step.After))),
        ];
        Job Urged(Job job, decimal weight) =>
            job with
            {
                RejectionCost = null,
                Due = awaited.Contains(job.Id) ? null : date ?? job.Release,
                Earliness = date is not null && job.Due is not null ? job.Earliness : 0,
                Tardiness = weight,
                Penalties = [],
            };

        for (decimal weight = Weight(others); ; weight = Math.Ceiling(weight / 100))
        {
            try
            {
                return problem.With(
                    problem.Machines,
                    problem.Resources,
                    [.. others, .. order.Select(job => Urged(job, weight))],
                    new() { Makespan = problem.Objective.Makespan }
                );
            }
            catch (InvalidProblemException fault) when (weight == 1)
            {
                throw new InvalidOptionsException($"the new order does not fit this plan: {fault.Reason}");
            }
            catch (InvalidProblemException)
            {
                // The costs are too large to add up exactly; the next round has a lower weight.
            }
        }
    }

    private static decimal RatesOf(Job job) =>
        job.Earliness
        + job.Tardiness
        + job.Penalties.Sum(term => Math.Abs(term.Rate))
        + job.Operations.Sum(step => step.Earliness + step.Tardiness + step.Penalties.Sum(term => Math.Abs(term.Rate)));

    // A curve that is flat where the old one fell away from the planned end, and rises as that one did.
    private static (decimal Earliness, decimal Tardiness, Penalty[] Beyond) Around(
        long end,
        long? due,
        decimal earliness,
        decimal tardiness,
        IReadOnlyList<Penalty> penalties
    )
    {
        Penalty[] own = due is { } date ? [Penalty.Before(date, earliness), Penalty.After(date, tardiness)] : [];
        ILookup<bool, Penalty> areBeyond = penalties
            .Concat(own)
            .Where(term => term.Rate != 0 || term.Fee != 0)
            .ToLookup(term => term.Time == end ? term.Fee != 0 : term.IsAfter == term.Time > end);
        decimal Slope(bool isAfter) =>
            Math.Max(0, areBeyond[false].Where(term => term.IsAfter == isAfter).Sum(term => term.Rate));
        return (Slope(isAfter: false), Slope(isAfter: true), [.. areBeyond[true]]);
    }

    private decimal Weight(Job[] others)
    {
        Operation[] steps = [.. problem.Jobs.SelectMany(job => job.Operations)];
        decimal rates = problem.Objective.Makespan + others.Sum(RatesOf);
        decimal price =
            problem.Machines.SelectMany(machine => machine.Setups).Select(setup => setup.Cost).DefaultIfEmpty().Max()
            + steps.Max(step => step.Alternatives.Max(way => way.Cost));
        decimal weight = rates + price;
        if (steps.Length <= MostForExactWeight)
        {
            IEnumerable<Penalty> terms = others
                .SelectMany(job => job.Penalties)
                .Concat(steps.SelectMany(step => step.Penalties));
            weight =
                (rates * ends.Values.Append(1).Max()) + (price * steps.Length) + terms.Sum(term => Math.Abs(term.Fee));
        }

        return Math.Min(ProblemValidator.MaxCost, Math.Ceiling(weight) + 1);
    }

    private Job Held(Job job, bool mayDelay)
    {
        long end = ends[job.Id];
        (decimal early, decimal late, Penalty[] beyond) = Around(
            end,
            job.Due,
            job.Earliness,
            job.Tardiness,
            job.Penalties
        );
        decimal lateness = job.Due is null ? 0 : problem.Objective.TotalLateness + problem.Objective.MaxLateness;
        // Work that has started may have waited for a job that is declined.
        string[] Running(IEnumerable<string> awaited) =>
            [.. awaited.Where(id => ends.ContainsKey(id) || jobs.Contains(id))];
        Operation Step(Operation step, int i) => Held(step, stepEnds[(job.Id, i)]) with { After = Running(step.After) };
        return job.WithOperations(job.Operations.Select(Step)) with
        {
            After = Running(job.After),
            RejectionCost = null,
            Deadline = mayDelay ? job.Deadline : end,
            Due = end,
            Earliness = early + inertia,
            Tardiness = late + lateness + inertia,
            Penalties = beyond,
        };
    }

    private static Operation Held(Operation step, long end)
    {
        if (step is { Due: null, Penalties: [] })
            return step;
        (decimal early, decimal late, Penalty[] beyond) = Around(
            end,
            step.Due,
            step.Earliness,
            step.Tardiness,
            step.Penalties
        );
        return step with { Due = end, Earliness = early, Tardiness = late, Penalties = beyond };
    }
}
