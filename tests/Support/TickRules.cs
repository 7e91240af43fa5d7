namespace Punctual.Tests;

internal sealed record OracleStep(Job Job, int Index)
{
    public Operation Operation => Job.Operations[Index];

    public bool IsLast => Index == Job.Operations.Count - 1;
}

/// <summary>An operation or a setup that has started.</summary>
internal sealed record OracleRun(string Machine, Need[] Needs, string[] Resources, long Work, long Start, long End)
{
    /// <summary>The resources over whose breaks it pauses. In a batch, those of all members.</summary>
    public string[] PausesWith { get; init; } = Resources;

    public Alternative? Way { get; init; }

    public string? Family { get; init; }

    public OracleRun? Setup { get; init; }
}

/// <summary>The rules and costs of a shop for <see cref="ShopOracle"/>, worked out one tick at a time.</summary>
internal sealed class TickRules
{
    private readonly Problem problem;
    private readonly OracleStep[] steps;
    private readonly Dictionary<string, Machine> machines;
    private readonly Dictionary<string, Resource> resources;
    private readonly long settled;
    private readonly long cycle = 1;

    public TickRules(Problem problem, OracleStep[] steps)
    {
        this.problem = problem;
        this.steps = steps;
        machines = problem.Machines.Append(new(Machine.None)).ToDictionary(machine => machine.Id);
        resources = problem.Resources.ToDictionary(resource => resource.Id);
        BreakPeriod[] spans =
        [
            .. problem.Machines.SelectMany(machine => machine.Breaks),
            .. problem.Resources.SelectMany(resource => resource.Breaks),
            .. problem.Resources.SelectMany(resource => resource.Periods).Select(AsBreak),
        ];
        while (spans.Any(span => cycle % (span.Every ?? 1) != 0))
            cycle++;
        long[] times =
        [
            0,
            .. spans.Select(span => span.End),
            .. problem.Machines.SelectMany(machine => machine.Downtime).Select(stop => stop.End),
            .. problem.Materials.SelectMany(material => material.Arrivals).Select(arrival => arrival.Time),
            .. steps.SelectMany(step => (Terms[])[new(step.Job), new(step.Operation)]).SelectMany(terms => terms.Times),
        ];
        settled = times.Max() + 1;
    }

    /// <summary>The first tick from which the shop looks as it does from this one.</summary>
    public long Phase(long tick) => tick < settled ? tick : settled + ((tick - settled) % cycle);

    /// <summary>Work that starts in this tick, if it can and ever ends.</summary>
    public OracleRun? Begin(string machine, Need[] needs, string[] ids, long work, long tick)
    {
        if (work > 0 && !IsOpen(machine, ids, tick))
            return null;
        long end = tick;
        long limit = Math.Max(tick, settled) + (work * cycle);
        for (long done = 0; done < work; end++)
        {
            if (end > limit)
                return null;
            done += IsOpen(machine, ids, end) ? 1 : 0;
        }

        return new(machine, needs, ids, work, tick, end);
    }

    /// <summary>Whether no other alternative would give the same row and be taken to be the one that ran.</summary>
    public bool IsReadAsItself(Operation operation, OracleRun run)
    {
        static string Amounts(Alternative way) => string.Concat(way.Needs.Select(need => $"{need.Amount:D10}"));
        bool isBatch = machines[run.Machine].BatchCapacity is not null;
        bool Fits(Alternative way)
        {
            Need[] needs = [.. operation.Needs, .. way.Needs];
            return way.Machine == run.Machine
                && (way.Duration == run.Work || (isBatch && way.Duration > 0))
                && needs.Length == run.Resources.Length
                && needs.Zip(run.Resources).All(pair => pair.First.AnyOf.Contains(pair.Second));
        }

        return operation.Alternatives.Where(Fits).MinBy(way => (way.Cost, way.Duration, Amounts(way))) == run.Way;
    }

    public bool MeetsDowntime(OracleRun run) =>
        run.Work > 0 && machines[run.Machine].Downtime.Any(stop => run.Start < stop.End && stop.Start < run.End);

    /// <summary>Whether all that an operation waits for is done.</summary>
    public bool MayStart(OracleRun?[] runs, int v, long tick)
    {
        OracleStep step = steps[v];
        if (tick < step.Operation.Release || step.Operation.After.Any(id => !(JobEnd(runs, id) <= tick)))
            return false;
        if (step.Index == 0)
            return tick >= step.Job.Release && step.Job.After.All(id => JobEnd(runs, id) <= tick);
        if (runs[v - 1] is not { } previous)
            return false;

        Operation before = steps[v - 1].Operation;
        long handover = before.Transfer is { } share
            ? Worked(previous)[(int)Math.Ceiling(share * previous.Work) - 1] + 1
            : previous.End;
        return tick >= handover + before.MinWait;
    }

    /// <summary>Whether the rules hold in this tick, given that nothing more starts in it.</summary>
    public bool Hold(OracleRun?[] runs, OracleRun?[] setups, long tick)
    {
        for (int v = 0; v < steps.Length; v++)
        {
            if (runs[v]?.Start == tick && !Fits(runs, v))
                return false;
            if (runs[v] is null && steps[v].Index > 0 && runs[v - 1]?.End + steps[v - 1].Operation.MaxWait <= tick)
                return false;
        }

        OracleRun[] present = [.. runs.Concat(setups).OfType<OracleRun>().Where(run => run.End > tick)];
        return problem.Resources.All(resource => Load(resource, present, tick) <= Capacity(resource, tick))
            && problem.Materials.All(material => Stock(material, runs, tick) >= 0);
    }

    /// <summary>What the runs cost, with the terms of the whole schedule once all have started.</summary>
    public decimal Price(OracleRun?[] runs)
    {
        decimal cost = 0;
        foreach ((OracleStep step, OracleRun? run) in steps.Zip(runs))
        {
            if (run is null)
                continue;
            cost += step.Operation.Cost + run.Way!.Cost + new Terms(step.Operation).Price(run.End);
            long end = run.End + step.Operation.MinWait;
            if (step.IsLast)
                cost += new Terms(step.Job).Price(end) + (problem.Objective.TotalLateness * (end - step.Job.Due) ?? 0);
        }

        if (runs.Contains(null))
            return cost;
        long makespan = problem.Jobs.Max(job => JobEnd(runs, job.Id)) ?? 0;
        return cost
            + (problem.Objective.Makespan * makespan)
            + (problem.Objective.MaxLateness * MaxLateness(runs) ?? 0);
    }

    public long? MaxLateness(OracleRun?[] runs) => problem.Jobs.Max(job => JobEnd(runs, job.Id) - job.Due);

    private static BreakPeriod AsBreak(CapacityPeriod period) => new(period.Start, period.End, period.Every);

    private static bool Covers(BreakPeriod span, long tick) =>
        tick >= span.Start && (tick - span.Start) % (span.Every ?? long.MaxValue) < span.End - span.Start;

    private static int Capacity(Resource resource, long tick) =>
        resource
            .Periods.Where(period => Covers(AsBreak(period), tick))
            .Select(period => period.Capacity)
            .SingleOrDefault(resource.Capacity);

    private bool IsOpen(string machine, string[] ids, long tick) =>
        !machines[machine].Breaks.Concat(ids.SelectMany(id => resources[id].Breaks)).Any(gap => Covers(gap, tick));

    private long[] Worked(OracleRun run) =>
        [
            .. Enumerable
                .Range(0, (int)(run.End - run.Start))
                .Select(k => run.Start + k)
                .Where(tick => IsOpen(run.Machine, run.Resources, tick)),
        ];

    private long? JobEnd(OracleRun?[] runs, string id)
    {
        int last = Array.FindLastIndex(steps, step => step.Job.Id == id);
        return last < 0 ? null : runs[last]?.End + steps[last].Operation.MinWait;
    }

    // The rules that need the run's end, which in a batch is known only when all members have joined.
    private bool Fits(OracleRun?[] runs, int v)
    {
        OracleStep step = steps[v];
        OracleRun run = runs[v]!;
        if (MeetsDowntime(run) || !new Terms(step.Operation).Allows(run.End))
            return false;
        if (step.IsLast && !new Terms(step.Job).Allows(run.End + step.Operation.MinWait))
            return false;
        if (!step.Operation.IsPausable && Worked(run).Length < run.End - run.Start)
            return false;
        if (step.Index == 0 || steps[v - 1].Operation is not { Transfer: { } share } before)
            return true;
        return Worked(run)[^(int)Math.Ceiling(share * run.Work)] >= runs[v - 1]!.End + before.MinWait;
    }

    private int Load(Resource resource, OracleRun[] present, long tick) =>
        present
            .Where(run => resource.IsKept || IsOpen(run.Machine, run.PausesWith, tick))
            .Sum(run => run.Needs.Where((_, k) => run.Resources[k] == resource.Id).Sum(need => need.Amount));

    private decimal Stock(Material material, OracleRun?[] runs, long tick)
    {
        decimal Amount(IEnumerable<MaterialAmount> lines) =>
            lines.Where(line => line.Material == material.Id).Sum(line => line.Amount);
        return material.Stock
            + material.Arrivals.Where(arrival => arrival.Time <= tick).Sum(arrival => arrival.Amount)
            + steps.Where((_, v) => runs[v]?.End <= tick).Sum(step => Amount(step.Operation.Makes))
            - steps.Where((_, v) => runs[v] is not null).Sum(step => Amount(step.Operation.Uses));
    }

    /// <summary>What a job or an operation says about its times.</summary>
    private readonly record struct Terms(
        long Release,
        long? Deadline,
        long? Due,
        decimal Earliness,
        decimal Tardiness,
        IReadOnlyList<Penalty> Penalties,
        IReadOnlyList<Period> Forbidden
    )
    {
        public Terms(Job job)
            : this(job.Release, job.Deadline, job.Due, job.Earliness, job.Tardiness, job.Penalties, job.ForbiddenEnds)
        { }

        public Terms(Operation op)
            : this(op.Release, op.Deadline, op.Due, op.Earliness, op.Tardiness, op.Penalties, op.ForbiddenEnds) { }

        public long[] Times =>
            [Release, Due ?? 0, .. Penalties.Select(term => term.Time), .. Forbidden.Select(period => period.End)];

        public bool Allows(long end) =>
            !(end > Deadline) && !Forbidden.Any(period => period.Start <= end && end < period.End);

        public decimal Price(long end)
        {
            long late = end - Due ?? 0;
            decimal cost = late > 0 ? Tardiness * late : Earliness * -late;
            foreach (Penalty term in Penalties)
            {
                long beyond = term.IsAfter ? end - term.Time : term.Time - end;
                cost += beyond > 0 ? term.Fee + (term.Rate * beyond) : 0;
            }

            return cost;
        }
    }
}
