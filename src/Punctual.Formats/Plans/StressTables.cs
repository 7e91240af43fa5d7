namespace Punctual.Formats;

/// <summary>A stress test as its planner reads it.</summary>
internal sealed class StressTables(Plan plan, StressTest test)
{
    private readonly PlanUnits units = plan.Units;

    public string Assumptions
    {
        get
        {
            StressOptions options = test.Options;
            string Share(double share) => $"{PlanUnits.Text((decimal)Math.Round(100 * share, 4))}%";
            string breakdowns =
                options.RepairTime == 0
                    ? "nothing breaks down"
                    : $"on average a machine stops for {units.Span(options.RepairTime!.Value)} "
                        + $"after {units.Span(options.TimeBetweenBreakdowns!.Value)} of work";
            string runs = Reading.Counted(options.Runs!.Value, "run");
            return $"{runs}: {Share(options.OverrunChance)} of the work overruns, "
                + $"by {Share(options.MeanOverrun)} on average, and {breakdowns}.";
        }
    }

    public Listing Totals()
    {
        bool IsLate(JobRisk job) => plan.Outcomes[job.Job].Lateness > 0;
        object?[][] rows =
        [
            ["Cost", units.Round(plan.Report.Cost.Total), Pricing.Trim(Math.Round(test.MeanCost, 2))],
            ["Orders late", (decimal)test.Jobs.Count(IsLate), Pricing.Trim(Math.Round((decimal)test.MeanLateJobs, 1))],
        ];
        return new("Totals", ["", "As planned", "Mean of the runs"], rows) { Caption = Assumptions };
    }

    public Listing Orders()
    {
        object?[] Row(JobRisk risk)
        {
            Job job = plan.Jobs[risk.Job];
            return
            [
                risk.Job,
                risk.OnTimeChance is { } chance ? Percent(chance) : null,
                End(job.Due ?? job.Deadline),
                End(risk.PlannedEnd),
                End(risk.MedianEnd),
                End(risk.SafeEnd),
                risk.LongWaitChance > 0 ? Percent(risk.LongWaitChance) : null,
            ];
        }

        return new Listing(
            "Orders",
            ["Order", "On time (%)", "Due", "Planned end", "Half end by", "9 of 10 end by", "Max wait passed (%)"],
            [.. test.Jobs.OrderBy(risk => risk.OnTimeChance ?? 2).Select(Row)]
        )
        {
            Caption = "The floor keeps the plan's machines, crews and order of work, and starts nothing early.",
        }.Trimmed("Order");
    }

    // Only what happened in every run, or in none, is shown so.
    private static decimal Percent(double share) =>
        share is 0 or 1 ? (decimal)(100 * share) : Math.Clamp(Math.Round((decimal)(100 * share)), 1, 99);

    private object? End(long? tick) =>
        tick is not { } end ? null
        : units.CanShow(end) ? units.Value(end, isEnd: true)
        : units.End(end);
}
