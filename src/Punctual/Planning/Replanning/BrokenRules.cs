using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>Notes where the past differs from the rules. What an earlier replan has noted is not said again.</summary>
internal sealed class BrokenRules(Problem problem, EarlierPlan earlier, Past past, ReplanNotes notes)
{
    private readonly ShopState state = new(problem, past);
    private readonly WorkingTimes times = new(problem);
    private readonly Dictionary<string, Machine> machines = problem.Machines.ToDictionary(machine => machine.Id);

    public void Note()
    {
        foreach (StartedStep step in state.Started)
        {
            PastStep? saved = earlier.Saved(step.Job.Id, step.Row.Index);
            if (step.Past.IsWaitMissed && saved?.IsWaitMissed != true)
                notes.Add("the longest wait is already over", $"after {Name(step)}");
            if (IsNew(step))
                Note(step);
        }

        foreach (
            IGrouping<string, StartedStep> line in state.Lines.Where(line => machines[line.Key].BatchCapacity is null)
        )
        {
            StartedStep[] timed =
            [
                .. line.Where(step => step.Row.End > step.Row.Start && step.Past.Status != StepStatus.Paused),
            ];
            foreach ((StartedStep first, StartedStep next) in timed.Zip(timed.Skip(1)))
            {
                if (next.Row.Start < first.Row.End && (IsNew(first) || IsNew(next)))
                    notes.Add("shared a machine", $"{Name(first)} and {Name(next)} on {line.Key}");
            }
        }

        foreach ((Material material, decimal amount) in state.Materials().Where(entry => entry.Overdrawn > 0))
        {
            notes.Add(
                "more was used than there was, which is taken off the next deliveries",
                $"{Pricing.Trim(amount)} of {material.Id}"
            );
        }
    }

    private static string Name(StartedStep step) => step.Job.NameOf(step.Row.Index);

    private bool IsNew(StartedStep step) =>
        earlier.Saved(step.Job.Id, step.Row.Index) is not { } saved || !Replan.IsSame(saved.Row, step.Row);

    private void Note(StartedStep step)
    {
        ScheduledOperation row = step.Row;
        string name = Name(step);
        Machine? machine = machines.GetValueOrDefault(row.Machine);
        if (step.Step.Alternatives.All(way => way.Machine != row.Machine))
            notes.Add("ran on a machine that is not on the route", $"{name} on {row.Machine}");
        if (IsOutOfOrder(step))
            notes.Add("started before the step before it was done", $"{name}");
        bool isTimed = row.End > row.Start && step.Past.Status != StepStatus.Paused;
        WorkingTime hours = times.Of(row.Machine, row.Resources);
        if (
            step.Past.Dates is not null
            || (isTimed && row.Start < past.Now && !(hours.IsOpen(row.Start) && hours.IsOpen(row.End - 1)))
        )
        {
            notes.Add("ran in closed hours", $"{name}");
        }
        else if (
            isTimed
            && machine?.BatchCapacity is null
            && state.HoursOf(step).Between(row.Start, row.End) is var work
            && work > step.Way.Duration
        )
        {
            notes.Add("longer than planned", $"{name}, {work:span} for {step.Way.Duration:span}");
        }

        if (
            isTimed
            && machine?.Downtime.Where(stop => stop.Start < row.End && row.Start < stop.End).ToArray() is [var hit, ..]
        )
        {
            string kind =
                step.Past.Status == StepStatus.Done
                    ? "done in spite of downtime"
                    : "hit by downtime, and goes on after it";
            notes.Add(kind, $"{name}, {hit.Start:start} to {hit.End:end}");
        }

        long? deadline = row.Index == step.Job.Operations.Count - 1 ? step.Job.Deadline - step.Step.MinWait : null;
        if (step.Past.Status != StepStatus.Paused && (row.End > deadline || row.End > step.Step.Deadline))
            notes.Add("past a deadline", $"{name}, which ends at {row.End:end}");
    }

    private bool IsOutOfOrder(StartedStep step) =>
        step.Row.Index > 0
        && step.Job.Operations[step.Row.Index - 1].Transfer is null
        && past.Find(step.Job.Id, step.Row.Index - 1) is var before
        && (before?.Status != StepStatus.Done || before.Row.End > step.Row.Start);
}
