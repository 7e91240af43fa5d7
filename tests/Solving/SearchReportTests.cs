using Punctual.Generating;

namespace Punctual.Tests;

public class SearchReportTests
{
    [Fact]
    public void The_searches_gains_and_work_add_up()
    {
        Problem problem = Generators.AvciStorer(12, 6, "RAL", 1);
        SolveResult first = new Solver().Solve(problem, new() { Method = "dispatch", Threads = 1 });
        SolveResult result = new Solver().Solve(
            problem,
            new()
            {
                WorkLimit = 300_000,
                Threads = 2,
                Start = first.Schedule,
            }
        );

        Assert.Equal("earlier plan", Assert.Single(result.Searches, search => search.FoundFirstSchedule).Name);
        Assert.Equal(first.Cost - result.Cost, result.Searches.Sum(search => search.CostGain));
        Assert.Equal(result.LowerBound - first.LowerBound, result.Searches.Sum(search => search.BoundGain));
        Assert.InRange(result.Searches.Sum(search => search.Work), result.Work - result.Searches.Count, result.Work);
        Assert.True(result.Searches.Single(search => search.Name == "annealing on the graph").CostGain > 0);
    }
}
