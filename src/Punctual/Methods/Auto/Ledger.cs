using Punctual.Runtime;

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
    // By arm.
    private static readonly double[] Floors = [0.2, 0.015, 0.03, 0.015, 0.01];

    // The local search starts with this gain, so that it has the time for as long as nothing else earns it.
    private const double Trust = 0.02;

    private readonly double[] spent = new double[Floors.Length];
    private readonly double[] gained = new double[Floors.Length];

    /// <summary>Of the given searches, the one that is furthest behind its share.</summary>
    public Arm Next(Worker worker, IEnumerable<Arm> arms)
    {
        using Lock.Scope turn = worker.Turn();
        double total = Trust + gained.Sum(),
            free = 1 - Floors.Sum();
        return arms.MinBy(arm =>
            spent[(int)arm] / (Floors[(int)arm] + (free * (gained[(int)arm] + (arm == Arm.Local ? Trust : 0)) / total))
        );
    }

    public void Enter(Worker worker, Arm arm, long ticks, double gain)
    {
        using Lock.Scope turn = worker.Turn();

        // A gain fades by half each time that the search grows twice as old.
        double before = spent.Sum(),
            fade = before / (before + Math.Max(1, ticks));
        for (int i = 0; i < gained.Length; i++)
            gained[i] *= fade;
        spent[(int)arm] += ticks;
        gained[(int)arm] += gain;
    }
}
