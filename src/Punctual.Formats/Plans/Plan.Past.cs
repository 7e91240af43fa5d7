namespace Punctual.Formats;

// What a replan's table of operations says of its past.
internal sealed partial class Plan
{
    /// <summary>What had happened when the plan was made, if it is a replan.</summary>
    public Past? Past => schedule.Past ?? problem.Past;

    /// <summary>Whether there is a plan to list the changes from.</summary>
    public bool HasEarlierPlan => details.Replan is { Earlier.Operations.Count: > 0 };

    /// <summary>The headline figure of a replan's past.</summary>
    public (string Name, string Value, string Remark)? PastTotal()
    {
        int Count(StepStatus status) => Past!.Steps.Count(step => step.Status == status);
        return Past is null
            ? null
            : (
                "Operations done",
                $"{Count(StepStatus.Done)}",
                $"{Count(StepStatus.Running)} running and {Count(StepStatus.Paused)} paused at {Units.Start(Past.Now)}"
            );
    }

    /// <summary>The rows without what only serves to read them back.</summary>
    public Listing RowsToShow()
    {
        Listing all = Rows();
        string[] hidden = ["As of", "asOf", "family", "Actual start", "actualStart", "Actual end", "actualEnd"];
        int[] shown = [.. Enumerable.Range(0, all.Headings.Length).Where(k => !hidden.Contains(all.Headings[k]))];
        return all with
        {
            Headings = Array.ConvertAll(shown, k => all.Headings[k]),
            Rows = Array.ConvertAll(all.Rows[..schedule.Operations.Count], row => Array.ConvertAll(shown, k => row[k])),
        };
    }

    public PastStep? PastOf(ScheduledOperation row) => Past?.Find(row.Job, row.Index);

    /// <summary>
    /// Adds columns for each row's state. A family that no row shows gets a row of its own, which has no order.
    /// </summary>
    /// <param name="listing">With one row for each of the schedule's.</param>
    /// <param name="isPlain">Whether it has the schedule's headings, and not the planner's.</param>
    private Listing WithPast(Listing listing, bool isPlain)
    {
        if (Past is not { } past)
            return listing;
        string minutes = Units.Clock is null ? "" : " (min)";
        string[] added = isPlain
            ? ["status", "actualStart", "actualEnd", "remaining", "longestWait", "asOf"]
            : ["Status", "Actual start", "Actual end", $"Remaining time{minutes}", "Longest wait", "As of"];
        object now = Units.Value(past.Now, isEnd: false);
        object?[] State(PastStep? step) =>
            [
                step is null ? null : FloorCells.Name(step.Status),
                step?.Remaining is null ? null : Units.Value(step.Row.Start, isEnd: false),
                step?.Remaining is null ? null : Units.Value(step.Row.End, isEnd: step.Row.End > step.Row.Start),
                step?.Remaining is { } left ? Remaining(left) : null,
                step?.IsWaitMissed == true ? "missed" : null,
                now,
            ];
        string[] headings = [.. listing.Headings, .. added];
        object?[] Row(MachineState state) =>
            Array.ConvertAll(headings, heading =>
                heading.ToUpperInvariant().Replace(" ", "", StringComparison.Ordinal) switch
                {
                    "MACHINE" => state.Machine,
                    "START" => Units.Value(state.Start, isEnd: !state.IsChangeover),
                    "END" => Units.Value(state.End, isEnd: true),
                    "FAMILY" => state.Family,
                    "SETUPRESOURCES" => PlanCrews.Join(state.Resources),
                    "STATUS" => PlanTable.SetUp,
                    "ASOF" => now,
                    _ => (object?)null,
                }
            );
        bool IsShown(MachineState state) =>
            Setups.Values.Any(setup =>
                (setup.Operation.Machine, setup.Start, setup.End) == (state.Machine, state.Start, state.End)
                && state.IsChangeover
                && !past.Fixes(setup.Operation)
            );
        return listing with
        {
            Headings = headings,
            Rows =
            [
                .. listing.Rows.Zip(schedule.Operations, (cells, row) => (object?[])[.. cells, .. State(PastOf(row))]),
                .. past.Machines.Where(state => !IsShown(state)).Select(Row),
            ],
        };
    }

    // Of work that ran while the plant was closed.
    private OffHours? ActualDates(ScheduledOperation row) =>
        PastOf(row) switch
        {
            { Status: StepStatus.Done } step => step.Dates,
            { Status: StepStatus.Running, Dates: { } dates } => dates with { End = null },
            _ => null,
        };

    private decimal Remaining(long ticks) =>
        problem.Calendar is { } calendar
            ? Pricing.Trim(Math.Round(ticks * calendar.TickSeconds / 60m, 6))
            : Units.Length(ticks);
}
