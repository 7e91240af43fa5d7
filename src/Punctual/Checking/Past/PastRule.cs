namespace Punctual.Checking;

/// <summary>
/// The past is priced but not judged. The rest of a schedule is one of the problem that the past leaves.
/// </summary>
internal sealed class PastRule(Remainder left)
{
    private readonly Problem problem = left.Whole;
    private readonly Past past = left.Past;

    /// <summary>What a whole plan costs beyond its rest.</summary>
    public decimal SunkCost()
    {
        decimal cost = Changeovers().Sum(change => change.Setup.Cost);
        foreach (IGrouping<string, StartedStep> job in left.State.Started.Where(IsFixed).GroupBy(step => step.Job.Id))
        {
            // A job's own terms go with its end, and the rest counts the lateness of each job that it holds.
            StartedStep[] steps = [.. job];
            bool hasEnded = left.Ends.TryGetValue(job.Key, out long end);
            Job part = (hasEnded ? steps[0].Job : new(job.Key, [])).WithOperations(steps.Select(step => step.Step));
            Placement[] rows =
            [
                .. steps.Select(
                    (step, i) => new Placement(part, step.Row with { Index = i }, WorkingTime.Always, step.Way)
                ),
            ];
            Objective objective = left.Find(job.Key) is null ? problem.Objective : new();
            cost += Pricing.OfJob(new(part, rows) { StatedEnd = end }, objective).Cost.Total;
        }

        return cost;
    }

    public CheckReport Check(Schedule schedule, TimeWords words)
    {
        var rest = new Schedule(left.Rest(schedule.Operations))
        {
            OffHours = schedule
                .Operations.Where(row => schedule.OffHours.ContainsKey((row.Job, row.Index)) && !past.Fixes(row))
                .DistinctBy(row => (row.Job, row.Index))
                .ToDictionary(row => (row.Job, left.ToRest(row).Index), row => schedule.OffHours[(row.Job, row.Index)]),
        };
        CheckReport future = Checker.Check(left.Literal, rest, words);
        var inspection = new Inspection(problem, words);
        PlacedJob[] jobs = Match(inspection, schedule);
        inspection.Violations.AddRange(
            future.Violations.Where(fault =>
                fault.Kind is not (ViolationKind.Duplicate or ViolationKind.UnknownOperation)
            )
        );
        Dictionary<string, PlacedJob> byId = jobs.ToDictionary(job => job.Job.Id);

        List<JobOutcome> outcomes = [.. jobs.Where(job => job.IsComplete).Select(Price)];
        List<Job> rejected = [.. future.Rejected.Select(id => byId[id].Job)];
        List<ScheduledSetup> planned =
        [
            .. future.Setups.Select(setup => new ScheduledSetup(
                left.ToWhole(setup.Setup, setup.Operation.Machine),
                left.ToWhole(setup.Operation),
                new(setup.Start, setup.End)
            )),
        ];
        Changeover[] sunk = [.. Changeovers()];
        CostBreakdown cost = Pricing.OfSchedule(outcomes, planned, rejected, problem.Objective);
        cost = cost with { Setup = Pricing.Trim(cost.Setup + sunk.Sum(change => change.Setup.Cost)) };
        if (outcomes.Count + rejected.Count == jobs.Length)
            ClaimRule.Check(inspection, schedule, cost.Total);

        ScheduledOperation? RowOf(Changeover change) =>
            change.Step is { } step
                ? (IsFixed(step) ? byId[step.Job.Id].Route[step.Row.Index]?.Row : null)
                : left.Prepared(change.Begun!, schedule.Operations.Where(row => !past.Fixes(row)));
        IEnumerable<ScheduledSetup> shown = sunk.Select(change =>
                RowOf(change) is { } row ? new ScheduledSetup(change.Setup, row, change.Span) : null
            )
            .OfType<ScheduledSetup>();
        return new(cost, outcomes.AsReadOnly(), inspection.Violations.AsReadOnly())
        {
            Rejected = future.Rejected,
            Setups = [.. planned.Concat(shown).DistinctBy(setup => setup.Operation).OrderBy(setup => setup.Start)],
        };
    }

    /// <summary>Each job's rows, those that have started with the alternative that is nearest to them.</summary>
    public PlacedJob[] Match(Inspection inspection, Schedule schedule)
    {
        PlacedJob[] jobs = RowRule.Match(inspection, schedule);
        Dictionary<string, Placement?[]> routes = jobs.ToDictionary(job => job.Job.Id, job => job.Route);
        foreach (StartedStep step in left.State.Started)
            routes[step.Job.Id][step.Row.Index] = Place(inspection, step, routes[step.Job.Id][step.Row.Index]);
        return jobs;
    }

    private static bool IsFixed(StartedStep step) => step.Past.Status != StepStatus.Paused;

    private static Placement? Place(Inspection inspection, StartedStep step, Placement? placed)
    {
        (_, _, string machine, long start, long end) = step.Row;
        if (placed is null && IsFixed(step))
            RowRule.ReportMissing(inspection, step.Job, step.Row.Index);
        if (
            placed is not null
            && IsFixed(step)
            && (placed.Row.Machine, placed.Start, placed.End) != (machine, start, end)
        )
        {
            string place = step.Row.HasMachine ? $" on {machine}" : "";
            inspection.Add(
                ViolationKind.Past,
                placed,
                $"{placed} has started, and must stay{place} from {start:start} to {end:end}"
            );
        }

        return placed is null ? null : new(step.Job, placed.Row, placed.Hours, step.Way);
    }

    // Work out of order can end after the job's last step.
    private JobOutcome Price(PlacedJob job) =>
        Pricing.OfJob(
            job with
            {
                StatedEnd = checked(job.Placements.Max(placed => placed.End) + job.Job.Operations[^1].MinWait),
            },
            problem.Objective
        );

    // Each is shown as its row states it, or else as late as can be. It is cut to the time that there was.
    private IEnumerable<Changeover> Changeovers()
    {
        var times = new WorkingTimes(problem);
        foreach (Machine machine in problem.Machines.Where(machine => machine.Setups.Count > 0))
        {
            Dictionary<(string?, string?), Setup> setups = machine
                .Setups.Where(setup => setup.Time > 0 || setup.Cost > 0)
                .ToDictionary(setup => (setup.From, setup.To));
            string? family = machine.InitialFamily;
            long free = 0;
            IEnumerable<StartedStep> line = left.State.Lines[machine.Id];
            if (machine.BatchCapacity is not null)
            {
                line = line.GroupBy(
                    step => (step.Row.Start, step.Step.Family),
                    (_, load) => load.MinBy(step => step.Row.SetupStart is null)!
                );
            }

            foreach (StartedStep step in line)
            {
                ScheduledOperation row = step.Row;
                if (setups.GetValueOrDefault((family, step.Step.Family)) is { } setup)
                {
                    WorkingTime hours = times.Of(machine.Id, row.SetupResources);
                    long start = Math.Min(
                        row.Start,
                        Math.Max(free, row.SetupStart ?? hours.LatestStart(row.Start, setup.Time))
                    );
                    yield return new(
                        setup,
                        new(start, Math.Min(row.Start, hours.End(start, setup.Time) ?? row.Start)),
                        step,
                        null
                    );
                }

                (family, free) = (step.Step.Family, row.End);
            }

            MachineState? begun = past.Machines.FirstOrDefault(state =>
                state.Machine == machine.Id && state.IsChangeover
            );
            if (begun is not null && setups.GetValueOrDefault((family, begun.Family)) is { } last)
                yield return new(last, new(begun.Start, begun.End), null, begun);
        }
    }

    private sealed record Changeover(Setup Setup, Period Span, StartedStep? Step, MachineState? Begun);
}
