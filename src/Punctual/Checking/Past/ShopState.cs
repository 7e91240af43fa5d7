namespace Punctual.Checking;

/// <summary>What a past leaves behind: when each machine is free and its family, who is busy, and the stock.</summary>
internal sealed class ShopState
{
    private readonly Problem problem;
    private readonly Past past;
    private readonly Dictionary<string, Machine> machines;
    private readonly Dictionary<string, MachineState> states;
    private readonly WorkingTimes upTimes;

    public ShopState(Problem problem, Past past)
    {
        this.problem = problem;
        this.past = past;
        machines = problem.Machines.ToDictionary(machine => machine.Id);
        states = past.Machines.ToDictionary(state => state.Machine);
        upTimes = UpTimes(problem);
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        var ways = new NearestWays(problem);
        StartedStep Place(Job job, PastStep step) => new(job, step, ways.Of(job.Operations[step.Row.Index], step));
        Started =
        [
            .. past
                .Steps.Select(step => (step, Job: jobs.GetValueOrDefault(step.Row.Job)))
                .Where(entry => entry.step.Row.Index >= 0 && entry.step.Row.Index < entry.Job?.Operations.Count)
                .Select(entry => Place(entry.Job!, entry.step)),
        ];
        Lines = Started
            .Where(step => step.Way.Duration > 0 && machines.ContainsKey(step.Row.Machine))
            .OrderBy(step => (step.Past.Status == StepStatus.Running, step.Row.End, step.Row.Start))
            .ToLookup(step => step.Row.Machine);
    }

    public StartedStep[] Started { get; }

    /// <summary>By machine: its started work, the latest last.</summary>
    public ILookup<string, StartedStep> Lines { get; }

    public IEnumerable<StartedStep> Running => Started.Where(step => step.Past.Status == StepStatus.Running);

    /// <summary>Hours in which downtime is a break, since work that has started goes on after it.</summary>
    public static WorkingTimes UpTimes(Problem problem) =>
        new(
            problem.With(
                problem.Machines.Select(machine => new Machine(machine.Id)
                {
                    Breaks =
                    [
                        .. machine.Breaks,
                        .. machine.Downtime.Select(stop => new BreakPeriod(stop.Start, stop.End)),
                    ],
                }),
                []
            )
        );

    /// <summary>The ticks outside a machine's downtime, whatever its hours.</summary>
    public static WorkingTime Uptime(Machine? machine) =>
        new(machine?.Downtime.Select(stop => new BreakPeriod(stop.Start, stop.End)) ?? []);

    public string? Family(Machine machine) =>
        states.TryGetValue(machine.Id, out MachineState? state) ? state.Family
        : Lines[machine.Id].LastOrDefault() is { } last ? last.Step.Family
        : machine.InitialFamily;

    /// <summary>Whether a changeover has begun that no work has followed yet.</summary>
    public bool IsPrepared(string machine) => states.GetValueOrDefault(machine)?.IsChangeover == true;

    /// <summary>When the machine has ended its running work or changeover. That is never before now.</summary>
    public long Free(string machine) =>
        Lines[machine]
            .Where(step => step.Past.Status == StepStatus.Running)
            .Select(step => step.Row.End)
            .Append(states.GetValueOrDefault(machine)?.End ?? 0)
            .Append(past.Now)
            .Max();

    /// <summary>The resources, each less what running work holds until that ends.</summary>
    public IEnumerable<Resource> Resources()
    {
        var held = Holdings().ToLookup(holding => holding.Id, holding => (holding.Span, holding.Amount));
        return problem.Resources.Select(resource => Less(resource, [.. held[resource.Id]]));
    }

    /// <summary>
    /// The stock after what started work has taken and made. If that took more than there was, the next deliveries
    /// make up for it.
    /// </summary>
    public IEnumerable<(Material Left, decimal Overdrawn)> Materials()
    {
        var used = Started.SelectMany(step => step.Step.Uses).ToLookup(line => line.Material, line => line.Amount);
        var made = Started
            .Where(step => step.Past.Status != StepStatus.Paused)
            .SelectMany(
                step => step.Step.Makes,
                (step, line) => (line.Material, Lot: new Arrival(step.Row.End, line.Amount))
            )
            .ToLookup(entry => entry.Material, entry => entry.Lot);
        foreach (Material material in problem.Materials)
        {
            Arrival[] lots = [.. material.Arrivals.Concat(made[material.Id]).OrderBy(lot => lot.Time)];
            decimal come = lots.Where(lot => lot.Time <= past.Now).Sum(lot => lot.Amount);
            decimal stock = material.Stock + come - used[material.Id].Sum();
            decimal owed = Math.Max(0, -stock);
            List<Arrival> coming = [];
            foreach (Arrival lot in lots.Where(lot => lot.Time > past.Now))
            {
                if (lot.Amount > owed)
                    coming.Add(lot with { Amount = lot.Amount - owed });
                owed = Math.Max(0, owed - lot.Amount);
            }

            yield return (material with { Stock = Math.Max(0, stock), Arrivals = coming }, Math.Max(0, -stock));
        }
    }

    /// <summary>When running work does not pause. Work that must not pause goes on through breaks.</summary>
    public WorkingTime HoursOf(StartedStep step)
    {
        Machine? machine = machines.GetValueOrDefault(step.Row.Machine);
        StartedStep[] load = machine?.BatchCapacity is null
            ? [step]
            : [.. Lines[machine.Id].Where(other => other.Past.Status == StepStatus.Running).Append(step)];
        return Array.TrueForAll(load, member => member.Step.IsPausable)
            ? upTimes.Of(step.Row.Machine, load.SelectMany(member => member.Row.Resources))
            : Uptime(machine);
    }

    private IEnumerable<(string Id, Period Span, int Amount)> Holdings()
    {
        HashSet<string> kept =
        [
            .. problem.Resources.Where(resource => resource.IsKept).Select(resource => resource.Id),
        ];
        IEnumerable<(string, Period, int)> Of(IEnumerable<(Need Need, string Id)> crew, long end, WorkingTime hours) =>
            crew.SelectMany(
                held => kept.Contains(held.Id) ? [new(past.Now, end)] : hours.OpenSpans(past.Now, end),
                (held, span) => (held.Id, span, held.Need.Amount)
            );
        var times = new WorkingTimes(problem);
        return Running
            .SelectMany(step => Of(step.Step.NeedsOf(step.Way).Zip(step.Row.Resources), step.Row.End, HoursOf(step)))
            .Concat(
                past.Machines.Where(state => state.End > past.Now && machines.ContainsKey(state.Machine))
                    .SelectMany(state =>
                        Of(
                            machines[state.Machine].SetupNeeds.Zip(state.Resources),
                            state.End,
                            times.Of(state.Machine, state.Resources)
                        )
                    )
            );
    }

    // Periods must not overlap, so up to the last end they are all written out, and those that repeat begin after it.
    private Resource Less(Resource resource, (Period Span, int Amount)[] held)
    {
        long until = held.Select(one => one.Span.End).Append(past.Now).Max();
        if (until == past.Now)
            return resource;
        List<CapacityPeriod> near = [];
        List<CapacityPeriod> periods = [];
        foreach (CapacityPeriod period in resource.Periods.Where(period => period.End > period.Start))
        {
            IEnumerable<Period> spans = Periods.Occurrences(period.Start, period.End, period.Every, past.Now, until);
            near.AddRange(spans.Select(span => new CapacityPeriod(span.Start, span.End, period.Capacity)));
            long skipped =
                period is { Every: { } every } && period.Start < until
                    ? (until - period.Start + every - 1) / every * every
                    : 0;
            if (period.Start + skipped >= until)
                periods.Add(period with { Start = period.Start + skipped, End = period.End + skipped });
        }

        long[] edges =
        [
            .. near.SelectMany(period => (long[])[period.Start, period.End])
                .Concat(held.SelectMany(one => (long[])[one.Span.Start, one.Span.End]))
                .Select(time => Math.Max(time, past.Now))
                .Distinct()
                .Order(),
        ];
        foreach ((long start, long end) in edges.Zip(edges.Skip(1)))
        {
            int capacity = near.Where(period => period.Start <= start && start < period.End)
                .Select(period => period.Capacity)
                .FirstOrDefault(resource.Capacity);
            long taken = held.Where(one => one.Span.Start <= start && start < one.Span.End)
                .Sum(one => (long)one.Amount);
            if (capacity - taken != resource.Capacity)
                periods.Add(new(start, end, (int)Math.Max(0, capacity - taken)));
        }

        return resource with
        {
            Periods = [.. periods.OrderBy(period => period.Start)],
        };
    }
}
