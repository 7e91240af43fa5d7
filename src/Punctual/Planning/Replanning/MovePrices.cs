namespace Punctual.Planning;

/// <summary>What it costs to move an operation from its earlier row.</summary>
/// <param name="PerTick">For each tick by which its end moves.</param>
/// <param name="PerMachine">For another machine.</param>
/// <param name="PerMove">For any other end.</param>
internal readonly record struct MovePrices(decimal PerTick, decimal PerMachine, decimal PerMove = 0)
{
    public bool AreFree => this == default;

    public decimal Of(ScheduledOperation before, ScheduledOperation after) =>
        (PerTick * Math.Abs(after.End - before.End))
        + (after.End == before.End ? 0 : PerMove)
        + (after.Machine == before.Machine ? 0 : PerMachine);

    /// <param name="problem">The problem.</param>
    /// <param name="earlier">By job and place: the row of an operation that is free to move.</param>
    public Problem AddTo(Problem problem, Func<string, int, ScheduledOperation?> earlier)
    {
        MovePrices prices = this;
        Job Priced(Job job) =>
            job.WithOperations(
                job.Operations.Select((step, i) => earlier(job.Id, i) is { } row ? prices.AddTo(step, row) : step)
            );
        return AreFree ? problem : problem.With(problem.Machines, problem.Jobs.Select(Priced));
    }

    private Operation AddTo(Operation step, ScheduledOperation row)
    {
        decimal change = PerMachine;
        Alternative[] ways =
        [
            .. step.Alternatives.Select(way =>
                way.Machine == row.Machine ? way : way with { Cost = way.Cost + change }
            ),
        ];
        return step.WithAlternatives(ways) with
        {
            Penalties =
            [
                .. step.Penalties,
                Penalty.Before(row.End, PerTick, PerMove),
                Penalty.After(row.End, PerTick, PerMove),
            ],
        };
    }
}
