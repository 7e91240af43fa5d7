using Punctual.Planning.Booking;

namespace Punctual.Tests;

/// <summary>Random shops with every field, and valid plans of them that the oracle made.</summary>
internal static class RandomPlans
{
    private static readonly Lazy<(int Seed, Problem Problem, Schedule Plan)[]> Solved = new(() =>
        [
            .. Enumerable
                .Range(0, 12)
                .Select(seed => (Seed: seed, Problem: RandomShops.Tiny(seed)))
                .Select(one => (one.Seed, one.Problem, Plan: ShopOracle.Best(one.Problem)))
                .Where(one => one.Plan.Operations.Count > 0),
        ]
    );

    public static (int Seed, Problem Problem, Schedule Plan)[] Tiny => Solved.Value;

    /// <summary>Shops without deadlines, planned by putting every job into an empty plan.</summary>
    public static IEnumerable<(int Seed, Problem Problem, Schedule? Plan)> Inserted(int count, bool areTiny = false) =>
        Enumerable
            .Range(0, count)
            .Select(seed =>
            {
                Problem problem = WithoutDeadlines(areTiny ? RandomShops.Tiny(seed) : RandomShops.Small(seed));
                var empty = new Schedule([]);
                HashSet<string> all = [.. problem.Jobs.Select(job => job.Id)];
                return (seed, problem, GapInsertion.Into(problem, empty, Checker.Check(problem, empty), all, 0));
            });

    public static Problem WithoutDeadlines(Problem problem) =>
        problem.With(
            problem.Machines,
            problem.Jobs.Select(job =>
                job.WithOperations(job.Operations.Select(step => step with { Deadline = null })) with
                {
                    Deadline = null,
                }
            )
        );
}
