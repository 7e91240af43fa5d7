namespace Punctual;

/// <summary>What a row was known as where its schedule came from. It outlasts a change of the route.</summary>
/// <param name="Step">The operation's own name, if it had one.</param>
/// <param name="Family">Its family, if that is known.</param>
internal sealed record RowSource(string? Step, string? Family)
{
    /// <summary>Names the rows of a schedule of this problem.</summary>
    public static Func<ScheduledOperation, RowSource?> In(Problem problem)
    {
        var jobs = new Lazy<Dictionary<string, Job>>(() => problem.Jobs.ToDictionary(job => job.Id));
        return row =>
            jobs.Value.GetValueOrDefault(row.Job)?.Operations.ElementAtOrDefault(row.Index) is { } step
                ? new(step.Step, step.Family)
                : null;
    }
}
