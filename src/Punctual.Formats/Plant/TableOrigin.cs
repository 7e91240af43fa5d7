using System.Runtime.CompilerServices;

namespace Punctual.Formats;

/// <summary>
/// What dated tables said that their problem cannot hold. It goes with the problem's calendar, which a replan keeps,
/// and is no part of the problem's value or of its JSON.
/// </summary>
internal sealed class TableOrigin
{
    private static readonly ConditionalWeakTable<PlantCalendar, TableOrigin> Known = [];

    private readonly Dictionary<decimal, decimal> rates = [];

    /// <summary>The order of day and month that was given. It holds for plans and options too.</summary>
    public DateStyle? Dates { get; init; }

    /// <summary>Null unless the problem was read from dated tables.</summary>
    public static TableOrigin? Of(Problem problem) =>
        problem.Calendar is { } calendar && Known.TryGetValue(calendar, out TableOrigin? origin) ? origin : null;

    /// <summary>
    /// The report at the rates that the tables gave. A problem's rates have six places, so 10 an hour is 0.166667 a
    /// minute, and 300 hours of it would show as 3000.01.
    /// </summary>
    public static CheckReport Reprice(Problem problem, CheckReport report)
    {
        if (Of(problem) is not { } origin)
            return report;
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        JobOutcome Exact(JobOutcome outcome)
        {
            Job job = jobs[outcome.Job];
            long lateness = outcome.Lateness ?? 0;
            CostBreakdown cost = outcome.Cost with
            {
                Earliness = origin.Exact(outcome.Cost.Earliness, job.Earliness, Math.Max(0, -lateness)),
                Tardiness = origin.Exact(outcome.Cost.Tardiness, job.Tardiness, Math.Max(0, lateness)),
            };
            return new(outcome.Job, outcome.End, outcome.Lateness, cost);
        }

        JobOutcome[] outcomes = [.. report.Jobs.Select(Exact)];
        long end = outcomes.Select(job => job.End).Append(0).Max();
        CostBreakdown total = report.Cost with
        {
            Earliness = outcomes.Sum(job => job.Cost.Earliness),
            Tardiness = outcomes.Sum(job => job.Cost.Tardiness),
            Makespan = origin.Exact(report.Cost.Makespan, problem.Objective.Makespan, end),
        };
        return new(total, outcomes, report.Violations) { Rejected = report.Rejected, Setups = report.Setups };
    }

    public void Attach(PlantCalendar calendar) => Known.AddOrUpdate(calendar, this);

    public void Remember(decimal ratePerTick) =>
        rates.TryAdd(Math.Round(ratePerTick, ProblemValidator.CostPlaces), ratePerTick);

    private decimal Exact(decimal cost, decimal rate, long ticks) =>
        rate > 0 && rates.TryGetValue(rate, out decimal exact)
            ? Pricing.Trim(Math.Round(cost + ((exact - rate) * ticks), ProblemValidator.CostPlaces))
            : cost;
}
