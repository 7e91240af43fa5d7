using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>A measure before it is tested: overtime, or without a shift one more of a resource.</summary>
/// <param name="Shift">When the overtime is.</param>
/// <param name="Machine">The machine that opens for it, if any.</param>
/// <param name="Resources">Those that open for it, or the one of which there is one more.</param>
/// <param name="Estimate">A rough guess at the saving. It only picks what is tested.</param>
internal sealed record Proposal(Period? Shift, string? Machine, string[] Resources, double Estimate)
{
    public Problem Apply(Problem problem) =>
        problem.With(
            problem.Machines.Select(one => one.Id == Machine ? new(one) { Breaks = Opened(one.Breaks) } : one),
            problem.Resources.Select(one => Resources.Contains(one.Id) ? Changed(one) : one),
            problem.Jobs,
            problem.Objective
        );

    /// <summary>The plan with its running work ending as soon as the longer hours let it.</summary>
    public static Schedule Hastened(Schedule plan, Problem usual, Problem changed)
    {
        if (plan.Past is not { } past)
            return plan;
        var before = new ShopState(usual, past);
        var after = new ShopState(changed, past);
        ScheduledOperation Sooner(StartedStep step)
        {
            long left = before.HoursOf(step).Between(past.Now, step.Row.End);
            long? end = left > 0 ? after.HoursOf(step).End(past.Now, left) : null;
            return end < step.Row.End ? step.Row with { End = end.Value } : step.Row;
        }

        var sooner = before.Running.ToDictionary(step => (step.Row.Job, step.Row.Index), Sooner);
        ScheduledOperation Row(ScheduledOperation row) => sooner.GetValueOrDefault((row.Job, row.Index), row);
        return new(plan.Operations.Select(Row))
        {
            Past = new(past.Now, past.Steps.Select(step => step with { Row = Row(step.Row) }), past.Machines),
        };
    }

    // The new one has the hours of the others, so a time when nobody is there stays so.
    private Resource Changed(Resource resource) =>
        Shift is not null
            ? resource with
            {
                Breaks = Opened(resource.Breaks),
            }
            : resource with
            {
                Capacity = resource.Capacity + Math.Sign(resource.Capacity),
                Periods =
                [
                    .. resource.Periods.Select(one => one with { Capacity = one.Capacity + Math.Sign(one.Capacity) }),
                ],
            };

    // A repeating break that meets the shift becomes single ones up to there, and repeats again after it.
    private List<BreakPeriod> Opened(IReadOnlyList<BreakPeriod> breaks)
    {
        (long from, long to) = Shift!.Value;
        List<BreakPeriod> left = [];
        foreach (BreakPeriod gap in breaks)
        {
            if (!Periods.Occurrences(gap.Start, gap.End, gap.Every, from, to).Any())
            {
                left.Add(gap);
                continue;
            }

            Period[] begun = [.. Periods.Occurrences(gap.Start, gap.End, gap.Every, 0, to)];
            foreach ((long start, long end) in begun)
            {
                if (start < from)
                    left.Add(new(start, Math.Min(end, from)));
                if (end > to)
                    left.Add(new(to, end));
            }

            if (gap.Every is { } every)
                left.Add(new(begun[^1].Start + every, begun[^1].End + every, every));
        }

        return left;
    }
}
