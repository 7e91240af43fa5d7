namespace Punctual.Formats;

/// <summary>
/// An order that the tables do not have yet, such as one to ask a <see cref="Promise"/> for. It has no dates.
/// </summary>
/// <param name="Id">A name that no order of the tables has.</param>
/// <param name="Product">A product that has a routing.</param>
/// <param name="Quantity">How many. It is needed if times or materials go by the piece.</param>
public sealed record NewOrder(string Id, string Product, decimal? Quantity)
{
    /// <summary>The ids of its jobs in the problem that was read: one, or its lots and branches.</summary>
    public IReadOnlyList<string> JobsIn(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return [.. problem.Jobs.Where(job => Lots.IsPartOf(job, Id)).Select(job => job.Id)];
    }
}
