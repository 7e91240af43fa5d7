namespace Punctual.Tests;

/// <summary>
/// Adds setups, alternatives, downtime, waits, precedence, rejection and cost curves to a problem, each to a seeded
/// degree.
/// </summary>
internal sealed class RandomExtras
{
    private static readonly string?[] Families = ["a", "b", null];

    private readonly Random random;
    private readonly Problem plain;
    private readonly int longest;
    private readonly int span;
    private readonly Dictionary<string, double> chances = [];

    private RandomExtras(Problem plain, int seed)
    {
        this.plain = plain;
        random = new(~seed);
        longest = (int)Math.Max(2, plain.Jobs.SelectMany(job => job.Operations).Max(step => step.Duration));
        span = longest * (1 + plain.Jobs.Count);
    }

    /// <summary>Small enough for <see cref="TickSearch"/>.</summary>
    public static Problem Tiny(int seed) =>
        Add(RandomProblems.Make(seed, mostJobs: 3, mostSteps: 2, mostMachines: 2, longest: 3, mostOperations: 5), seed);

    /// <summary>At most eight operations of up to an hour: too many ticks to try them all.</summary>
    public static Problem TinyInMinutes(int seed) =>
        Add(
            RandomProblems.Make(seed, mostJobs: 5, mostSteps: 3, mostMachines: 3, longest: 60, mostOperations: 8),
            seed
        );

    public static Problem Small(int seed) => Add(RandomProblems.Small(seed), seed);

    /// <summary>One machine, on which each job is one operation. Some jobs are twins.</summary>
    public static Problem SingleMachine(int seed, int mostJobs)
    {
        Problem rich = Add(
            RandomProblems.Make(seed, mostJobs, mostSteps: 1, mostMachines: 1, longest: 3, mostOperations: mostJobs),
            seed,
            isLine: true
        );
        return new(
            rich.Machines,
            rich.Jobs.Select((job, j) => j == 1 && seed % 3 == 0 ? Twin(rich.Jobs[0], job.Id) : job),
            rich.Objective with
            {
                MaxLateness = 0,
            }
        );
    }

    /// <summary>The same shop with every rule on times, and no cost but one peak.</summary>
    public static Problem MinMax(Problem rich) =>
        new(
            rich.Machines.Select(machine => new Machine(machine.Id)
            {
                InitialFamily = machine.InitialFamily,
                Downtime = machine.Downtime,
                Setups = [.. machine.Setups.Select(setup => setup with { Cost = 0 })],
            }),
            rich.Jobs.Select(job => new Job(
                job.Id,
                job.Operations.Select(step => new Operation(step.Alternatives.Select(way => way with { Cost = 0 }))
                {
                    Release = step.Release,
                    Deadline = step.Deadline,
                    Family = step.Family,
                    MinWait = step.MinWait,
                })
            )
            {
                Release = job.Release,
                Deadline = job.Deadline,
                Due = job.Due,
                After = job.After,
            }),
            rich.MinMax().Objective
        );

    private static Job Twin(Job job, string id) =>
        new(id, job.Operations)
        {
            Release = job.Release,
            Deadline = job.Deadline,
            Due = job.Due,
            Earliness = job.Earliness,
            Tardiness = job.Tardiness,
            Penalties = job.Penalties,
            ForbiddenEnds = job.ForbiddenEnds,
            RejectionCost = job.RejectionCost,
        };

    private static Problem Add(Problem plain, int seed, bool isLine = false)
    {
        var extras = new RandomExtras(plain, seed);
        if (isLine)
            extras.chances["alternative"] = extras.chances["wait"] = extras.chances["after"] = 0;
        return new(
            [.. plain.Machines.Select(extras.Machine)],
            [.. plain.Jobs.Select(job => extras.Job(job, isLine))],
            plain.Objective
        );
    }

    // Each feature is absent from a third of the problems.
    private bool Has(string feature)
    {
        if (!chances.TryGetValue(feature, out double chance))
            chances[feature] = chance = random.Next(3) * 0.3;
        return random.NextDouble() < chance;
    }

    private Period[] Periods(string feature) =>
        [
            .. Enumerable
                .Range(0, 2)
                .Where(_ => Has(feature) && random.Next(2) == 0)
                .Select(_ => random.Next(span))
                .Select(start => new Period(start, start + random.Next(1, longest + 1))),
        ];

    private Penalty[] Penalties() =>
        [
            .. Enumerable
                .Range(0, 2)
                .Where(_ => Has("penalty"))
                .SelectMany<int, Penalty>(_ =>
                    (random.Next(Has("not convex") ? 5 : 2), random.Next(span), random.Next(1, 5)) switch
                    {
                        (0, var time, var rate) => [Penalty.Before(time, rate)],
                        (1, var time, var rate) => [Penalty.After(time, rate)],
                        (2, var time, var rate) => [Penalty.After(time, fee: 3 * rate)],
                        (3, var time, var rate) => [Penalty.Before(time, random.Next(-1, 2), fee: (3 * rate) - 5)],
                        (_, var time, var rate) => [Penalty.After(time, rate), Penalty.After(time + 2, -rate)],
                    }
                ),
        ];

    private Machine Machine(Machine machine) =>
        new(machine.Id)
        {
            InitialFamily = Families[random.Next(3)],
            Setups =
            [
                .. Families.SelectMany(first =>
                    Families
                        .Where(_ => Has("setup"))
                        .Select(then => new Setup(first, then)
                        {
                            Time = random.Next(longest),
                            Cost = random.Next(3) * 1.5m,
                        })
                ),
            ],
            Downtime = Periods("downtime"),
        };

    private Job Job(Job job, bool isLine) =>
        job.WithOperations(job.Operations.Select(step => Step(step, isLine))) with
        {
            Penalties = Penalties(),
            ForbiddenEnds = Periods("forbidden"),
            RejectionCost = Has("rejection") ? random.Next(6 * longest) : null,
            After =
            [
                .. plain
                    .Jobs.SkipWhile(other => other != job)
                    .Skip(1)
                    .Where(_ => Has("after") && random.Next(plain.Jobs.Count) < 2)
                    .Select(other => other.Id),
            ],
        };

    private Operation Step(Operation step, bool isLine) =>
        new([
            new(step.Machine, isLine ? Math.Max(1, step.Duration) : step.Duration)
            {
                Cost = Has("alternative") ? 2 : 0,
            },
            .. Enumerable
                .Range(0, 2)
                .Where(_ => Has("alternative"))
                .Select(_ => new Alternative($"m{random.Next(plain.Machines.Count)}", random.Next(longest + 1))
                {
                    Cost = random.Next(3),
                }),
        ])
        {
            Release = step.Release,
            Deadline = step.Deadline,
            Due = step.Due,
            Earliness = step.Earliness,
            Tardiness = step.Tardiness,
            Cost = step.Cost,
            Family = Families[random.Next(3)],
            MinWait = Has("wait") ? random.Next(longest) : 0,
            Penalties = random.Next(3) == 0 ? Penalties() : [],
            ForbiddenEnds = random.Next(3) == 0 ? Periods("forbidden") : [],
        };
}
