using Punctual.Bounds;
using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.Generating;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class LargeShopTests
{
    [Fact]
    public void Windows_that_all_change_at_once_still_make_a_valid_schedule()
    {
        int changed = 0;
        foreach (int seed in Enumerable.Range(0, 800))
        {
            Problem problem =
                seed % 4 == 0 ? RandomProblems.Small(seed)
                : seed % 4 == 1 ? RandomExtras.SingleMachine(seed, 20)
                : seed % 4 == 2 ? RandomShops.Small(seed, ShopFields.MaxWait | ShopFields.OperationAfter)
                : RandomExtras.Small(seed);
            var compiler = new ShopCompiler(problem);
            Shop shop = compiler.Shop;
            if (!shop.RoutesFit || shop.Count < 4)
                continue;
            OneThread.Run(shop, seed, worker =>
            {
                Starts.Dispatch(worker);
                for ((Solution? current, int sweep) = (worker.Best, 0); current is not null && sweep < 4; sweep++)
                {
                    int size = worker.Random.Between(2, shop.Count - 1);
                    var partition = new Partition(shop, current, size, worker.Random.Between(1, size));
                    Draft result = partition.CopyTimes();
                    foreach (
                        Window window in Enumerable
                            .Range(0, partition.Count)
                            .Select(k => new Window(partition, k))
                            .Where(window => window.Shop.Count > 0)
                    )
                    {
                        worker.Solve(window.Shop, SearchState.Nothing, long.MaxValue, inner =>
                        {
                            Annealer annealer = Annealers.For(window.Shop, inner, Tuning.Windows.JobShare);
                            Assert.True(annealer.Load(window.Start), $"seed {seed}");
                            window.Paste(annealer.AnnealWindow(20, 20, inner.For(5000)), result);
                        });
                    }

                    CheckReport report = Checker.Check(problem, new(compiler.Rows(result)));
                    Assert.True(report.IsValid, $"seed {seed}: {string.Join("; ", report.Violations)}");
                    changed += result.Ends.SequenceEqual(current.Ends) ? 0 : 1;
                    current = new(shop.Price(result.Ends, result.Modes), result.Ends, result.Modes);
                    Assert.Equal(report.Cost.Total, compiler.Money(current.Cost));
                }
            });
        }

        Assert.True(changed > 600);
    }

    [Fact]
    public void One_machine_with_many_jobs_is_improved_in_windows()
    {
        var random = new Random(1);
        var problem = new Problem(
            ["m"],
            Enumerable
                .Range(0, 1300)
                .Select(j => new Job($"J{j}", [new("m", random.Next(1, 100))])
                {
                    Release = 53 * j,
                    Due = (53 * j) + random.Next(100, 1500),
                    Earliness = random.Next(1, 6),
                    Tardiness = random.Next(1, 11),
                })
        );
        Assert.True(SearchKind.WindowAnnealing.Supports(new ShopCompiler(problem).Shop));
        SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 3_000_000, Threads = 2 });
        Assert.Empty(result.Warnings);
        Assert.True(result.Cost < 0.8m * new Solver().Solve(problem, new() { Method = "dispatch" }).Cost);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 1)]
    [InlineData(1, 3)]
    [InlineData(4, 3)]
    public void A_pass_through_windows_on_one_peak_predicts_the_times_of_the_whole(int families, int alternatives)
    {
        Problem rich = Generators.WithExtras(
            Generators.AvciStorer(20, 6, "RAL", families).MinMax(),
            families,
            alternatives,
            1
        );
        var problem = new Problem(
            rich.Machines.Select(machine => new Machine(machine.Id)
            {
                Setups = [.. machine.Setups.Select(setup => setup with { Cost = 0 })],
            }),
            rich.Jobs,
            rich.Objective
        );
        var compiler = new ShopCompiler(problem);
        Shop shop = compiler.Shop;
        OneThread.Run(shop, 0, work: 40_000, body: worker =>
        {
            Draft start = new Dispatcher(shop).Draft(new(PriorityRule.Lpt), worker.Random).Realise(shop);
            FlexiblePaths paths = new(shop);
            int[] sequence = start.Order(shop);
            paths.Load(start);
            var pass = new MinMaxPass(paths, worker);
            pass.Skip(sequence.AsSpan(0, 15));
            for (int from = 15; from < shop.Count; from += 35)
                pass.Improve(sequence.AsSpan(from, 35), patience: 100);
            Draft whole = (pass.Times with { Sequence = sequence }).Realise(shop);
            Assert.Equal(whole.Ends, pass.Times.Ends);
            long passed = shop.Price(whole.Ends, whole.Modes);
            Assert.True(passed < shop.Price(start.Ends, start.Modes));

            worker.Offer(whole);
            var windows = new MinMaxWindows(shop, worker, 30);
            for (int step = 0; step < 10; step++)
                windows.Step();
            CheckReport report = Checker.Check(problem, new(compiler.Rows(worker.Best!.Draft)));
            Assert.Equal((true, compiler.Money(worker.BestCost)), (report.IsValid, report.Cost.Total));
            Assert.True(worker.BestCost < passed);
        });
    }

    [Fact]
    public void Negotiated_aims_give_valid_schedules_with_any_features()
    {
        int found = 0;
        foreach (int seed in Enumerable.Range(0, 300))
        {
            Problem problem = seed % 4 == 0 ? RandomProblems.Small(seed) : RandomExtras.Small(seed);
            var compiler = new ShopCompiler(problem);
            if (
                compiler.Shop is not { RoutesFit: true, Count: > 0 } shop
                || !SearchKind.LagrangianHeuristic.Supports(shop)
            )
            {
                continue;
            }

            OneThread.Run(shop, seed, worker =>
            {
                new DispatchTuner(shop, worker).Run(worker.For(5000));
                if (worker.Best is null)
                    return;
                var search = new DispatchTuner(
                    shop,
                    worker,
                    new LagrangianHeuristic(shop, worker.Best, 1 + Math.Abs(worker.BestCost), parts: 1).Run(
                        worker,
                        0,
                        until: 1
                    )
                );
                search.Run(worker.For(5000));
                foreach (Solution solution in new[] { worker.Best, search.Best }.OfType<Solution>())
                {
                    CheckReport report = Checker.Check(problem, new(compiler.Rows(solution.Draft)));
                    Assert.Equal((true, report.Cost.Total), (report.IsValid, compiler.Money(solution.Cost)));
                    found++;
                }
            });
        }

        Assert.True(found > 150);
    }

    [Fact]
    public void A_negotiation_beats_the_fitted_dispatch_rule()
    {
        Shop shop = new ShopCompiler(Generators.Plant(150, 12, 0.95, dueOnOperations: true, 1)).Shop;
        OneThread.Run(shop, 0, worker =>
        {
            long ruled = new DispatchTuner(shop, worker).Run(worker.Until(1));
            Draft aims = new LagrangianHeuristic(shop, worker.Best!, ruled, parts: 1).Run(worker, 0, until: 1);
            Assert.InRange(new DispatchTuner(shop, worker, aims).Run(worker.Until(1)), 0, 0.9 * ruled);
        });
    }

    [Theory]
    [InlineData(1, 1, 2, 1_000_000)]
    [InlineData(3, 2, 3, 1_000_000)]
    [InlineData(1, 1, 2, 5_000_000)]
    public void A_large_shop_is_improved_and_a_work_limit_repeats_it(
        int families,
        int alternatives,
        int threads,
        long work
    )
    {
        Problem problem = Generators.WithExtras(
            Generators.Plant(70, 8, 0.9, dueOnOperations: false, 2),
            families,
            alternatives,
            2
        );
        Assert.True(SearchKind.WindowAnnealing.Supports(new ShopCompiler(problem).Shop));
        SolveResult[] results =
        [
            .. Enumerable
                .Range(0, 2)
                .AsParallel()
                .Select(_ => new Solver().Solve(problem, new() { WorkLimit = work, Threads = threads })),
        ];
        Assert.Empty(results[0].Warnings);
        Assert.Equal(results[0].Schedule.Operations, results[1].Schedule.Operations);
        Assert.True(results[0].Cost < 0.8m * new Solver().Solve(problem, new() { Method = "dispatch" }).Cost);
    }

    [Fact]
    public void Windows_on_one_peak_keep_the_schedule_valid_and_mostly_reach_the_optimum()
    {
        int tried = 0;
        int reached = 0;
        foreach (int seed in Enumerable.Range(0, 150))
        {
            Problem problem = RandomProblems.Small(seed).MinMax();
            var compiler = new ShopCompiler(problem);
            if (compiler.Shop is not { IsMinMax: true, Count: > 8 } shop)
                continue;
            decimal? optimum = new Solver()
                .Solve(
                    problem,
                    new()
                    {
                        Method = "clause-search",
                        WorkLimit = 100_000,
                        Threads = 1,
                    }
                )
                .Cost;
            OneThread.Run(shop, seed, worker =>
            {
                worker.Offer(new Dispatcher(shop).Run(new(PriorityRule.Lpt), worker.Random));
                var windows = new MinMaxWindows(shop, worker, 2 * shop.Count / 3);
                bool isOpen = compiler.Money(worker.BestCost) > optimum;
                for (int step = 0; step < 8 && isOpen; step++)
                    windows.Step();
                CheckReport report = Checker.Check(problem, new(compiler.Rows(worker.Best!.Draft)));
                Assert.Equal((true, compiler.Money(worker.BestCost)), (report.IsValid, report.Cost.Total));
                tried = tried + (isOpen ? 1 : 0);
                reached = reached + (isOpen && report.Cost.Total == optimum ? 1 : 0);
            });
        }

        Assert.True(tried > 20 && 2 * reached > tried, $"{reached} of {tried}");
    }

    [Fact]
    public void Time_windows_never_refute_the_optimum_and_often_refute_less()
    {
        int refuted = 0;
        foreach (Problem problem in Enumerable.Range(0, 300).Select(seed => RandomProblems.Tiny(seed).MinMax()))
        {
            var compiler = new ShopCompiler(problem);
            if (compiler.Shop is not { IsMinMax: true, Movable.Length: > 0 } shop)
                continue;
            long level = (long)(
                (Enumeration.Optimum(problem)!.Value - compiler.Money(0))
                / (compiler.Money(shop.MaxTerms[0].Weight) - compiler.Money(0))
            );
            OneThread.Run(shop, 0, worker =>
            {
                Assert.True(new TimeWindows(shop).Narrow(level, worker, worker.Until(1)));
                refuted += new TimeWindows(shop).Narrow(level - 1, worker, worker.Until(1)) ? 0 : 1;
            });
        }

        Assert.True(refuted > 100);
    }

    [Fact]
    public void A_shop_cut_from_a_schedule_without_idle_time_is_put_together_again()
    {
        // Each machine's time is cut at random, and each piece goes to the job that has been free for the shortest
        // time.
        const int Span = 100_000;
        var random = new Random(1);
        var pieces =
            from machine in Enumerable.Range(0, 40)
            let cuts = (int[])[0, .. Enumerable.Range(0, 40).Select(_ => random.Next(1, Span)).Distinct().Order(), Span]
            from piece in cuts.Zip(cuts.Skip(1))
            orderby piece.First
            select (Machine: $"M{machine}", Start: piece.First, End: piece.Second);
        var routes = new List<List<(string Machine, int Start, int End)>>();
        foreach (var piece in pieces)
        {
            if (
                routes
                    .Where(route => route[^1].End <= piece.Start && route[^1].Machine != piece.Machine)
                    .MaxBy(route => route[^1].End) is
                { } free
            )
            {
                free.Add(piece);
            }
            else
            {
                routes.Add([piece]);
            }
        }

        var problem = new Problem(
            Enumerable.Range(0, 40).Select(m => new Machine($"M{m}")),
            routes.Select(
                (route, j) =>
                    new Job($"J{j}", route.Select(piece => new Operation(piece.Machine, piece.End - piece.Start)))
            ),
            new() { Makespan = 1 }
        );
        Assert.InRange(
            new Solver().Solve(problem, new() { WorkLimit = 1_000_000, Threads = 1 }).Cost!.Value,
            Span,
            1.02m * Span
        );
    }
}
