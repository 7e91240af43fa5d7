using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Generating;

/// <summary>Seeded random problems. Durations lie from 1 to 99, and rates from 1 to 20.</summary>
internal static partial class Generators
{
    /// <summary>
    /// Routing at Random or by Clusters; due dates on All operations or the End one; Small or Large spread.
    /// </summary>
    public static string[] AvciStorerClasses => ["CAS", "RAS", "CES", "RES", "CAL", "RAL", "CEL", "REL"];

    /// <summary>Each job's due date lies within a quarter of looseness × Taillard's bound on the makespan.</summary>
    public static Problem BeckRefalo(int jobs, int machines, double looseness, long seed)
    {
        var random = new Rng(seed);
        Operation[][] routes = Routes(jobs, machines, clusters: true, random);
        double middle = looseness * MakespanBound(routes);
        return Assemble(
            machines,
            routes.Select(
                (route, j) =>
                    new Job(JobName(j), route)
                    {
                        Due = (long)Math.Round(middle * (1 + (0.25 * random.Signed()))),
                        Earliness = Rate(random),
                        Tardiness = Rate(random),
                    }
            )
        );
    }

    /// <summary>
    /// Due dates scatter around the ends of a randomly dispatched schedule. The paper gives no sizes for the scatter;
    /// here it is up to 10% of the end when small, and 30% when large.
    /// </summary>
    public static Problem AvciStorer(int jobs, int machines, string kind, long seed)
    {
        var random = new Rng(seed);
        Operation[][] routes = Routes(jobs, machines, clusters: kind[0] == 'C', random);
        Shop shop = new ShopCompiler(Assemble(machines, routes.Select((route, j) => new Job(JobName(j), route)))).Shop;
        long[] ends = new Dispatcher(shop).Run(new(PriorityRule.Random), random);
        long Due(int job, int index) =>
            (long)Math.Round(ends[shop.JobStart[job] + index] * (1 + ((kind[2] == 'S' ? 0.1 : 0.3) * random.Signed())));

        return Assemble(
            machines,
            routes.Select(
                (route, j) =>
                    kind[1] == 'A'
                        ? new Job(
                            JobName(j),
                            route.Select(
                                (operation, i) =>
                                    operation with
                                    {
                                        Due = Due(j, i),
                                        Earliness = Rate(random),
                                        Tardiness = Rate(random),
                                    }
                            )
                        )
                        : new Job(JobName(j), route)
                        {
                            Due = Due(j, machines - 1),
                            Earliness = Rate(random),
                            Tardiness = Rate(random),
                        }
            )
        );
    }

    private static string JobName(int index) => $"J{index + 1}";

    private static int Rate(Rng random) => random.Between(1, 20);

    private static Problem Assemble(int machines, IEnumerable<Job> jobs) =>
        new(Enumerable.Range(0, machines).Select(m => new Machine($"M{m}")), jobs);

    // With clusters, every job visits the first half of the machines before the second.
    private static Operation[][] Routes(int jobs, int machines, bool clusters, Rng random) =>
        [
            .. Enumerable
                .Range(0, jobs)
                .Select(_ =>
                {
                    int[] route = [.. Enumerable.Range(0, machines)];
                    int half = clusters ? machines / 2 : 0;
                    random.Shuffle(route.AsSpan(0, half));
                    random.Shuffle(route.AsSpan(half));
                    return Array.ConvertAll(route, m => new Operation($"M{m}", random.Between(1, 99)));
                }),
        ];

    // The longest job, or a machine's load with the least work before and after it.
    private static long MakespanBound(Operation[][] routes)
    {
        var machines = new Dictionary<string, (long Head, long Load, long Tail)>();
        long longest = 0;
        foreach (Operation[] route in routes)
        {
            long before = 0;
            long total = route.Sum(operation => operation.Duration);
            foreach (Operation operation in route)
            {
                (long head, long load, long tail) = machines.GetValueOrDefault(
                    operation.Machine,
                    (long.MaxValue, 0, long.MaxValue)
                );
                machines[operation.Machine] = (
                    Math.Min(head, before),
                    load + operation.Duration,
                    Math.Min(tail, total - before - operation.Duration)
                );
                before += operation.Duration;
            }

            longest = Math.Max(longest, total);
        }

        return Math.Max(longest, machines.Values.Max(machine => machine.Head + machine.Load + machine.Tail));
    }
}
