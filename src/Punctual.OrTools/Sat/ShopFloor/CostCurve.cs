namespace Punctual.OrTools.ShopFloor;

/// <summary>What an end costs: a sum of terms, each before or after a time.</summary>
internal sealed record CostCurve(IReadOnlyList<Penalty> Terms)
{
    /// <summary>From here on, the cost rises by <see cref="LastRate"/> in each tick.</summary>
    public long LastCorner => Terms.Select(term => term.Time + 1).Append(0).Max();

    public decimal LastRate => Terms.Where(term => term.IsAfter).Sum(term => term.Rate);

    /// <summary>The least cost of any end from 0 on.</summary>
    public decimal Least =>
        Terms
            .SelectMany(term => (long[])[term.Time - 1, term.Time, term.Time + 1])
            .Append(0)
            .Where(end => end >= 0)
            .Min(At);

    public static CostCurve Of(Operation operation) =>
        Of(operation.Due, operation.Earliness, operation.Tardiness, operation.Penalties);

    /// <summary>The job's share of the total lateness is a rate on both sides of its due date.</summary>
    public static CostCurve Of(Job job, Objective objective) =>
        Of(job.Due, job.Earliness - objective.TotalLateness, job.Tardiness + objective.TotalLateness, job.Penalties);

    public decimal At(long end) =>
        Terms.Sum(term => Beyond(term, end) > 0 ? term.Fee + (term.Rate * Beyond(term, end)) : 0);

    public static long Beyond(Penalty term, long end) => term.IsAfter ? end - term.Time : term.Time - end;

    private static CostCurve Of(long? due, decimal earliness, decimal tardiness, IReadOnlyList<Penalty> more)
    {
        IEnumerable<Penalty> terms = due is { } time
            ? [Penalty.Before(time, earliness), Penalty.After(time, tardiness), .. more]
            : more;
        return new([.. terms.Where(term => term.Rate != 0 || term.Fee != 0)]);
    }
}
