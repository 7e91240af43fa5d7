namespace Punctual.Planning;

/// <summary>A plan that a question is asked about, brought up to the time of asking.</summary>
/// <param name="Today">The problem with its past, and with what stays put fixed in place.</param>
/// <param name="Plan">The plan with that past.</param>
internal sealed record Standing(Problem Today, Schedule Plan)
{
    public long Now => Today.Past?.Now ?? 0;

    public static Standing Of(Problem problem, Schedule plan, ReplanOptions? options)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (options is null && !plan.Operations.Any(row => row.IsPinned))
        {
            Problem today = problem.WithPast(plan.Past ?? problem.Past);
            return new(today, new(plan.Operations) { Past = today.Past });
        }

        var replan = new Replan(problem, plan, options);
        return new(replan.Problem, replan.AsItStands);
    }

    /// <summary>Valid rows as a schedule that can be saved and checked.</summary>
    public Schedule Priced(Schedule rows, CheckReport report) =>
        new(rows.Operations)
        {
            Cost = Pricing.Trim(report.Cost.Total),
            Past = Today.Past,
            SourceOf = RowSource.In(Today),
        };
}
