using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>
/// Finds the families that no started step shows: of orders that have left, and of begun changeovers.
/// </summary>
internal sealed class MachineFamilies(Problem problem, EarlierPlan earlier, Past past, ReplanNotes notes)
{
    private readonly ShopState state = new(problem, past);
    private readonly WorkingTimes times = new(problem);
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);

    /// <param name="strangers">Reports of jobs that have left the problem.</param>
    /// <param name="planStands">Whether rows without a report ran as planned.</param>
    public List<MachineState> Find(List<StepProgress> strangers, bool planStands)
    {
        bool Ran(GoneStep step) =>
            step.Past is not null || (planStands ? step.Row.Start < past.Now : step.Row.End <= past.Now);
        MachineState Left(string machine, string? family, long end) =>
            new(machine, family, Math.Min(end, past.Now), Math.Min(end, past.Now));
        ILookup<string, MachineState> known = earlier
            .Gone.Where(step => step.Source?.Family is not null && step.Row.End > step.Row.Start && Ran(step))
            .Select(step =>
                Left(
                    step.Row.Machine,
                    step.Source!.Family,
                    step.Past?.Status == StepStatus.Paused ? step.Past.Row.End : step.Row.End
                )
            )
            .Concat(
                strangers
                    .Where(report =>
                        report is { Machine: not null, Family: not null, Status: not StepStatus.NotStarted }
                    )
                    .Select(report => Left(report.Machine!, report.Family, report.End ?? report.Start ?? past.Now))
            )
            .Concat(earlier.Past?.Machines ?? [])
            .ToLookup(one => one.Machine);
        ILookup<string, ScheduledOperation> waiting = earlier
            .Rows.Where(row => row.End > row.Start && !past.Fixes(row))
            .ToLookup(row => row.Machine);
        List<MachineState> states = [];
        foreach (Machine machine in problem.Machines.Where(machine => machine.HasSetups))
        {
            StartedStep? last = state.Lines[machine.Id].LastOrDefault();
            if (last?.Past.Status == StepStatus.Running)
                continue;
            MachineState? other = known[machine.Id].Where(one => !(one.End <= last?.Row.End)).MaxBy(one => one.End);

            string? family = other is null ? state.Family(machine) : other.Family;
            ScheduledOperation? next = waiting[machine.Id].MinBy(row => (row.Start, row.SetupStart is null));
            bool isPrepared = other is { IsChangeover: true };
            MachineState? begun =
                next is null || (isPrepared && FamilyOf(next) == family)
                    ? null
                    : Begun(machine, family, other?.End ?? last?.Row.End ?? 0, next);

            if (begun is not null && !planStands)
                notes.Add("a changeover counts as begun, as it was planned", $"{machine.Id} to {begun.Family}");
            if ((begun ?? (isPrepared || family != state.Family(machine) ? other : null)) is { } present)
                states.Add(present);
        }

        return states;
    }

    private string? FamilyOf(ScheduledOperation row) => jobs[row.Job].Operations[row.Index].Family;

    private MachineState? Begun(Machine machine, string? family, long free, ScheduledOperation next)
    {
        string? wanted = FamilyOf(next);
        if (
            next.Start < past.Now
            || machine.Knowing(family).Setups.FirstOrDefault(setup => (setup.From, setup.To) == (family, wanted))
                is not { Time: > 0 } setup
        )
        {
            return null;
        }

        if (!AlternativeRule.Meets(next.SetupResources, machine.SetupNeeds))
            return null;
        WorkingTime hours = times.Of(machine.Id, next.SetupResources);
        long start = next.SetupStart ?? hours.LatestStart(next.Start, setup.Time);
        IEnumerable<Period> stops = machine.SetupsAvoidDowntime && next.SetupStart is null ? machine.Downtime : [];
        foreach (Period stop in stops.OrderByDescending(stop => stop.Start))
        {
            start =
                stop.Start < hours.End(start, setup.Time) && stop.End > start
                    ? hours.LatestStart(stop.Start, setup.Time)
                    : start;
        }

        return start >= free && start < past.Now && hours.End(start, setup.Time) is { } end
            ? new(machine.Id, wanted, start, end) { Resources = next.SetupResources }
            : null;
    }
}
