using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class ScheduleGraphTests
{
    [Fact]
    public void After_any_moves_and_undos_the_cost_equals_a_fresh_solve_and_an_LP()
    {
        int tested = 0;
        int refused = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            Problem problem = RandomProblems.Small(seed);
            var compiler = new ShopCompiler(problem);
            var random = new Rng(seed);
            if (Orders.Random(compiler.Shop, random) is not { } orders)
                continue;

            for (int step = 0; step < 30; step++)
            {
                MoveAtRandom(orders, random, depth: 0);
                orders.Commit();
                AssertFresh(compiler, problem, orders);
            }

            Assert.Equal(
                LinearTiming.Cost(problem, orders.MachineOrders())!.Value,
                (double)compiler.Money(orders.Cost),
                1e-5
            );
            refused += AssertOneMoveMatchesLp(compiler, problem, orders, random) ? 0 : 1;
            tested++;
        }

        Assert.InRange(tested, 1000, 1500);
        Assert.InRange(refused, 50, tested - 50);
    }

    [Fact]
    public void A_limit_refuses_exactly_the_moves_that_cost_more()
    {
        foreach (
            (ScheduleGraph orders, int a, long cost) in Swaps(400).Where(swap => swap.Cost < TimingNetwork.NoLimit)
        )
        {
            Assert.Equal(cost, orders.PriceSwap(a, cost));
            Assert.Equal(TimingNetwork.NoLimit, orders.PriceSwap(a, cost - 1));
        }
    }

    [Fact]
    public void N3_keeps_every_swap_that_improves_and_drops_others()
    {
        int improving = 0;
        int dropped = 0;
        foreach ((ScheduleGraph orders, int a, long cost) in Swaps(4000))
        {
            bool kept = Neighbourhood.N3.Contains(orders, a);
            Assert.True(kept || cost >= orders.Cost);
            Assert.True(!kept || Neighbourhood.N2.Contains(orders, a));
            improving += cost < orders.Cost ? 1 : 0;
            dropped += !kept && Neighbourhood.N1.Contains(orders, a) ? 1 : 0;
        }

        Assert.True(improving > 1000 && dropped > 1000, $"{improving} improved, {dropped} were dropped");
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        var random = new Rng(1);
        ScheduleGraph orders = Orders.Random(
            new ShopCompiler(Generating.Generators.AvciStorer(10, 10, "RAL", 1)).Shop,
            random
        )!;
        Move move = GraphRules.Moves(orders, random, jobShare: 0.1);
        long Allocated(int moves)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < moves; i++)
            {
                move.Try(orders.Cost + 500);
                orders.Commit();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(50_000);
        Assert.Equal(0, Allocated(5000));
    }

    private static IEnumerable<(ScheduleGraph Orders, int A, long Cost)> Swaps(int problems) =>
        Enumerable
            .Range(0, problems)
            .Select(seed => Orders.Random(new ShopCompiler(RandomProblems.Small(seed)).Shop, new(seed)))
            .OfType<ScheduleGraph>()
            .SelectMany(
                orders => orders.Shop.Movable.Where(a => orders.Next(a) != Shop.None),
                (orders, a) => (orders, a, orders.PriceSwap(a, TimingNetwork.NoLimit))
            );

    // A move of any kind, more moves on top of it, and perhaps an undo of them all.
    private static void MoveAtRandom(ScheduleGraph orders, Rng random, int depth)
    {
        Solution before = orders.ToSolution();
        int[][] lines = orders.MachineOrders();
        ScheduleGraph.Checkpoint checkpoint = orders.Save();
        long allowance = random.Chance(0.5) ? random.Below(20) : 1_000_000;
        bool isMade = GraphRules.Moves(orders, random, jobShare: 0.3).Try(before.Cost + allowance);
        Assert.True(
            isMade ? orders.Cost <= before.Cost + allowance : before.Ends.SequenceEqual(orders.ToSolution().Ends)
        );
        if (depth < 3 && random.Chance(0.4))
            MoveAtRandom(orders, random, depth + 1);
        if (random.Chance(0.7))
            return;

        orders.Undo(checkpoint);
        Assert.Equal(before.Cost, orders.Cost);
        Assert.Equal(before.Ends, orders.ToSolution().Ends);
        Assert.Equal(lines, orders.MachineOrders());
    }

    private static void AssertFresh(ShopCompiler compiler, Problem problem, ScheduleGraph orders)
    {
        Solution solution = orders.ToSolution();
        var fresh = orders.Shop.NewGraph();
        Assert.True(fresh.Load(solution.Draft));
        Assert.Equal(fresh.Cost, orders.Cost);
        Assert.Equal(fresh.MachineOrders(), orders.MachineOrders());
        Assert.Empty(
            Checker.Check(problem, new(compiler.Rows(solution.Draft)) { Cost = compiler.Money(orders.Cost) }).Violations
        );
    }

    // Moves a machine's last operation to its front, which often makes a cycle. Returns whether that has a timing.
    private static bool AssertOneMoveMatchesLp(ShopCompiler compiler, Problem problem, ScheduleGraph orders, Rng random)
    {
        int[][] lines = orders.MachineOrders();
        int machine = orders.Shop.Machine[orders.Shop.Movable[random.Below(orders.Shop.Movable.Length)]];
        int[] line = lines[machine];
        lines[machine] = [line[^1], .. line[..^1]];
        double? expected = LinearTiming.Cost(problem, lines);
        Assert.Equal(expected is not null, orders.Exchange(line[0], line[^2], line[^1], TimingNetwork.NoLimit));
        if (expected is not null)
            Assert.Equal(expected.Value, (double)compiler.Money(orders.Cost), 1e-5);
        return expected is not null;
    }
}
