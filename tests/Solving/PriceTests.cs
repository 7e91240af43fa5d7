using Punctual.Bounds;
using Punctual.Cli;
using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Tests;

/// <summary>The bound and the start that come from prices on machines and resources.</summary>
public class PriceTests
{
    private const int Day = 24;

    [Fact]
    public void With_any_mix_of_rules_the_bound_never_passes_what_trying_every_start_finds()
    {
        int met = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            Problem problem = RandomShops.Tiny(seed);
            if (ShopOracle.Best(problem) is not { Cost: { } optimum } best || Bound(problem, best, 0) is not { } bound)
                continue;
            Assert.True(bound <= optimum, $"seed {seed}: {bound} for {optimum}");
            met += bound == optimum ? 1 : 0;
        }

        Assert.True(met > 10, $"{met} bounds met the optimum");
    }

    [Fact]
    public void Where_cells_are_many_ticks_long_the_bound_never_passes_a_schedule()
    {
        int tried = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            Problem problem = seed % 2 == 0 ? RandomShops.TinyInMinutes(seed) : RandomShops.Small(seed);
            SolveResult found = new Solver().Solve(
                problem,
                new()
                {
                    Method = "annealing",
                    WorkLimit = 3000,
                    Threads = 1,
                }
            );
            if (found.Cost is null || Bound(problem, found.Schedule, seed % 5) is not { } bound)
                continue;
            Assert.True(bound <= found.Cost, $"seed {seed}: {bound} for {found.Cost}");
            tried++;
        }

        Assert.True(tried > 50, $"{tried} were tried");
    }

    [Fact]
    public void A_shared_person_raises_the_bound_to_near_the_optimum()
    {
        Problem problem = Rush(orders: 6);
        SolveResult proved = App.Solver.Solve(
            problem,
            new()
            {
                Method = "cpsat",
                WorkLimit = 20_000_000,
                Threads = 1,
            }
        );
        Assert.Equal(ScheduleStatus.Optimal, proved.Status);
        Assert.InRange(Bound(problem, proved.Schedule, 0)!.Value, 0.6m * proved.Cost!.Value, proved.Cost.Value);
    }

    [Fact]
    public void Ahead_of_a_rush_the_priced_start_beats_the_dispatch_rules()
    {
        (long dispatched, Solution? priced) = Start(new ShopCompiler(Rush(orders: 200)).Shop, seed: 0);
        Assert.True(priced!.Cost < 0.9 * dispatched, $"{priced.Cost} against {dispatched}");
    }

    [Fact]
    public void With_any_mix_of_rules_a_priced_start_passes_the_checker()
    {
        int made = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var compiler = new ShopCompiler(
                RandomShops.Small(seed, seed % 3 == 0 ? ShopFields.Breaks : ShopFields.All)
            );
            if (compiler.Shop is not { Count: > 0, RoutesFit: true } shop || !SearchKind.CapacityPrices.Supports(shop))
                continue;
            if (Start(shop, seed).Priced is not { } start)
                continue;
            FloorTests.AssertValid(seed, compiler, start.Draft, start.Cost);
            made++;
        }

        Assert.True(made > 30, $"{made} were made");
    }

    [Fact]
    public void Two_threads_share_the_start_and_the_bound_and_can_be_repeated()
    {
        Problem problem = Rush(orders: 200);
        var options = new SolverOptions { WorkLimit = 300_000, Threads = 2 };
        SolveResult result = new Solver().Solve(problem, options);
        Assert.Empty(result.Warnings);
        Assert.Contains(result.Searches, search => search.Name == SearchKind.PricedStart.Name());
        Assert.True(result.LowerBound > result.Cost / 3, $"{result.LowerBound} for {result.Cost}");
        Assert.Equal(result.Schedule.Operations, new Solver().Solve(problem, options).Schedule.Operations);
    }

    private static (long Dispatched, Solution? Priced) Start(Shop shop, int seed)
    {
        Solution? dispatched = null;
        Solution? priced = null;
        OneThread.Run(shop, seed, worker =>
        {
            Starts.Dispatch(worker, share: 1);
            dispatched = worker.Best;
        });
        if (dispatched is null)
            return (0, null);
        OneThread.Run(shop, seed, worker =>
        {
            new PricedStart(shop, new(shop), worker).Run(dispatched, usable: 0.9, worker.For(10_000L * shop.Count));
            priced = worker.Best;
        });
        return (dispatched.Cost, priced);
    }

    // Less work makes the cells wider.
    private static decimal? Bound(Problem problem, Schedule known, int haste)
    {
        var compiler = new ShopCompiler(problem);
        Shop shop = compiler.Shop;
        if (shop.Count == 0 || !SearchKind.CapacityPrices.Supports(shop))
            return null;
        long bound = 0;
        OneThread.Run(shop, 0, worker =>
        {
            Solution start = compiler.AsPlanned(known).Priced(shop);
            new LagrangianBound(shop, new(shop), start).Run(worker, 200_000 >> (2 * haste), until: 1);
            bound = worker.Bound;
        });
        return compiler.Money(bound);
    }

    // All orders are due within a few days, and one fitter on day shifts serves both benches.
    private static Problem Rush(int orders)
    {
        var random = new Random(orders);
        BreakPeriod[] nights = [new(8, Day, Every: Day)];
        Job Order(int number) =>
            new(
                $"order {number}",
                [
                    new("saw", random.Next(1, 3)),
                    new($"bench {number % 2}", random.Next(1, 5)) { Needs = [new("fitter")] },
                ]
            )
            {
                Due = (orders * 8) + random.Next(orders),
                Earliness = random.Next(1, 4),
                Tardiness = random.Next(5, 40),
            };
        Resource fitter = new("fitter", 1) { Breaks = nights };
        return new(["saw", "bench 0", "bench 1"], [fitter], [], Enumerable.Range(0, orders).Select(Order));
    }
}
