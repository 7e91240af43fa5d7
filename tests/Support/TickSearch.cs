namespace Punctual.Tests;

/// <summary>
/// The optimum of a tiny problem with any features. For each set of rejected jobs, it tries at every tick to start
/// each operation in each way, or to wait. It uses nothing but the model.
/// </summary>
internal sealed class TickSearch(Problem problem)
{
    private const int NoLateness = -1000;

    private readonly Dictionary<string, decimal?> known = [];
    private readonly int longestSetup = (int)
        problem.Machines.SelectMany(machine => machine.Setups).Select(setup => setup.Time).DefaultIfEmpty().Max();
    private long horizon;

    /// <summary>Null if there is no schedule.</summary>
    public static decimal? Optimum(Problem problem) => new TickSearch(problem).Run();

    private static IEnumerable<long> Times(
        long release,
        long? due,
        IReadOnlyList<Penalty> penalties,
        IReadOnlyList<Period> forbidden
    ) => [release, due ?? 0, .. penalties.Select(term => term.Time + 1), .. forbidden.Select(period => period.End)];

    private static decimal? Price(
        long end,
        long? deadline,
        long? due,
        decimal earliness,
        decimal tardiness,
        IReadOnlyList<Penalty> penalties,
        IReadOnlyList<Period> forbidden
    ) =>
        end > deadline || forbidden.Any(period => period.Start <= end && end < period.End)
            ? null
            : Math.Max(earliness * (due - end ?? 0), tardiness * (end - due ?? 0))
                + penalties
                    .Where(term => term.IsAfter ? end > term.Time : end < term.Time)
                    .Sum(term => term.Fee + (term.Rate * Math.Abs(end - term.Time)));

    private static T[] With<T>(T[] items, int index, T item) => [.. items[..index], item, .. items[(index + 1)..]];

    private decimal? Run()
    {
        Operation[] steps = [.. problem.Jobs.SelectMany(job => job.Operations)];
        horizon =
            steps.Sum(step => step.Alternatives.Max(way => way.Duration) + longestSetup + step.MinWait)
            + steps
                .SelectMany(step => Times(step.Release, step.Due, step.Penalties, step.ForbiddenEnds))
                .Concat(problem.Jobs.SelectMany(job => Times(job.Release, job.Due, job.Penalties, job.ForbiddenEnds)))
                .Concat(problem.Machines.SelectMany(machine => machine.Downtime).Select(stop => stop.End))
                .Max();
        return (
            from set in Enumerable.Range(0, 1 << problem.Jobs.Count)
            let rejected = problem.Jobs.Where((_, j) => ((set >> j) & 1) == 1).ToList()
            where
                rejected.TrueForAll(job => job.RejectionCost is not null)
                && !problem.Jobs.Except(rejected).Any(job => rejected.Exists(other => job.After.Contains(other.Id)))
            select rejected.Sum(job => job.RejectionCost)
                + Rest(
                    new(
                        0,
                        0,
                        NoLateness,
                        [.. problem.Jobs.Select(job => (rejected.Contains(job) ? job.Operations.Count : 0, 0L))],
                        [.. problem.Machines.Select(machine => (0L, machine.InitialFamily))]
                    )
                )
        ).Min();
    }

    private decimal? Rest(State state)
    {
        if (problem.Jobs.Index().All(entry => IsDone(state, entry.Index)))
        {
            return (problem.Objective.Makespan * state.Makespan)
                + (state.Lateness == NoLateness ? 0 : problem.Objective.MaxLateness * state.Lateness);
        }

        string key =
            $"{state.Now} {state.Makespan} {state.Lateness} {string.Concat(state.Jobs)} "
            + $"{string.Concat(state.Machines)}";
        if (state.Now > horizon || known.ContainsKey(key))
            return known.GetValueOrDefault(key);

        long next = state.Now + 1;
        State later = new(
            next,
            Math.Max(next, state.Makespan),
            state.Lateness,
            [.. state.Jobs.Select(job => (job.Next, Math.Max(job.Ready, next)))],
            [.. state.Machines.Select(machine => (Math.Max(machine.Free, next - longestSetup), machine.Family))]
        );
        return known[key] = (
            from j in Enumerable.Range(0, state.Jobs.Length)
            where !IsDone(state, j)
            from way in problem.Jobs[j].Operations[state.Jobs[j].Next].Alternatives
            select Start(state, j, way)
        )
            .Append(Rest(later))
            .Min();
    }

    private bool IsDone(State state, int job) => state.Jobs[job].Next == problem.Jobs[job].Operations.Count;

    private decimal? Start(State state, int j, Alternative way)
    {
        Job job = problem.Jobs[j];
        long now = state.Now;
        long end = state.Now + way.Duration;
        Operation step = job.Operations[state.Jobs[j].Next];
        bool waits = problem
            .Jobs.Index()
            .Any(other =>
                job.After.Contains(other.Item.Id)
                && (!IsDone(state, other.Index) || state.Jobs[other.Index].Ready > now)
            );
        if (waits || now < state.Jobs[j].Ready || now < job.Release || now < step.Release)
            return null;

        decimal? cost =
            step.Cost
            + way.Cost
            + Price(end, step.Deadline, step.Due, step.Earliness, step.Tardiness, step.Penalties, step.ForbiddenEnds);
        if (way.Duration > 0)
        {
            (int m, Machine machine) = problem.Machines.Index().Single(entry => entry.Item.Id == way.Machine);
            Setup? setup = machine.Setups.SingleOrDefault(setup =>
                setup.From == state.Machines[m].Family && setup.To == step.Family
            );
            if (
                now < state.Machines[m].Free + (setup?.Time ?? 0)
                || machine.Downtime.Any(stop => stop.Start < end && now < stop.End)
            )
            {
                return null;
            }

            cost = cost + (setup?.Cost ?? 0);
            state = state with { Machines = With(state.Machines, m, (end, step.Family)) };
        }

        end += step.MinWait;
        state = state with
        {
            Jobs = With(state.Jobs, j, (state.Jobs[j].Next + 1, end)),
            Makespan = problem.Objective.Makespan == 0 ? 0 : Math.Max(state.Makespan, end),
        };
        if (IsDone(state, j))
        {
            cost +=
                Price(end, job.Deadline, job.Due, job.Earliness, job.Tardiness, job.Penalties, job.ForbiddenEnds)
                + (problem.Objective.TotalLateness * (end - job.Due ?? 0));
            state =
                problem.Objective.MaxLateness == 0
                    ? state
                    : state with
                    {
                        Lateness = Math.Max(state.Lateness, end - job.Due ?? NoLateness),
                    };
        }

        return cost is null ? null : cost + Rest(state);
    }

    private sealed record State(
        long Now,
        long Makespan,
        long Lateness,
        (int Next, long Ready)[] Jobs,
        (long Free, string? Family)[] Machines
    );
}
