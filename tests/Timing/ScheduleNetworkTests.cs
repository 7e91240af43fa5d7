using Punctual.Construction;
using Punctual.Generating;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class ScheduleNetworkTests
{
    [Fact]
    public void A_warm_timing_of_any_schedule_costs_what_a_fresh_one_does()
    {
        int gained = 0;
        foreach (int seed in Enumerable.Range(0, 1500))
        {
            Problem problem =
                seed % 50 == 0 ? Generators.Plant(30, 4, 1.1, seed % 100 == 0, seed)
                : seed % 3 == 0 ? RandomProblems.Small(seed)
                : RandomExtras.Small(seed);
            var compiler = new ShopCompiler(problem);
            if (compiler.Shop is not { RoutesFit: true, Count: > 0 } shop)
                continue;
            OneThread.Run(shop, seed, worker =>
            {
                Draft draft = new Dispatcher(shop)
                    .Draft(new(PriorityRule.Random, Lead: seed % 2), worker.Random)
                    .Realise(shop);
                if (shop.Overrun(draft.Ends, draft.Modes) > 0)
                    return;
                if (seed % 4 < 2)
                    Postponement.Apply(shop, draft, draft.Order(shop));
                Solution start = draft.Priced(shop);
                ScheduleGraph fresh = shop.NewGraph();
                Solution warm = new ScheduleNetwork(shop, start.Draft).Retime(worker);
                CheckReport report = Checker.Check(problem, new(compiler.Rows(warm.Draft)));
                Assert.True(fresh.Load(draft) && report.IsValid, $"seed {seed}");
                Assert.Equal((seed, compiler.Money(fresh.Cost)), (seed, report.Cost.Total));
                gained += warm.Cost < start.Cost ? 1 : 0;
            });
        }

        Assert.True(gained > 200, $"{gained}");
    }

    [Fact]
    public void A_warm_timing_that_is_cut_short_keeps_a_valid_part_of_its_gain()
    {
        Problem problem = Generators.Plant(200, 10, 0.8, dueOnOperations: true, 1);
        var compiler = new ShopCompiler(problem);
        Shop shop = compiler.Shop;
        long[] ends = new Dispatcher(shop).Run(new(PriorityRule.Edd), new(0));
        var start = new Solution(shop.Price(ends), ends, shop.FirstModes);
        OneThread.Run(shop, 0, whole =>
            OneThread.Run(shop, 0, work: 52L * shop.Count / Budget.WorkPerUnit, body: brief =>
            {
                CheckReport report = Checker.Check(
                    problem,
                    new(compiler.Rows(new ScheduleNetwork(shop, start.Draft).Retime(brief).Draft))
                );
                Assert.True(report.IsValid);
                Assert.InRange(
                    report.Cost.Total,
                    compiler.Money(new ScheduleNetwork(shop, start.Draft).Retime(whole).Cost + 1),
                    compiler.Money(start.Cost - 1)
                );
            })
        );
    }
}
