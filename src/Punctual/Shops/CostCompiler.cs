namespace Punctual.Shops;

/// <summary>Translates a problem's money to cost units.</summary>
internal sealed class CostCompiler(Problem problem)
{
    // By rates: the cost around a due date of 0. Costs of the same rates share their slopes.
    private readonly Dictionary<(long, long), ConvexCost> shapes = [];
    private readonly bool isInWholeMoney = problem.Magnitudes.CostUnit == 1;

    public long Units(decimal amount) =>
        amount == 0 ? 0 : (long)(isInWholeMoney ? amount : amount / problem.Magnitudes.CostUnit);

    /// <summary>
    /// The cost of an operation's end, with that of the job if it is the last. If it is not convex, this gives its
    /// floor and its curve.
    /// </summary>
    public (ConvexCost Cost, Curve? Curve) OfEnd(Operation operation, Job? job)
    {
        long wait = operation.MinWait;
        ConvexCost cost = Around(operation.Due, operation.Earliness, operation.Tardiness)
            .Plus(Around(job?.Due - wait, job?.Earliness, job?.Tardiness));
        if (job?.Due is { } due)
            cost = cost.Plus(ConvexCost.Linear(due - wait, Units(problem.Objective.TotalLateness)));
        if (
            operation.Penalties.Count
                + operation.ForbiddenEnds.Count
                + (job is null ? 0 : job.Penalties.Count + job.ForbiddenEnds.Count)
            == 0
        )
        {
            return (cost, null);
        }

        IEnumerable<CostTerm> Terms(IEnumerable<Penalty> penalties, long shift) =>
            penalties.Select(term => new CostTerm(term.IsAfter, term.Time - shift, Units(term.Rate), Units(term.Fee)));
        var curve = Curve.Of(
            cost,
            [.. Terms(operation.Penalties, 0), .. Terms(job?.Penalties ?? [], wait)],
            [
                .. operation.ForbiddenEnds,
                .. (job?.ForbiddenEnds ?? []).Select(period => new Period(period.Start - wait, period.End - wait)),
            ]
        );
        return curve.IsConvex ? (curve.Parts[0].Cost, null) : (curve.Floor(problem.Magnitudes.Horizon), curve);
    }

    private ConvexCost Around(long? due, decimal? earliness, decimal? tardiness)
    {
        if (due is null)
            return ConvexCost.Zero;
        (long Earliness, long Tardiness) rates = (Units(earliness ?? 0), Units(tardiness ?? 0));
        if (!shapes.TryGetValue(rates, out ConvexCost? shape))
            shapes[rates] = shape = ConvexCost.Around(0, rates.Earliness, rates.Tardiness);
        return shape.Later(due.Value);
    }
}
