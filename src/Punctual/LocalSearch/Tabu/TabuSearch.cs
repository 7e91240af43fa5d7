using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Takes the best move that restores no order which a recent move reversed, unless it would give a new best schedule.
/// </summary>
internal sealed class TabuSearch(PathOrders orders, TabuRules rules, Worker worker)
{
    private const long NoLimit = TimingNetwork.NoLimit;

    private readonly BlockMoves moves = new(
        orders,
        rules.Neighbourhood,
        worker.Random,
        !orders.HasTails && SearchKind.LatenessTails.Supports(orders.Shop) ? new(orders) : null
    );
    private UncheckedArray<long> estimates = new(64);
    private int tenure = rules.ShortestTenure;

    public BestOfRun BestOfRun { get; } = new(orders, worker);

    public TabuList Tabu { get; } = new();

    /// <summary>The number of steps taken. It is the clock of <see cref="Tabu"/>.</summary>
    public long Steps { get; set; }

    public BlockMove LastMove { get; private set; }

    /// <summary>Searches from the loaded orders, and returns the best schedule on the way.</summary>
    public Solution Run(Termination termination)
    {
        Begin();
        long stalled = 0;
        long since = worker.Work;
        while (!termination.IsMet(stalled, worker.Work - since, BestOfRun.Cost) && Step([]))
        {
            bool isBest = BestOfRun.Note();
            stalled = isBest ? 0 : stalled + 1;
            since = isBest ? worker.Work : since;
        }
        return BestOfRun.HandIn();
    }

    /// <summary>Forgets the last run.</summary>
    public void Begin()
    {
        Steps += rules.LongestTenure + 1;
        BestOfRun.Reset();
    }

    /// <summary>Makes one move, other than those given. Returns false if there is none, or the budget ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(ReadOnlySpan<BlockMove> excluded)
    {
        // A path of a sum may have no move while others do.
        moves.List();
        if (moves.Count == 0 && !orders.HasTails)
            moves.List(allPaths: true);
        int chosen =
            moves.Estimates && !orders.HasTails && !rules.PricesExactly && excluded.IsEmpty
                ? ChooseByShortlist()
                : Choose(excluded);
        if (chosen < 0)
        {
            worker.Spend(orders.TakeWork());
            return false;
        }

        long before = orders.Cost;
        Forbid((LastMove = moves[chosen]).Shift, ++Steps + tenure);
        moves.Make(LastMove);
        if (rules.AdaptsTenure)
        {
            tenure =
                orders.Cost < BestOfRun.Cost
                    ? 1
                    : Math.Clamp(
                        tenure + (orders.Cost < before ? -1 : 1),
                        worker.Random.Between(rules.ShortestTenure, rules.ShortestTenure + 2),
                        rules.LongestTenure + 2
                    );
        }
        else if (rules.StepsPerTenure == 1 || Steps % rules.StepsPerTenure == 0)
        {
            tenure = worker.Random.Between(rules.ShortestTenure, rules.LongestTenure);
        }
        return worker.Spend(orders.TakeWork() + 10);
    }

    // The index of the move, or -1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(ReadOnlySpan<BlockMove> excluded)
    {
        int chosen = -1;
        long cheapest = NoLimit - 1;
        int ties = 0;
        int escape = -1;
        long escapeRank = long.MaxValue;
        for (int i = 0; i < moves.Count; i++)
        {
            BlockMove move = moves[i];
            long cost = rules.PricesExactly ? moves.Price(move) : moves.Estimate(move);
            if ((rules.PricesExactly || !moves.Estimates) && !worker.Spend(orders.TakeWork()))
                return -1;
            if (cost > cheapest || (!excluded.IsEmpty && excluded.Contains(move)))
                continue;

            if (cost >= BestOfRun.Cost && Until(move.Shift) is var until && until > Steps)
            {
                long rank =
                    rules.Escape == Escape.Oldest ? until
                    : rules.Escape == Escape.EmptyTheList ? cost
                    : worker.Random.Below(1 << 30);
                (escape, escapeRank) = rank < escapeRank ? (i, rank) : (escape, escapeRank);
                continue;
            }

            ties = cost < cheapest ? 1 : ties + 1;
            if (ties == 1 || worker.Random.Below(ties) == 0)
            {
                chosen = i;
                cheapest = cost;
            }
        }

        if (chosen < 0 && rules.Escape == Escape.EmptyTheList)
            Steps += rules.LongestTenure;
        return chosen >= 0 ? chosen : escape;
    }

    // Estimates of a sum are too hopeful to choose by, so the most promising moves are priced exactly.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseByShortlist()
    {
        UncheckedArray<long>.Reserve(ref estimates, moves.Count);
        for (int i = 0; i < moves.Count; i++)
        {
            estimates[i] =
                moves.Estimate(moves[i]) is var cost && (cost < BestOfRun.Cost || Until(moves[i].Shift) <= Steps)
                    ? cost
                    : NoLimit;
        }

        int chosen = -1;
        long cheapest = NoLimit;
        for (int priced = 0; priced < Tuning.Tabu.Shortlist || chosen < 0; priced++)
        {
            int next = -1;
            long hope = cheapest;
            for (
                int k = 0, i = worker.Random.Below(moves.Count);
                k < moves.Count;
                k++, i = i + 1 == moves.Count ? 0 : i + 1
            )
            {
                if (estimates[i] < hope)
                {
                    next = i;
                    hope = estimates[i];
                }
            }

            if (next < 0)
                break;
            estimates[next] = NoLimit;
            long cost = moves.Price(moves[next]);
            if (cost < cheapest && (cost < BestOfRun.Cost || Until(moves[next].Shift) <= Steps))
            {
                chosen = next;
                cheapest = cost;
            }
            if (cheapest < orders.Cost)
                break;
        }

        return chosen >= 0 || moves.Count == 0 ? chosen : worker.Random.Below(moves.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Until(Shift shift)
    {
        if (rules.ForbidsOperations)
            return Tabu.Until(shift.First, shift.First);

        long until = 0;
        for (int v = shift.First; v != shift.Last; v = orders.Next(v))
        {
            until = Math.Max(
                until,
                shift.Forward ? Tabu.Until(orders.Next(v), shift.First) : Tabu.Until(shift.Last, v)
            );
        }

        return until;
    }

    private void Forbid(Shift shift, long until)
    {
        if (rules.ForbidsOperations)
            Tabu.Forbid(shift.Last, shift.Last, until);
        for (int v = shift.First; v != shift.Last; v = orders.Next(v))
            Tabu.Forbid(shift.Forward ? shift.First : v, shift.Forward ? orders.Next(v) : shift.Last, until);
    }
}
