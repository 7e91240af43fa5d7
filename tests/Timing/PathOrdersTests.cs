using Punctual.Construction;
using Punctual.Generating;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class PathOrdersTests
{
    private const long NoLimit = TimingNetwork.NoLimit;

    [Fact]
    public void After_any_shifts_the_times_equal_a_fresh_pass_and_the_cost_equals_the_flow_engines()
    {
        int made = 0;
        int cycles = 0;
        foreach ((PathOrders orders, Rng random) in Shops(1500))
        {
            for (int step = 0; step < 12; step++)
            {
                int[] line = MachineOrder(orders, orders.Shop.Movable[random.Below(orders.Shop.Movable.Length)]);
                int i = random.Below(line.Length - 1);
                int k = random.Between(i + 1, line.Length - 1);
                var shift = new Shift(line[i], line[k], random.Chance(0.5));
                var flows = orders.Shop.NewGraph();
                flows.Load(orders.Order.ToArray());
                bool timed = flows.Exchange(line[i], shift.Forward ? line[i] : line[k - 1], line[k], NoLimit);

                long limit = random.Chance(0.5) ? NoLimit : orders.Cost;
                long before = orders.Cost;
                bool kept = orders.Try([shift], limit);
                Assert.Equal((timed ? flows.Cost : NoLimit, timed && flows.Cost <= limit), (orders.TriedCost, kept));
                Assert.Equal(kept ? flows.Cost : before, orders.Cost);
                AssertFresh(orders);
                made = made + (kept ? 1 : 0);
                cycles = cycles + (timed ? 0 : 1);
            }
        }

        Assert.True(made > 3000 && cycles > 3000, $"{made} made, {cycles} cycles");
    }

    [Fact]
    public void Under_rules_the_times_after_any_shifts_equal_a_fresh_pass_and_cost_what_they_should()
    {
        int compared = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            Shop shop = new ShopCompiler(RandomShops.Small(seed, ShopFields.Hours | ShopFields.OperationAfter)).Shop;
            if (!shop.RoutesFit || shop.Count == 0 || shop.Has(ShopRules.Floor))
                continue;
            Rng random = new(seed);
            Draft start = new Dispatcher(shop).Draft(new(PriorityRule.Random), random).Realise(shop);
            PathOrders orders = new(shop);
            orders.Load(new Solution(0, start.Ends, start.Modes));
            for (int step = 0; step < 12; step++)
            {
                int[] line = MachineOrder(orders, random.Below(shop.Count));
                if (line.Length < 2)
                    continue;
                int i = random.Below(line.Length - 1);
                var shift = new Shift(line[i], line[random.Between(i + 1, line.Length - 1)], random.Chance(0.5));
                orders.Try([shift], random.Chance(0.5) ? NoLimit : orders.Cost);

                int[] order = orders.Order.ToArray();
                Assert.All(shop.Precedences.Pairs.Where(pair => start.Modes[pair.After] != Shop.Rejected), pair =>
                    Assert.True(order.IndexOf(pair.Before) < order.IndexOf(pair.After))
                );
                Draft fresh = (start with { Ends = new long[shop.Count], Sequence = order }).Realise(shop);
                if (!fresh.Modes.SequenceEqual(start.Modes) || fresh.Overrun(shop) > 0)
                    continue;
                Assert.Equal(fresh.Ends, orders.Ends.ToArray());
                Assert.Equal(fresh.Priced(shop).Cost, orders.Cost);
                compared++;
            }
        }

        Assert.True(compared > 1000, $"{compared} compared");
    }

    [Fact]
    public void No_listed_move_on_one_peak_makes_a_cycle_and_bounds_hold()
    {
        int tried = 0;
        foreach ((PathOrders orders, Rng random) in Shops(1200))
        {
            foreach (BlockNeighbourhood neighbourhood in Enum.GetValues<BlockNeighbourhood>())
            {
                var moves = new BlockMoves(orders, neighbourhood, random);
                moves.List();
                for (int i = 0; i < moves.Count; i++, tried++)
                {
                    long cost = moves.Price(moves[i]);
                    Assert.True(cost < NoLimit || !orders.HasTails);
                    if (
                        neighbourhood == BlockNeighbourhood.N1
                        && orders.HasTails
                        && moves.Estimate(moves[i]) is var estimate
                    )
                    {
                        Assert.True(estimate == cost || (estimate < cost && cost <= orders.Cost));
                    }
                }

                // The flows' bound must never turn down a move that meets its limit exactly.
                if (
                    moves.Count > 0
                    && moves[random.Below(moves.Count)] is var move
                    && moves.Price(move) is var price and < NoLimit
                )
                {
                    Assert.True(orders.HasTails ? moves.Make(move) : moves.Try(move, price));
                }

                AssertFresh(orders);
            }
        }

        Assert.True(tried > 20_000, $"{tried} moves");
    }

    [Fact]
    public void Tails_of_a_sum_bound_each_swap_and_list_no_cycle()
    {
        int exact = 0;
        int swaps = 0;
        foreach ((PathOrders orders, Rng random) in Shops(1500).Where(entry => !entry.Orders.HasTails))
        {
            var moves = new BlockMoves(orders, BlockNeighbourhood.Insertions, random, new(orders));
            for (int step = 0; step < 6; step++)
            {
                moves.List(allPaths: true);
                for (int i = 0; i < moves.Count; i++)
                {
                    long cost = moves.Price(moves[i]);
                    Assert.True(cost < NoLimit);
                    if (orders.Next(moves[i].Shift.First) != moves[i].Shift.Last)
                        continue;
                    Assert.True(moves.Estimate(moves[i]) <= cost);
                    exact = exact + (moves.Estimate(moves[i]) == cost ? 1 : 0);
                    swaps = swaps + 1;
                }

                _ = moves.Count > 0 && moves.Make(moves[random.Below(moves.Count)]);
            }
        }

        Assert.True(swaps > 2000 && exact > swaps / 3, $"{exact} of {swaps} estimates were exact");
    }

    [Fact]
    public void Filling_gaps_delays_nothing_and_overlaps_nothing()
    {
        int gained = 0;
        foreach ((PathOrders orders, _) in Shops(300))
        {
            int[] byJob = [.. Enumerable.Range(0, orders.Shop.Count)];
            var filler = new GapFiller(orders.Shop);
            filler.Fill(byJob, orders.Shop.FirstModes);
            long[] unfilled = Sequence.EarliestEnds(orders.Shop, byJob);
            Assert.Equal(Sequence.EarliestEnds(orders.Shop, Sequence.ByKey(filler.Ends)), filler.Ends);
            Assert.All(byJob, v => Assert.True(filler.Ends[v] <= unfilled[v]));
            gained += filler.Ends.SequenceEqual(unfilled) ? 0 : 1;
        }

        Assert.True(gained > 100);
    }

    [Fact]
    public void Relinking_ends_between_the_parents()
    {
        Shop shop = new ShopCompiler(Generators.AvciStorer(10, 10, "RAL", 1).MinMax()).Shop;
        PathOrders orders = new(shop);
        Rng random = new(1);
        long[] from = new Dispatcher(shop).Run(new(PriorityRule.Spt), random);
        long[] to = new Dispatcher(shop).Run(new(PriorityRule.Lpt), random);
        Relinking.Between(orders, new(0, from, shop.FirstModes), new(0, to, shop.FirstModes), 0.5, random);

        int Apart(long[] a, long[] b) =>
            shop.Pairs.Count(pair => a[pair.First] < a[pair.Second] != b[pair.First] < b[pair.Second]);
        long[] child = orders.Ends.ToArray();
        Assert.Equal(Apart(from, to), Apart(from, child) + Apart(child, to));
        Assert.InRange(Apart(from, child), 0.3 * Apart(from, to), 0.7 * Apart(from, to));
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        Problem problem = Generators.AvciStorer(10, 10, "RES", 1);
        foreach (Problem kind in (Problem[])[problem.MinMax(), problem.Regular()])
        {
            PathOrders orders = new(new ShopCompiler(kind).Shop);
            Rng random = new(1);
            orders.Load(Enumerable.Range(0, 100).ToArray());
            var moves = new BlockMoves(orders, BlockNeighbourhood.Insertions, random);
            long before = 0;
            for (int i = 0; i < 20_000; i++)
            {
                before = i == 15_000 ? GC.GetAllocatedBytesForCurrentThread() : before;
                moves.List();
                _ = moves.Count > 0 && moves.Try(moves[random.Below(moves.Count)], orders.Cost + 50);
            }

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    // With zero durations, releases and revisited machines.
    private static IEnumerable<(PathOrders Orders, Rng Random)> Shops(int count)
    {
        for (int seed = 0; seed < count; seed++)
        {
            Problem problem = RandomProblems.Small(seed);
            Shop shop = new ShopCompiler(seed % 3 == 0 ? problem.Regular() : problem.MinMax()).Shop;
            PathOrders orders = new(shop);
            Rng random = new(seed);
            orders.Load(Sequence.ByKey(new Dispatcher(shop).Run(new(PriorityRule.Random), random)));
            if (shop.Movable.Length > 0)
                yield return (orders, random);
        }
    }

    private static int[] MachineOrder(PathOrders orders, int v)
    {
        while (orders.Previous(v) != orders.None)
            v = orders.Previous(v);
        var line = new List<int>();
        while (v != orders.None)
        {
            line.Add(v);
            v = orders.Next(v);
        }
        return [.. line];
    }

    private static void AssertFresh(PathOrders orders)
    {
        Shop shop = orders.Shop;
        int[] order = orders.Order.ToArray();
        Assert.Equal(Sequence.EarliestEnds(shop, order), orders.Ends.ToArray());
        Assert.All(Sequence.MachineOrders(shop, order).Where(line => line.Length > 0), line =>
            Assert.Equal(line, MachineOrder(orders, line[0]))
        );
        var fresh = new PathOrders(shop);
        fresh.Load(order);
        Assert.Equal(order.Select(fresh.Tail), order.Select(orders.Tail));
        if (orders.HasTails)
            Assert.Equal(orders.Cost, shop.MaxTerms[0].Weight * order.Max(v => orders.Start(v) + orders.Tail(v)));
    }
}
