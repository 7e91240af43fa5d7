using Punctual.Shops;

namespace Punctual.Planning;

// The costs of the ends. Where a cost is not convex, the end stays on its side of that date.
internal sealed partial class HeldOrder
{
    private void AddCosts(CheckReport report)
    {
        foreach (Work work in shop.All)
        {
            Operation step = work.Step;
            AddCurve(End(work), 0, Terms(step.Due, step.Earliness, step.Tardiness, step.Penalties), step.ForbiddenEnds);
        }

        foreach (Job job in report.Jobs.Select(outcome => jobs[outcome.Job]))
        {
            int end = End(LastOf(job.Id));
            long wait = job.Operations[^1].MinWait;
            Limit(end, 0, job.Deadline - wait);
            AddCurve(end, wait, Terms(job.Due, job.Earliness, job.Tardiness, job.Penalties), job.ForbiddenEnds);
            if (job.Due is not null)
                AddCost(end, ConvexCost.Linear(nodes[end].Time, Units(problem.Objective.TotalLateness)));
        }

        AddLargest(problem.Objective.Makespan, report.Jobs.Select(job => (job.Job, job.End)));
        AddLargest(
            problem.Objective.MaxLateness,
            report.Jobs.Where(job => job.Lateness is not null).Select(job => (job.Job, job.Lateness!.Value))
        );
    }

    private static IEnumerable<Penalty> Terms(long? due, decimal early, decimal late, IReadOnlyList<Penalty> more) =>
        due is { } date ? [Penalty.Before(date, early), Penalty.After(date, late), .. more] : more;

    private long Units(decimal rate) => rate == 0 ? 0 : (long)(rate / problem.Magnitudes.CostUnit);

    private void AddCost(int node, ConvexCost cost) => nodes[node].Cost = nodes[node].Cost.Plus(cost);

    private void AddCurve(int node, long wait, IEnumerable<Penalty> terms, IReadOnlyList<Period> forbidden)
    {
        long end = nodes[node].Time;
        void Keep(long firstOfLater) =>
            Limit(node, end < firstOfLater ? 0 : firstOfLater, end < firstOfLater ? firstOfLater - 1 : null);
        foreach (Period period in forbidden.Where(period => period.End > period.Start))
        {
            Keep(period.Start - wait);
            Keep(period.End - wait);
        }

        foreach (Penalty term in terms)
        {
            long time = term.Time - wait;
            long rate = Units(term.Rate);
            if (term.Fee == 0 && rate >= 0)
            {
                AddCost(node, term.IsAfter ? ConvexCost.Around(time, 0, rate) : ConvexCost.Around(time, rate, 0));
                continue;
            }

            Keep(term.IsAfter ? time + 1 : time);
            if (term.IsAfter ? end > time : end < time)
                AddCost(node, ConvexCost.Linear(time, term.IsAfter ? rate : -rate));
        }
    }

    private void AddLargest(decimal weight, IEnumerable<(string Job, long Value)> values)
    {
        (string Job, long Value)[] all = weight == 0 ? [] : [.. values];
        if (all.Length == 0)
            return;
        long level = all.Max(one => one.Value);
        nodes.Add(new(level, level - horizon, level + horizon) { Cost = ConvexCost.Linear(level, Units(weight)) });
        foreach ((string job, long value) in all)
            Link(End(LastOf(job)), nodes.Count - 1, value - LastOf(job).Row.End);
    }
}
