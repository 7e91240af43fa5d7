using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>
/// What a plan has left to do, as an ordinary problem and its schedule. Unlike in a replan, running work is part of it,
/// from now to its planned end, since that too can overrun.
/// </summary>
internal sealed class UnfinishedWork
{
    private readonly Remainder? left;
    private readonly HashSet<(string, int)> running = [];

    /// <param name="problem">The problem.</param>
    /// <param name="plan">A valid schedule of it, with or without a past.</param>
    /// <param name="report">The checker's report on that.</param>
    public UnfinishedWork(Problem problem, Schedule plan, CheckReport report)
    {
        if ((plan.Past ?? problem.Past) is not { } past)
        {
            (Problem, Plan, Setups) = (problem, plan, report.Setups);
            return;
        }

        var state = new ShopState(problem, past);
        long Left(StartedStep step) => state.HoursOf(step).Between(past.Now, step.Row.End);
        PastStep Reopened(StartedStep step) =>
            step.Past.Status == StepStatus.Running
                ? step.Past with
                {
                    Status = StepStatus.Paused,
                    Remaining = Left(step),
                }
                : step.Past;
        left = Remainder.Of(problem, new(past.Now, state.Started.Select(Reopened), past.Machines));
        running = [.. state.Running.Select(step => (step.Row.Job, left.ToRest(step.Row).Index))];
        Problem = left.Literal;
        Plan = new(left.Rest(plan.Operations).Select(row => IsRunning(row) ? row with { Start = past.Now } : row));
        Setups = [.. Checker.Check(Problem, Plan).Setups.Where(setup => !IsRunning(setup.Operation))];
    }

    public Problem Problem { get; }

    /// <summary>Only its running work may break a rule.</summary>
    public Schedule Plan { get; }

    public IReadOnlyList<ScheduledSetup> Setups { get; }

    /// <summary>Whether a row of <see cref="Plan"/> is under way.</summary>
    public bool IsRunning(ScheduledOperation row) => running.Contains((row.Job, row.Index));

    /// <summary>The place in <see cref="Problem"/> of a row of the whole plan, or null if it is done.</summary>
    public int? PlaceOf(ScheduledOperation row) =>
        left is null ? row.Index
        : left.Past.Fixes(row) ? null
        : left.ToRest(row).Index;
}
