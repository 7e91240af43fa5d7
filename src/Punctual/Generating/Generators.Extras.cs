using Punctual.Runtime;

namespace Punctual.Generating;

internal static partial class Generators
{
    /// <summary>
    /// One machine. The paper gives the setups, from 50 to 100 in time and in cost, the releases, up to half of all
    /// work, and a tardiness factor of 0.8 with a range of 0.2. Durations from 10 to 100 and rates from 1 to 5 are
    /// ours.
    /// </summary>
    public static Problem Sourd(int jobs, int families, long seed)
    {
        var random = new Rng(seed);
        int[] durations = [.. Enumerable.Range(0, jobs).Select(_ => random.Between(10, 100))];
        long work = durations.Sum();
        return new(
            [new Machine("M0") { Setups = Setups(families, 50, 100, 1, random) }],
            durations.Select(
                (duration, j) =>
                    new Job(JobName(j), [new("M0", duration) { Family = FamilyName(random.Below(families)) }])
                    {
                        Release = (long)(0.5 * work * random.Unit()),
                        Due = (long)(work * (0.2 + (0.1 * random.Signed()))),
                        Earliness = random.Between(1, 5),
                        Tardiness = random.Between(1, 5),
                    }
            )
        );
    }

    /// <summary>
    /// Orders of 5 to 15 steps arrive at random, at the rate that gives the machines this load. Each is due after 1.5
    /// to 3 times its work. Earliness costs from 1 to 5.
    /// </summary>
    public static Problem Plant(int jobs, int machines, double load, bool dueOnOperations, long seed)
    {
        Rng random = new(seed);
        double clock = 0;
        return Assemble(
            machines,
            Enumerable
                .Range(0, jobs)
                .Select(j =>
                {
                    long release = (long)clock;
                    double allowance = 1.5 + (1.5 * random.Unit());
                    int machine = random.Below(machines);
                    long work = 0;
                    clock -= Math.Log(1 - random.Unit()) * 10 * 50 / (load * machines);
                    long Due() => release + (long)(allowance * work);
                    Operation[] route =
                    [
                        .. Enumerable
                            .Range(0, random.Between(5, 15))
                            .Select(_ =>
                            {
                                var step = new Operation(
                                    $"M{machine = (machine + random.Between(1, Math.Max(1, machines - 1))) % machines}",
                                    random.Between(1, 99)
                                );
                                work += step.Duration;
                                return dueOnOperations
                                    ? step with
                                    {
                                        Due = Due(),
                                        Earliness = random.Between(1, 5),
                                        Tardiness = Rate(random),
                                    }
                                    : step;
                            }),
                    ];
                    var job = new Job(JobName(j), route) { Release = release };
                    return dueOnOperations
                        ? job
                        : job with
                        {
                            Due = Due(),
                            Earliness = random.Between(1, 5),
                            Tardiness = Rate(random),
                        };
                })
        );
    }

    /// <summary>
    /// The problem with a family for each job and setups from 5 to 25 between them, which cost twice their time; and
    /// with up to so many machines for each operation, the others from as fast to half again as slow.
    /// </summary>
    public static Problem WithExtras(Problem problem, int families, int alternatives, long seed)
    {
        var random = new Rng(~seed);
        Operation Widen(Operation step, string? family)
        {
            Alternative Other() =>
                new(
                    problem.Machines[random.Below(problem.Machines.Count)].Id,
                    (long)(step.Duration * (1 + (0.5 * random.Unit())))
                );
            return new(
                step.Alternatives.Concat(Enumerable.Range(0, random.Below(alternatives)).Select(_ => Other()))
                    .DistinctBy(way => way.Machine)
            )
            {
                Due = step.Due,
                Earliness = step.Earliness,
                Tardiness = step.Tardiness,
                Family = family,
            };
        }

        return families <= 1 && alternatives <= 1
            ? problem
            : new(
                problem.Machines.Select(machine => new Machine(machine.Id)
                {
                    Setups = Setups(families, 5, 25, 2, random),
                }),
                from job in problem.Jobs
                let family = families > 1 ? FamilyName(random.Below(families)) : null
                select job.WithOperations(job.Operations.Select(step => Widen(step, family))),
                problem.Objective
            );
    }

    private static string FamilyName(int index) => $"F{index + 1}";

    private static Setup[] Setups(int families, int least, int most, int costFactor, Rng random) =>
        [
            .. from first in Enumerable.Range(0, families)
            from then in Enumerable.Range(0, families)
            where first != then
            select new Setup(FamilyName(first), FamilyName(then))
            {
                Time = random.Between(least, most),
                Cost = costFactor * random.Between(least, most),
            },
        ];
}
