using Punctual.Solving;

namespace Punctual.Methods;

/// <summary>The searches that <c>auto</c> shares its time between.</summary>
internal enum Arm
{
    Local,
    Lns,
    Rising,
    Falling,
    Extension,
}

/// <summary>
/// What each search has cost and gained, over all threads. A gain is the share of the gap between cost and bound
/// that a turn closed. Each search is owed a small share of the time in any case, and the rest goes by the gains.
/// </summary>
internal sealed class Ledger
{
    private static readonly double[] Floors = [Knob.Get("F0", 0.2), Knob.Get("F1", 0.015), Knob.Get("F2", 0.03), Knob.Get("F3", 0.015), 0.01];

    // The local search starts with this gain, so that it has the time for as long as nothing else earns it.
    private const double Trust = 0.02;

    private readonly double[] spent = new double[Floors.Length];
    private readonly double[] gained = new double[Floors.Length];

    /// <summary>Of the given searches, the one that is furthest behind its share.</summary>
    public Arm Next(Worker worker, IEnumerable<Arm> arms)
    {
        using Lock.Scope turn = worker.Turn();
        double total = Trust + gained.Sum(), free = 1 - Floors.Sum();
        return arms.MinBy(arm => spent[(int)arm] / (Floors[(int)arm] + (free * (gained[(int)arm] + (arm == Arm.Local ? Trust : 0)) / total)));
    }

    public void Enter(Worker worker, Arm arm, long ticks, double gain)
    {
        using Lock.Scope turn = worker.Turn();

        // A gain fades by half each time that the search grows twice as old.
        double before = spent.Sum(), fade = before / (before + Math.Max(1, ticks));
        for (int i = 0; i < gained.Length; i++)
            gained[i] *= fade;
        spent[(int)arm] += ticks;
        gained[(int)arm] += gain;
        if (Knob.Get("TRACE", 0) > 0 && worker.IsStopped) Console.Error.WriteLine($"spent {string.Join(' ', spent.Select(x => $"{x / 1e8:F2}"))} gained {string.Join(' ', gained.Select(x => $"{x:F3}"))} bound {worker.Bound} best {worker.BestCost}");
    }
}
