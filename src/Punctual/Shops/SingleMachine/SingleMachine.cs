namespace Punctual.Shops;

/// <summary>
/// A shop of one machine, on which every job is one operation. A job's number is its operation's. Immutable.
/// </summary>
internal sealed class SingleMachine
{
    public SingleMachine(Shop shop)
    {
        Shop = shop;
        Setups = shop.Setups[shop.Machine[0]];
        Rejection = shop.Rejection;
        IsConvex = !shop.Has(ShopRules.Curves | ShopRules.Downtime);
        Family = [.. shop.Modes.Select(modes => modes[0].Family)];
        Costs =
        [
            .. shop.Modes.Select(
                (modes, j) =>
                    Piecewise.Of(new Availability(shop, j, modes[0]).Between(shop.EarliestEnd[j], shop.LatestEnd[j]))
            ),
        ];
        MakespanWeight = shop.MaxTerms.Sum(maxTerm => maxTerm.Weight);
        Kinds =
        [
            .. Enumerable
                .Range(0, Count)
                .GroupBy(
                    j =>
                        (
                            shop.Duration[j],
                            Family[j],
                            Rejection[j],
                            string.Join(' ', Costs[j].Segments.ToArray().Select(s => (s.From, s.To, s.Value, s.Slope)))
                        ),
                    (_, same) => same.ToArray()
                ),
        ];
        Kind = new int[Count];
        foreach ((int kind, int[] jobs) in Kinds.Index())
            Array.ForEach(jobs, j => Kind[j] = kind);

        HasRuns = 3 * (Setups.IsFree ? Kinds.Length : Family.Distinct().Count()) < 2 * Count;
        Tour = HasRuns || Setups.IsFree || Count < 2 ? null : new(this);
    }

    public Shop Shop { get; }

    public int Count => Shop.Count;

    public SetupTable Setups { get; }

    public int[] Family { get; }

    /// <summary>By job: the cost of each end that it may have.</summary>
    public Piecewise[] Costs { get; }

    /// <inheritdoc cref="Shop.Rejection"/>
    public long[] Rejection { get; }

    public long MakespanWeight { get; }

    /// <summary>Whether each cost is convex, with no end forbidden between the release and the deadline.</summary>
    public bool IsConvex { get; }

    /// <summary>Whether idle time can pay.</summary>
    public bool MayWait => Shop.HasEarliness || Shop.Has(ShopRules.Curves);

    /// <summary>The groups of identical jobs.</summary>
    public int[][] Kinds { get; }

    public int[] Kind { get; }

    /// <summary>Whether many jobs share a family or, without setups, a kind.</summary>
    public bool HasRuns { get; }

    /// <summary>Null unless there are setups, and few jobs share a family.</summary>
    public Tour? Tour { get; }

    /// <summary>The admitted jobs in the order of their ends.</summary>
    public int[] SequenceOf(Draft draft) => Array.FindAll(draft.Order(Shop), j => draft.Modes[j] != Shop.Rejected);

    /// <summary>What it costs to leave out the jobs that are not in the sequence. They must all have a price.</summary>
    public long RejectionOf(int[] sequence) => Enumerable.Range(0, Count).Except(sequence).Sum(j => Rejection[j]);

    /// <summary>
    /// Identical jobs take their places in the order of their numbers, so that equal schedules look equal.
    /// </summary>
    public Solution ToSolution(long cost, ReadOnlySpan<int> sequence, ReadOnlySpan<long> times)
    {
        long[] ends = new long[Count];
        int[] modes = [.. Enumerable.Repeat(Shop.Rejected, Count)];
        int[] used = new int[Kinds.Length];
        for (int k = 0; k < sequence.Length; k++)
        {
            int job = Kinds[Kind[sequence[k]]][used[Kind[sequence[k]]]++];
            ends[job] = times[k];
            modes[job] = 0;
        }

        return new(cost, ends, modes);
    }
}
