using Punctual.Exact;
using Punctual.Generating;

namespace Punctual.Tests;

public class SurveyMethodTests
{
    private static readonly Problem Makespan = Generators.AvciStorer(8, 8, "RAL", 2).MinMax();
    private static readonly Lazy<decimal> Optimum = new(() =>
        Solve(Makespan, "clause-search", 50_000_000).LowerBound!.Value
    );

    [Fact]
    public void The_one_machine_solver_matches_enumeration()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            int count = random.Next(1, 7);
            long[] Draw(int least, int most) =>
                [.. Enumerable.Range(0, count).Select(_ => (long)random.Next(least, most))];
            long[] heads = Draw(0, 20);
            long[] lengths = Draw(1, 9);
            long[] tails = Draw(-5, 25);
            var delays = new long[count, count];
            for (int k = 0; k < count * count; k++)
            {
                delays[k / count, k % count] =
                    k / count < k % count && random.Next(10) < seed % 4 ? random.Next(12) : OneMachine.Free;
            }

            long? Level(int[] order)
            {
                var ends = new Dictionary<int, long>();
                foreach (int j in order)
                {
                    if (order.Any(i => delays[i, j] != OneMachine.Free && !ends.ContainsKey(i)))
                        return null;
                    ends[j] =
                        lengths[j]
                        + ends.Select(done => done.Value + Math.Max(0, delays[done.Key, j])).Append(heads[j]).Max();
                }

                return ends.Max(done => done.Value + tails[done.Key]);
            }

            var solver = new OneMachine(lengths, delays, _ => true);
            solver.Solve(heads, tails);
            Assert.Equal(
                (seed, Permutations([.. Enumerable.Range(0, count)]).Min(Level), Level(solver.Order)),
                (seed, solver.Level, solver.Level)
            );
        }
    }

    [Theory]
    [InlineData("auto", "", 0)]
    [InlineData("tabu", "", 0)]
    [InlineData("tabu", "preset=ts1", 1)]
    [InlineData("tabu", "preset=ts2", 2)]
    [InlineData("tabu", "preset=ts3", 1)]
    [InlineData("tabu", "preset=tsab", 1)]
    [InlineData("annealing", "", 1)]
    [InlineData("annealing", "variant=bi-level neighbourhood=n5", 2)]
    [InlineData("threshold", "", 3)]
    [InlineData("descent", "blocks=n1 starts=many", 5)]
    [InlineData("genetic", "", 1)]
    [InlineData("genetic", "improve=descent", 2)]
    [InlineData("genetic", "crossover=giffler-thompson improve=none", 5)]
    [InlineData("genetic", "genes=rules", 5)]
    [InlineData("genetic", "genes=machines", 3)]
    [InlineData("problem-space", "", 5)]
    [InlineData("problem-space", "space=rules", 6)]
    [InlineData("shifting-bottleneck", "", 3)]
    [InlineData("shuffle", "", 0)]
    [InlineData("constraint-search", "", 0)]
    public void It_comes_near_the_optimum_that_dispatching_misses(string method, string settings, int percent)
    {
        Assert.True(Solve(Makespan, "dispatch", 100_000).Cost > 1.06m * Optimum.Value);
        Assert.InRange(
            Solve(Makespan, method, 200_000, settings).Cost!.Value,
            Optimum.Value,
            Optimum.Value * (100 + percent) / 100
        );
    }

    [Theory]
    [InlineData("tabu", "", "method 'tabu' does not fit this problem: it has costs for earliness")]
    [InlineData("annealing", "variant=bi-level", "option 'variant' does not fit this problem")]
    [InlineData("descent", "blocks=n1", "option 'blocks' does not fit this problem")]
    [InlineData("dispatch", "scheme=bidirectional rule=spt", "takes no rule")]
    public void What_does_not_fit_is_refused_by_name(string method, string settings, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidOptionsException>(() => Solve(Generators.BeckRefalo(4, 4, 1, 1), method, 1000, settings))
                .Message
        );

    private static SolveResult Solve(Problem problem, string method, long work, string settings = "") =>
        new Solver().Solve(
            problem,
            new()
            {
                Method = method,
                WorkLimit = work,
                Threads = 1,
                MethodOptions = settings
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(pair => pair.Split('='))
                    .ToDictionary(pair => pair[0], pair => pair[1]),
            }
        );

    private static IEnumerable<int[]> Permutations(int[] items) =>
        items.Length <= 1
            ? [items]
            : items.SelectMany(first =>
                Permutations([.. items.Except([first])]).Select(rest => (int[])[first, .. rest])
            );
}
