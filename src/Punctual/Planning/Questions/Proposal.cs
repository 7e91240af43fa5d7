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
