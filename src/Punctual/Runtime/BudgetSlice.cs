namespace Punctual.Runtime;

/// <summary>
/// A part of one thread's budget, from now on. It ends after so much work or at a share of the whole, whichever comes
/// first.
/// </summary>
internal readonly struct BudgetSlice(Worker worker, long work, double until)
{
    private readonly long begun = worker.Work;
    private readonly double from = worker.Fraction;

    public long Work => work;

    /// <summary>From 0 to 1.</summary>
    public double Progress =>
        work <= 0 || until <= from
            ? 1
            : Math.Max((double)(worker.Work - begun) / work, (worker.Fraction - from) / (until - from));

    public bool IsOver => !worker.Spend(0) || Progress >= 1;
}
