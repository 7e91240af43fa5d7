using Punctual.Checking;

namespace Punctual;

/// <summary>The checker's exact arithmetic.</summary>
internal static class Pricing
{
    public static JobOutcome OfJob(PlacedJob placed, Objective objective)
    {
        Job job = placed.Job;
        Placement[] rows = placed.Route!;
        long end = placed.End!.Value;
        long? lateness = checked(end - job.Due);
        decimal earliness = (job.Earliness * Math.Max(0, -(lateness ?? 0))) + Of(job.Penalties, after: false, end);
        decimal tardiness = (job.Tardiness * Math.Max(0, lateness ?? 0)) + Of(job.Penalties, after: true, end);
        decimal processing = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            Operation operation = job.Operations[i];
            long late = checked(rows[i].End - operation.Due) ?? 0;
            earliness +=
                (operation.Earliness * Math.Max(0, -late)) + Of(operation.Penalties, after: false, rows[i].End);
            tardiness += (operation.Tardiness * Math.Max(0, late)) + Of(operation.Penalties, after: true, rows[i].End);
            processing += operation.Cost + (rows[i].Way?.Cost ?? 0);
        }

        return new(
            job.Id,
            end,
            lateness,
            new CostBreakdown
            {
                Earliness = Trim(earliness),
                Tardiness = Trim(tardiness),
                Processing = Trim(processing),
                TotalLateness = Trim(objective.TotalLateness * (lateness ?? 0)),
            }
        );
    }

    public static CostBreakdown OfSchedule(
        List<JobOutcome> jobs,
        List<ScheduledSetup> setups,
        List<Job> rejected,
        Objective objective
    ) =>
        new()
        {
            Earliness = Trim(jobs.Sum(job => job.Cost.Earliness)),
            Tardiness = Trim(jobs.Sum(job => job.Cost.Tardiness)),
            Processing = Trim(jobs.Sum(job => job.Cost.Processing)),
            TotalLateness = Trim(jobs.Sum(job => job.Cost.TotalLateness)),
            Setup = Trim(setups.Sum(setup => setup.Setup.Cost)),
            Rejection = Trim(rejected.Sum(job => job.RejectionCost ?? 0)),
            Makespan = Trim(objective.Makespan * jobs.Select(job => job.End).Append(0).Max()),
            MaxLateness = Trim(objective.MaxLateness * (jobs.Max(job => job.Lateness) ?? 0)),
        };

    /// <summary>The same value without trailing zeros, so that it prints as 2.5 and not 2.500000.</summary>
    public static decimal Trim(decimal value)
    {
        while (value.Scale > 0 && decimal.Round(value, value.Scale - 1) is var shorter && shorter == value)
            value = shorter;
        return value == 0 ? 0 : value;
    }

    private static decimal Of(IReadOnlyList<Penalty> penalties, bool after, long end)
    {
        decimal cost = 0;
        for (int i = 0; i < penalties.Count; i++)
        {
            long beyond = checked(after ? end - penalties[i].Time : penalties[i].Time - end);
            cost += penalties[i].IsAfter == after && beyond > 0 ? penalties[i].Fee + (penalties[i].Rate * beyond) : 0;
        }

        return cost;
    }
}
