namespace Punctual.OrTools.ShopFloor;

/// <summary>The best schedule and bound so far. Nothing gets in without the checker's word.</summary>
internal sealed class Incumbent(Problem problem, ShopSatOptions options)
{
    private readonly Lock gate = new();
    private decimal? bound;
    private bool isInfeasible;

    public Schedule? Best { get; private set; }

    public bool IsClosed => isInfeasible || bound >= Best?.Cost;

    public Schedule Result =>
        new(Best?.Operations ?? [])
        {
            Cost = Best?.Cost,
            LowerBound = isInfeasible ? null : bound,
            Status = (Best, IsClosed) switch
            {
                (null, true) => ScheduleStatus.Infeasible,
                (null, false) => ScheduleStatus.Unknown,
                (_, true) => ScheduleStatus.Optimal,
                _ => ScheduleStatus.Feasible,
            },
        };

    /// <summary>Keeps the rows if they are the cheapest so far. Returns their first fault, if they have one.</summary>
    public Violation? Offer(IReadOnlyList<ScheduledOperation> rows)
    {
        CheckReport report = Checker.Check(problem, new(rows));
        if (!report.IsValid)
            return report.Violations[0];
        decimal cost = Pricing.Trim(report.Cost.Total);
        lock (gate)
        {
            if (Best?.Cost <= cost)
                return null;
            Best = new(rows) { Cost = cost };
            if (bound > cost)
                bound = null;
            options.OnSchedule?.Invoke(Best);
        }

        return null;
    }

    /// <summary>A bound above a known cost is wrong, and is thrown away.</summary>
    public void Prove(decimal least)
    {
        lock (gate)
        {
            if (least <= bound || least > Best?.Cost)
                return;
            bound = Pricing.Trim(least);
            options.OnBound?.Invoke(bound.Value);
        }
    }

    public void ProveInfeasible() => isInfeasible = Best is null;
}
