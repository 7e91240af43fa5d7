using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>
/// Gives each running step its crew and its end. One that cannot go on at once, for want of its machine or of pieces,
/// is paused.
/// </summary>
internal sealed class RunningWork(
    Problem problem,
    Dictionary<(string, int), PastStep> steps,
    long now,
    ReplanNotes notes
)
{
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<string, Machine> machines = problem.Machines.ToDictionary(machine => machine.Id);
    private readonly Dictionary<string, Resource> resources = problem.Resources.ToDictionary(resource => resource.Id);
    private readonly WorkingTimes times = new(problem);
    private readonly NearestWays ways = new(problem);
    private readonly Dictionary<string, long> taken = [];

    private PastStep[] Running => [.. steps.Values.Where(step => step.Status == StepStatus.Running)];

    public void Settle()
    {
        foreach (
            IGrouping<string, PastStep> line in Running
                .Where(step => step.Row.HasMachine)
                .GroupBy(step => step.Row.Machine)
        )
        {
            PastStep latest = line.MaxBy(step => step.Row.Start)!;
            bool Shares(PastStep other) =>
                machines[line.Key].BatchCapacity is not null && StepOf(other).Family == StepOf(latest).Family;
            foreach (PastStep other in line.Where(other => other != latest && !Shares(other)))
                Pause(other, latest.Row.Start, $"{line.Key} runs {Name(latest)}");
        }

        // Whoever is named comes first.
        foreach (PastStep step in Running.OrderBy(step => step.Row.Resources.Count == 0))
            Set(step with { Row = step.Row with { Resources = Crew(step) } });
        var state = new ShopState(problem, new(now, Running, []));
        var ends = state.Running.ToDictionary(
            step => step.Past,
            step => state.HoursOf(step).End(now, step.Past.Remaining!.Value) ?? now + step.Past.Remaining!.Value
        );
        ILookup<string, long> loads = ends.ToLookup(entry => entry.Key.Row.Machine, entry => entry.Value);
        foreach (StartedStep step in state.Running.OrderBy(step => step.Row.Index))
        {
            long end = step.Row.HasMachine ? loads[step.Row.Machine].Max() : ends[step.Past];
            if (Starves(step, end, state.HoursOf(step)))
                Pause(step.Past, now, $"it waits for pieces from the step before");
            else
                Set(step.Past with { Row = step.Row with { End = end }, Remaining = null });
        }
    }

    private bool Starves(StartedStep step, long end, WorkingTime hours)
    {
        int before = step.Row.Index - 1;
        if (before < 0 || step.Job.Operations[before] is not { Transfer: { } share } feeder)
            return false;
        long lot = (long)decimal.Ceiling(share * step.Way.Duration);
        return steps.GetValueOrDefault((step.Job.Id, before)) switch
        {
            { Status: StepStatus.Done } => false,
            { Status: StepStatus.Running } other => hours.LatestStart(end, lot) < other.Row.End + feeder.MinWait,
            _ => true,
        };
    }

    private Operation StepOf(PastStep step) => jobs[step.Row.Job].Operations[step.Row.Index];

    private string Name(PastStep step) => jobs[step.Row.Job].NameOf(step.Row.Index);

    private void Set(PastStep step) => steps[(step.Row.Job, step.Row.Index)] = step;

    private void Pause(PastStep step, long since, FormattableString cause)
    {
        Set(step with { Status = StepStatus.Paused, Row = step.Row with { End = Math.Max(step.Row.Start, since) } });
        notes.Add("cannot go on at once, and counts as paused", $"{Name(step)}, as {cause}");
    }

    // Each need gets someone who is named, even without the skill, or else whoever is free and there first.
    private string[] Crew(PastStep step)
    {
        IReadOnlyList<Need> needs = StepOf(step).NeedsOf(ways.Of(StepOf(step), step.Row));
        List<string> named = [.. step.Row.Resources.Where(resources.ContainsKey)];
        string? Take(string? id) => id is not null && named.Remove(id) ? id : null;
        string?[] crew = AlternativeRule.Meets(named, needs)
            ? [.. named.ToArray().Select(Take)]
            : [.. needs.Select(need => Take(named.Find(need.AnyOf.Contains)))];
        foreach ((int k, Need need) in needs.Index())
        {
            string id = crew[k] ??= Take(named.FirstOrDefault())
                ?? need.AnyOf.MinBy(id =>
                    (
                        taken.GetValueOrDefault(id) + need.Amount > CapacityNow(resources[id]),
                        times.Of(step.Row.Machine, id).NextOpen(now) ?? long.MaxValue
                    )
                )!;
            taken[id] = taken.GetValueOrDefault(id) + need.Amount;
        }

        return crew!;
    }

    private int CapacityNow(Resource resource)
    {
        long time = times.Of(Machine.None, resource.Id).NextOpen(now) ?? now;
        return resource
            .Periods.Where(period => Periods.Occurrences(period.Start, period.End, period.Every, time, time + 1).Any())
            .Select(period => period.Capacity)
            .FirstOrDefault(resource.Capacity);
    }
}
