using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class SingleMachineTests
{
    [Fact]
    public void A_sequence_is_timed_as_cheaply_as_any_times_in_that_order()
    {
        int timed = 0;
        foreach (
            (Problem problem, ShopCompiler compiler, SingleMachine machine, int[] jobs) in Sequences(300, mostJobs: 5)
        )
        {
            string[] ids = Array.ConvertAll(jobs, j => compiler.JobOf(j).Id);
            var chain = new Problem(
                problem.Machines,
                ids.Select(
                    (id, k) =>
                        problem.Jobs.Single(job => job.Id == id) with
                        {
                            RejectionCost = null,
                            After = k == 0 ? [] : [ids[k - 1]],
                        }
                ),
                problem.Objective
            );
            decimal? expected =
                TickSearch.Optimum(chain)
                + problem.Jobs.Where(job => !ids.Contains(job.Id)).Sum(job => job.RejectionCost);

            var state = new SingleMachineState(machine);
            Assert.Equal(expected, new Functions(machine).Solve(jobs) is { } exact ? compiler.Money(exact.Cost) : null);
            Assert.Equal(expected, state.Load(jobs) ? compiler.Money(state.Cost) : null);
            timed += expected is null ? 0 : 1;
        }

        Assert.True(timed > 150);
    }

    [Fact]
    public void After_any_moves_the_fast_state_is_valid_and_retimes_to_the_optimum()
    {
        foreach (
            (Problem problem, ShopCompiler compiler, SingleMachine machine, int[] start) in Sequences(400, mostJobs: 12)
        )
        {
            SingleMachineState state = new(machine);
            int[] jobs = new int[machine.Count];
            long[] ends = new long[machine.Count];
            var moves = new SingleMachineMoves(state, new(machine.Count));
            for (int step = state.Load(start) ? 0 : 100; step < 100; step++)
            {
                long before = state.Cost;
                if (!moves.Try(state.Cost + step))
                    continue;
                Assert.InRange(state.Cost, long.MinValue, before + step);
                state.CopyTo(jobs, ends);
                CheckReport report = Checker.Check(
                    problem,
                    new(compiler.Rows(machine.ToSolution(state.Cost, jobs.AsSpan(0, state.Count), ends).Draft))
                );
                Assert.Equal((true, compiler.Money(state.Cost)), (report.IsValid, report.Cost.Total));
                if (step % 4 > 0)
                    continue;
                state.Retime();
                Assert.Equal(new Functions(machine).Solve(jobs[..state.Count])!.Cost, state.Cost);
            }
        }
    }

    [Fact]
    public void One_dynasearch_step_equals_enumeration_of_its_neighbourhood()
    {
        int improved = 0;
        foreach ((_, _, SingleMachine machine, int[] jobs) in Sequences(400, mostJobs: 7))
        {
            var functions = new Functions(machine);
            long? Cost(int[]? sequence) => sequence is null ? null : functions.Solve(sequence)?.Cost;
            int[]? found = With(machine, worker => new Dynasearch(machine, functions, worker).Step(jobs));
            Assert.Equal(Independent(jobs).Min(Cost), Cost(found));
            Assert.True(found is null || Independent(jobs).Any(found.SequenceEqual));
            improved += Cost(found) < Cost(jobs) ? 1 : 0;
        }

        Assert.True(improved > 150);
    }

    [Fact]
    public void Descent_ends_where_no_swap_or_insertion_improves()
    {
        foreach ((_, _, SingleMachine machine, int[] start) in Sequences(200, mostJobs: 9))
        {
            Functions functions = new(machine);
            int[] jobs = With(machine, worker => new SingleMachineDescent(machine, worker).Run(start));
            IEnumerable<int[]> neighbours =
                from to in Enumerable.Range(1, jobs.Length)
                from first in Enumerable.Range(0, to)
                from part in Rearranged(jobs[first..to])
                select (int[])[.. jobs[..first], .. part, .. jobs[to..]];
            Assert.Equal(
                functions.Solve(jobs)?.Cost,
                neighbours.Append(jobs).Min(sequence => functions.Solve(sequence)?.Cost)
            );
        }
    }

    private static T With<T>(SingleMachine machine, Func<Worker, T> run)
    {
        using var search = new Search(
            machine.Shop,
            new(double.PositiveInfinity, 1_000_000_000, threads: 1),
            1,
            default
        );
        return run(new(search, 0, new(0)));
    }

    private static int[][] Rearranged(int[] part) =>
        part.Length == 1
            ? [part]
            :
            [
                [part[^1], .. part[1..^1], part[0]],
                [part[^1], .. part[..^1]],
                [.. part[1..], part[0]],
            ];

    private static IEnumerable<int[]> Independent(int[] jobs) =>
        jobs.Length == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(1, jobs.Length)
                .SelectMany(length =>
                    Rearranged(jobs[..length])
                        .SelectMany(_ => Independent(jobs[length..]), (part, rest) => (int[])[.. part, .. rest])
                );

    // In a random order, with some of the jobs that may be rejected left out.
    private static IEnumerable<(Problem, ShopCompiler, SingleMachine, int[])> Sequences(int count, int mostJobs)
    {
        for (int seed = 0; seed < count; seed++)
        {
            Problem problem = RandomExtras.SingleMachine(seed, mostJobs);
            Rng random = new(seed);
            var compiler = new ShopCompiler(problem);
            if (compiler.Shop is not { RoutesFit: true, Count: > 0 } shop)
                continue;
            int[] jobs = [.. Enumerable.Range(0, shop.Count).Where(j => shop.IsRequired(j) || random.Chance(0.8))];
            random.Shuffle(jobs.AsSpan());
            yield return (problem, compiler, new(shop), jobs);
        }
    }
}
