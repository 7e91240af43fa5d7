using Punctual.Cli;
using Punctual.Construction;
using Punctual.Exact;
using Punctual.Generating;
using Punctual.OrTools;
using Punctual.Shops;

namespace Punctual.Tests;

/// <summary>The parts of a proof that the tiny problems never reach.</summary>
public class ClauseDeletionTests
{
    [Fact]
    public void With_frequent_restarts_and_deletions_the_optimum_is_that_of_CP_SAT()
    {
        int deletions = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            Problem problem = (seed % 3) switch
            {
                0 => Generators.BeckRefalo(8, 4 + (seed % 2), 1, seed),
                1 => Generators.AvciStorer(10, 6, "RAL", seed).MinMax(),
                _ => Generators.BeckRefalo(6, 5 + (seed % 4), 0.8, seed),
            };
            Assert.InRange(problem.OperationCount, 30, 60);
            SolveResult peer = App.Solver.Solve(
                problem,
                new()
                {
                    Method = "cpsat",
                    WorkLimit = 50_000_000,
                    Threads = 1,
                }
            );
            Assert.Equal(ScheduleStatus.Optimal, peer.Status);

            var compiler = new ShopCompiler(problem);
            var solver = new ClauseSolver(compiler.Shop, edgeFinding: seed % 2 == 0)
            {
                FirstRestart = 3,
                FirstClauseLimit = 10,
            };
            OneThread.Run(compiler.Shop, seed, worker =>
            {
                solver.Open(ClauseSolver.NoLimit, worker.Random);
                while (worker.Spend(0))
                    solver.SearchAndReport(worker, long.MaxValue);
                Assert.Equal(
                    (seed, peer.Cost, peer.Cost),
                    (seed, compiler.Money(worker.BestCost), compiler.Money(worker.Bound))
                );
            });
            deletions += solver.Deletions;
        }

        Assert.True(deletions > 100, $"clauses were deleted {deletions} times");
    }

    [Fact]
    public void A_bound_from_CP_SAT_above_the_best_cost_is_discarded()
    {
        Shop shop = new ShopCompiler(Generators.BeckRefalo(6, 4, 0.8, 1)).Shop;
        OneThread.Run(shop, 0, worker =>
        {
            Starts.Dispatch(worker);
            CpSatSearch.Credit(worker, offset: 0, worker.BestCost - 5);
            CpSatSearch.Credit(worker, offset: 0, worker.BestCost + 1);
            Assert.Equal(worker.BestCost - 5, worker.Bound);
        });
    }
}
