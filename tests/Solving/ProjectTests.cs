using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Tests;

/// <summary>The searches for projects, crews, rigid jobs and one oven.</summary>
public class ProjectTests
{
    [Theory]
    [InlineData(nameof(SearchKind.ListEvolution))]
    [InlineData(nameof(SearchKind.CrewTabu))]
    [InlineData(nameof(SearchKind.NoWaitBeam))]
    [InlineData(nameof(SearchKind.Flattening))]
    [InlineData(nameof(SearchKind.OvenAnnealing))]
    public void A_specialist_reaches_what_trying_every_start_finds_and_no_bound_passes_it(string name)
    {
        SearchKind kind = Enum.Parse<SearchKind>(name);
        int taken = 0;
        for (int seed = 0; seed < 25; seed++)
        {
            Problem problem = Draw(seed, kind, jobs: 3, steps: 2);
            if (SearchTable.LocalSearchFor(new ShopCompiler(problem).Shop) != kind)
                continue;
            SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 10_000, Threads = 1 });
            decimal? optimum = ShopOracle.Best(problem).Cost;
            Assert.Empty(result.Warnings);
            Assert.Equal((seed, optimum), (seed, result.Cost));
            Assert.False(result.LowerBound > optimum, $"seed {seed}");
            taken++;
        }

        Assert.True(taken > 12, $"{taken} shops suited it");
    }

    [Theory]
    [InlineData(nameof(SearchKind.ListEvolution))]
    [InlineData(nameof(SearchKind.CrewTabu))]
    [InlineData(nameof(SearchKind.NoWaitBeam))]
    [InlineData(nameof(SearchKind.Flattening))]
    [InlineData(nameof(SearchKind.OvenAnnealing))]
    public void A_specialist_improves_on_dispatching_with_schedules_that_pass_the_checker(string name)
    {
        SearchKind kind = Enum.Parse<SearchKind>(name);
        decimal gain = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            Problem problem = Draw(seed, kind, jobs: 12, steps: 4);
            SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 20_000, Threads = 1 });
            Assert.Empty(result.Warnings);
            Assert.True(Checker.Check(problem, result.Schedule).IsValid);
            gain += result.Searches.Where(search => search.Name == kind.Name()).Sum(search => search.CostGain);
        }

        Assert.True(gain > 0);
    }

    private static Problem Oven(Random random, int jobs, Objective objective)
    {
        int release = random.Next(2);
        Job Order(int number) =>
            new(
                $"j{number}",
                [new("oven", random.Next(1, 4)) { Size = random.Next(1, 5), Family = random.Next(4) == 0 ? "a" : "b" }]
            )
            {
                Release = release,
                Due = random.Next(jobs),
            };
        return new(
            [new("oven") { BatchCapacity = 6 }],
            [],
            [],
            [.. Enumerable.Range(0, jobs).Select(Order)],
            objective
        );
    }

    private static Problem Draw(int seed, SearchKind kind, int jobs, int steps)
    {
        var random = new Random(seed);
        if (kind == SearchKind.OvenAnnealing)
            return Oven(random, jobs + steps, seed % 4 == 0 ? new() { Makespan = 2 } : new() { MaxLateness = 3 });
        bool isEarly = kind == SearchKind.Flattening;
        string[] machines = ["m0", "m1", "m2"];
        string[] people = ["p0", "p1"];
        string Any(string[] ids) => ids[random.Next(ids.Length)];
        Operation Step(bool isLast)
        {
            int wait = isLast || random.Next(4) > 0 ? 0 : 1;
            int duration = random.Next(1, 4);
            return kind switch
            {
                SearchKind.NoWaitBeam => new(Any(machines), duration)
                {
                    MinWait = wait,
                    MaxWait = isLast ? null : wait,
                },
                SearchKind.CrewTabu => new([new("m0", duration), new(Any(machines[1..]), random.Next(1, 4))])
                {
                    MinWait = wait,
                    Needs = [random.Next(2) == 0 ? new(people) : new(Any(people))],
                },
                _ => new(isEarly ? Machine.None : Any([.. machines, Machine.None]), duration)
                {
                    MinWait = wait,
                    Needs = [new(Any(people)) { Amount = random.Next(1, 4) }],
                },
            };
        }

        Job Order(int number)
        {
            int count = random.Next(1, steps + 1);
            return new($"j{number}", [.. Enumerable.Range(1, count).Select(k => Step(k == count))])
            {
                Release = random.Next(3),
                Due = random.Next(8),
                Earliness = isEarly ? 1 + (number % 3) : 0,
                Tardiness = isEarly ? 2 : 0,
                After = kind != SearchKind.NoWaitBeam && number > 0 && random.Next(4) == 0 ? [$"j{number - 1}"] : [],
            };
        }

        return new(
            machines.Select(id => new Machine(id)),
            people.Select(id => new Resource(id, kind == SearchKind.ListEvolution || isEarly ? 3 : 1)),
            [],
            [.. Enumerable.Range(0, jobs).Select(Order)],
            seed % 2 == 0 ? new() { Makespan = 2 } : new() { MaxLateness = 3 }
        );
    }
}
