using System.Text;

namespace Punctual.Tests;

/// <summary>
/// The best schedule of a tiny shop with any fields, by trying in every tick every operation and setup, on every
/// machine and with every resource. It shares no code with the solver or the checker.
/// </summary>
/// <remarks>
/// Of partial schedules that leave the shop in the same state, only the cheapest goes on. There is no horizon: once all
/// fixed times are past, no cost falls and the hours repeat, so a state is dropped if it was as cheap a cycle earlier.
/// </remarks>
internal sealed class ShopOracle
{
    private readonly Problem problem;
    private readonly TickRules rules;
    private readonly OracleStep[] steps;

    private ShopOracle(Problem problem, IEnumerable<Job> accepted)
    {
        this.problem = problem;
        steps = [.. accepted.SelectMany(job => job.Operations.Select((_, index) => new OracleStep(job, index)))];
        rules = new(problem, steps);
    }

    /// <summary>An optimal schedule with its cost, or one without rows whose status is infeasible.</summary>
    public static Schedule Best(Problem problem)
    {
        var best = new Schedule([]) { Status = ScheduleStatus.Infeasible };
        Job[] optional = [.. problem.Jobs.Where(job => job.RejectionCost is not null)];
        for (int subset = 0; subset < 1 << optional.Length; subset++)
        {
            Job[] rejected = [.. optional.Where((_, k) => (subset & (1 << k)) != 0)];
            var oracle = new ShopOracle(problem, problem.Jobs.Except(rejected));
            if (oracle.Search() is not { } found)
                continue;
            decimal cost = found.Cost + rejected.Sum(job => job.RejectionCost!.Value);
            if (best.Cost is null || cost < best.Cost)
                best = new(oracle.steps.Zip(found.Runs, Row)) { Status = ScheduleStatus.Optimal, Cost = cost };
        }

        return best;
    }

    private static ScheduledOperation Row(OracleStep step, OracleRun? run) =>
        new(step.Job.Id, step.Index, run!.Machine, run.Start, run.End)
        {
            Resources = run.Resources,
            SetupStart = run.Setup is { Resources.Length: > 0 } ? run.Setup.Start : null,
            SetupResources = run.Setup?.Resources ?? [],
        };

    private static T[] With<T>(T[] items, int index, T item)
    {
        T[] copy = [.. items];
        copy[index] = item;
        return copy;
    }

    private static IEnumerable<string[]> Choices(IEnumerable<Need> needs) =>
        needs.Aggregate(
            (IEnumerable<string[]>)
                [
                    [],
                ],
            (chosen, need) => chosen.SelectMany(ids => need.AnyOf.Select(id => (string[])[.. ids, id]))
        );

    private State? Search()
    {
        State? best = null;
        var cheapest = new Dictionary<(long Phase, string Key), decimal>();
        string?[] families = [.. problem.Machines.Select(machine => machine.InitialFamily)];
        List<State> frontier = [new(new OracleRun?[steps.Length], families, new OracleRun?[families.Length], 0, 0)];
        for (long tick = 0; frontier.Count > 0; tick++)
        {
            var next = new Dictionary<string, State>();
            long phase = rules.Phase(tick + 1);
            foreach (State started in frontier.SelectMany(state => Starts(state, tick)))
            {
                if (!rules.Hold(started.Runs, started.Setups, tick))
                    continue;
                State state = started with { Cost = started.SetupCost + rules.Price(started.Runs) };
                if (state.Runs.All(run => run?.End <= tick + 1))
                {
                    if (state.Setups.All(setup => setup is null) && !(best?.Cost <= state.Cost))
                        best = state;
                    continue;
                }

                string key = Key(state, tick + 1);
                if (cheapest.TryGetValue((phase, key), out decimal known) && known <= state.Cost)
                    continue;
                cheapest[(phase, key)] = state.Cost;
                next[key] = state;
            }

            frontier = [.. next.Values];
        }

        return best;
    }

    // Every set of operations and setups that can start in this tick. Operations are added in any order, since one
    // that takes no time may let another start.
    private IEnumerable<State> Starts(State state, long tick)
    {
        List<State> found = [state];
        HashSet<string> seen = [];
        for (int k = 0; k < found.Count; k++)
        {
            State from = found[k];
            IEnumerable<State> more = Enumerable.Range(0, steps.Length).SelectMany(v => StartStep(from, v, tick));
            found.AddRange(more.Where(other => seen.Add(Key(other, tick))));
        }

        IEnumerable<State> all = found;
        foreach (int m in Enumerable.Range(0, problem.Machines.Count))
            all = all.SelectMany(other => StartSetup(other, m, tick).Prepend(other));
        return all;
    }

    private IEnumerable<State> StartStep(State state, int v, long tick)
    {
        if (state.Runs[v] is not null || !rules.MayStart(state.Runs, v, tick))
            yield break;

        Operation operation = steps[v].Operation;
        foreach (Alternative way in operation.Alternatives)
        {
            Need[] needs = [.. operation.Needs, .. way.Needs];
            foreach (string[] ids in Choices(needs))
            {
                if (rules.Begin(way.Machine, needs, ids, way.Duration, tick) is not { } run)
                    continue;
                run = run with { Way = way, Family = operation.Family };
                if (rules.IsReadAsItself(operation, run) && Place(state, v, run) is { } placed)
                    yield return placed;
            }
        }
    }

    private State? Place(State state, int v, OracleRun run)
    {
        if (run.Work == 0 || run.Machine == Machine.None)
            return state with { Runs = With(state.Runs, v, run) };

        int m = problem.Machines.Index().First(machine => machine.Item.Id == run.Machine).Index;
        int[] present = Present(state, run.Machine, run.Start);
        if (present.Length > 0)
            return Join(state with { Runs = With(state.Runs, v, run) }, problem.Machines[m], [.. present, v]);

        Setup? setup = Between(m, state.Families[m], run.Family);
        OracleRun? prepared = state.Setups[m];
        bool isReady =
            setup?.Time > 0 ? prepared?.End <= run.Start && prepared!.Family == run.Family : prepared is null;
        if (!isReady || steps[v].Operation.Size > problem.Machines[m].BatchCapacity)
            return null;
        return state with
        {
            Runs = With(state.Runs, v, run with { Setup = prepared }),
            Families = With(state.Families, m, run.Family),
            Setups = With(state.Setups, m, null),
            SetupCost = state.SetupCost + (setup?.Cost ?? 0),
        };
    }

    private State? Join(State state, Machine machine, int[] members)
    {
        OracleRun[] runs = Array.ConvertAll(members, v => state.Runs[v]!);
        bool fits =
            members.Sum(v => steps[v].Operation.Size) <= machine.BatchCapacity
            && runs.All(run => run.Start == runs[0].Start && run.Family == runs[0].Family);
        string[] shared = [.. runs.SelectMany(run => run.Resources)];
        if (!fits || rules.Begin(machine.Id, [], shared, runs.Max(run => run.Work), runs[0].Start) is not { } batch)
            return null;

        OracleRun?[] joined = [.. state.Runs];
        foreach (int v in members)
            joined[v] = joined[v]! with { End = batch.End, PausesWith = shared };
        return state with { Runs = joined };
    }

    private IEnumerable<State> StartSetup(State state, int m, long tick)
    {
        Machine machine = problem.Machines[m];
        if (state.Setups[m] is not null || Present(state, machine.Id, tick).Length > 0)
            yield break;

        IEnumerable<string?> wanted = steps
            .Where(
                (step, v) => state.Runs[v] is null && step.Operation.Alternatives.Any(way => way.Machine == machine.Id)
            )
            .Select(step => step.Operation.Family);
        foreach (string? family in wanted.Distinct())
        {
            if (Between(m, state.Families[m], family) is not { Time: > 0 } setup)
                continue;
            foreach (string[] ids in Choices(machine.SetupNeeds))
            {
                OracleRun? run = rules.Begin(machine.Id, [.. machine.SetupNeeds], ids, setup.Time, tick);
                if (run is not null && !(machine.SetupsAvoidDowntime && rules.MeetsDowntime(run)))
                {
                    yield return state with
                    {
                        Setups = With(state.Setups, m, run with { Family = family }),
                    };
                }
            }
        }
    }

    private int[] Present(State state, string machine, long tick) =>
        [
            .. Enumerable
                .Range(0, steps.Length)
                .Where(v => state.Runs[v] is { Work: > 0 } run && run.Machine == machine && run.End > tick),
        ];

    private Setup? Between(int m, string? from, string? to) =>
        problem.Machines[m].Setups.FirstOrDefault(setup => setup.From == from && setup.To == to);

    // All that matters from this tick on, with times counted from it.
    private string Key(State state, long tick)
    {
        var key = new StringBuilder();
        void Add(OracleRun run)
        {
            key.Append(run.Machine).Append(',').Append(run.Start - tick).Append(',').Append(run.End - tick);
            key.Append(',').Append(run.Work).Append(',').Append(run.Way?.Cost).Append(',');
            key.AppendJoin('+', run.Resources).Append(',').AppendJoin('+', run.Needs.Select(need => need.Amount));
        }

        foreach ((OracleStep step, OracleRun? run) in steps.Zip(state.Runs))
        {
            long memory = Math.Max(step.Operation.MinWait, step.Operation.MaxWait ?? 0);
            if (run?.End + memory < tick)
                key.Append("over");
            else if (run is not null && run.End <= tick && run.Start < tick && step.Operation.Transfer is null)
                key.Append(run.End - tick);
            else if (run is not null)
                Add(run);
            key.Append('|');
        }

        foreach ((string? family, OracleRun? setup) in state.Families.Zip(state.Setups))
        {
            key.Append(family).Append(setup is null ? "," : $">{setup.Family},");
            if (setup?.End > tick)
                Add(setup);
            key.Append('|');
        }

        return key.Append(problem.Objective.MaxLateness > 0 ? rules.MaxLateness(state.Runs) : null).ToString();
    }

    /// <param name="Runs">By operation: its run, once it has started.</param>
    /// <param name="Families">By machine: that of its last operation.</param>
    /// <param name="Setups">By machine: the setup that has begun for its next operation.</param>
    /// <param name="SetupCost">What the setups before the runs cost.</param>
    /// <param name="Cost">All that is certain to be paid so far.</param>
    private sealed record State(
        OracleRun?[] Runs,
        string?[] Families,
        OracleRun?[] Setups,
        decimal SetupCost,
        decimal Cost
    );
}
