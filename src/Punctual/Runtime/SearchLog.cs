namespace Punctual.Runtime;

/// <summary>The best cost and bound that a thread knew once a search had improved one of them.</summary>
internal readonly record struct Improvement(string Search, long Cost, long Bound);

/// <summary>
/// What each search has done, over all threads. A gain counts only beyond what any thread had shared, so the gains
/// add up to the way from the first cost, or bound, to the last.
/// </summary>
internal sealed class SearchLog
{
    private readonly OrderedDictionary<string, Entry> entries = [];
    private long cost = SearchState.NoSchedule;
    private long bound = long.MinValue;

    /// <summary>In the order in which the searches were first heard of.</summary>
    public (string Search, Entry Entry)[] Entries => [.. entries.Select(pair => (pair.Key, pair.Value))];

    public void AddWork(string search, long work)
    {
        Entry entry = entries.GetValueOrDefault(search);
        entries[search] = entry with { Work = entry.Work + work };
    }

    public void Add(in Improvement news)
    {
        Entry entry = entries.GetValueOrDefault(news.Search);
        if (news.Cost < cost)
        {
            entry.FoundFirst |= cost == SearchState.NoSchedule;
            entry.CostGain += cost == SearchState.NoSchedule ? 0 : cost - news.Cost;
            cost = news.Cost;
        }

        if (news.Bound > bound && news.Bound != SearchState.NoSchedule)
        {
            entry.BoundGain += bound == long.MinValue ? 0 : news.Bound - bound;
            bound = news.Bound;
        }

        entries[news.Search] = entry;
    }

    public record struct Entry(long Work, bool FoundFirst, long CostGain, long BoundGain);
}
