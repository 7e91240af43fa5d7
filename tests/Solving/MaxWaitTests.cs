using Punctual.Construction;
using Punctual.Moves;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

/// <summary>Without breaks or other rules of the floor, a maximum wait is an arc of the flow timing.</summary>
public class MaxWaitTests
{
    private const ShopFields Fields = ShopFields.MaxWait | ShopFields.OperationAfter;

    [Fact]
    public void Without_OR_Tools_auto_finds_what_trying_every_start_does()
    {
        var missed = new List<int>();
        foreach (int seed in Enumerable.Range(0, 40))
        {
            Problem problem = RandomShops.Tiny(seed, Fields);
            decimal? optimum = ShopOracle.Best(problem).Cost;
            SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 10_000, Threads = 1 });
            Assert.True(result.Warnings.Count == 0, $"seed {seed}: {string.Concat(result.Warnings)}");
            Assert.False(result.LowerBound > optimum || result.Cost < optimum, $"seed {seed}");
            Assert.False(result.Status == ScheduleStatus.Infeasible && optimum is not null, $"seed {seed}");
            if (result.Cost != optimum)
                missed.Add(seed);
        }

        Assert.True(missed.Count <= 2, string.Join(", ", missed));
    }

    [Fact]
    public void A_warm_timing_is_valid_and_costs_what_a_fresh_one_does()
    {
        int tied = 0;
        foreach (int seed in Enumerable.Range(0, 400))
        {
            Problem problem = RandomShops.Small(seed, Fields);
            var compiler = new ShopCompiler(problem);
            if (compiler.Shop is not { RoutesFit: true } shop || !shop.Has(ShopRules.MaxWaits))
                continue;
            OneThread.Run(shop, seed, worker =>
            {
                Draft? draft = new Dispatcher(shop).Schedule(new(PriorityRule.Random), worker.Random, worker);
                if (draft is null || draft.Overrun(shop) > 0)
                    return;
                ScheduleGraph fresh = shop.NewGraph();
                Solution warm = new ScheduleNetwork(shop, draft).Retime(worker);
                CheckReport report = Checker.Check(problem, new(compiler.Rows(warm.Draft)));
                Assert.True(fresh.Load(draft) && report.IsValid, $"seed {seed}");
                Assert.Equal((seed, compiler.Money(fresh.Cost)), (seed, report.Cost.Total));
                tied++;
            });
        }

        Assert.True(tied > 100, $"{tied}");
    }
}
