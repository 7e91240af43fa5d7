using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// What each search has cost and gained, over all threads. A gain is the share of the gap between cost and bound
/// that a turn closed. Each search is owed a small share of the time in any case, and the rest goes by the gains.
/// </summary>
/// <param name="shop">The shop.</param>
internal sealed class TimeAllocator(Shop shop)
{
    private readonly double[] spent = new double[Enum.GetValues<SearchKind>().Length];
    private readonly double[] gained = new double[Enum.GetValues<SearchKind>().Length];
    private readonly Dictionary<SearchKind, double> leastShares = new()
    {
        [SearchKind.TimetableAnnealing] = shop.Has(ShopRules.Floor) ? Tuning.Timetables.LeastShare : 0,
        [SearchKind.GraphAnnealing] =
            SearchTable.LocalSearchFor(shop) == SearchKind.PathSearchWithRules ? Tuning.Auto.LeastForChoices : 0,
        [SearchTable.LocalSearchFor(shop)] = Tuning.Auto.LeastForLocal,
        [SearchKind.Lns] = Tuning.Auto.LeastForExact,
        [SearchKind.RisingLimit] = Tuning.Auto.LeastForBound,
        [SearchKind.FallingLimit] = Tuning.Auto.LeastForExact,
        [SearchKind.Extension] = SearchKind.RisingLimit.Supports(shop)
            ? Tuning.Auto.LeastForExtension
            : Tuning.Auto.ShareForProof(shop),
    };

    public SearchKind Local { get; } = SearchTable.LocalSearchFor(shop);

    /// <summary>Of the given searches, the one that is furthest behind its share.</summary>
    public SearchKind Next(Worker worker, IEnumerable<SearchKind> kinds)
    {
        using Lock.Scope turn = worker.Turn();
        double total = Tuning.Auto.Trust + gained.Sum();
        double free = 1 - leastShares.Values.Sum();
        double Gain(SearchKind kind) => gained[(int)kind] + (kind == Local ? Tuning.Auto.Trust : 0);
        return kinds.MinBy(kind => spent[(int)kind] / (leastShares[kind] + (free * Gain(kind) / total)));
    }

    public void Enter(Worker worker, SearchKind kind, long work, double gain)
    {
        using Lock.Scope turn = worker.Turn();

        // A gain fades by half each time that the search grows twice as old.
        double before = spent.Sum();
        double fade = before / (before + Math.Max(1, work));
        for (int i = 0; i < gained.Length; i++)
            gained[i] *= fade;
        spent[(int)kind] += work;
        gained[(int)kind] += gain;
    }
}
