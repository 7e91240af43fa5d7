namespace Punctual.Bench;

/// <summary>
/// Adds to a plain shop one kind of rule that a schedule of it obeys already, so that the same cost can still be
/// reached.
/// </summary>
internal sealed class Planting(Problem plain, Schedule found, int seed)
{
    // Of the operations, or of the jobs: those that get the rule.
    private const double Share = 0.1;

    private readonly Random random = new(seed);
    private readonly Dictionary<(string Job, int Index), ScheduledOperation> rows = found.Operations.ToDictionary(row =>
        (row.Job, row.Index)
    );

    public static (string Name, Func<Planting, Problem> Plant)[] Rules { get; } =
    [
        ("downtime", shop => shop.WithMachines(id => new(id) { Downtime = shop.IdleGaps(id) })),
        ("breaks", shop => shop.WithBreaks()),
        ("links", shop => shop.WithLinks(onOperations: false)),
        ("links-on-steps", shop => shop.WithLinks(onOperations: true)),
        ("spare-machine", shop => shop.WithSpareMachine()),
        ("setups", shop => shop.WithSetups(needsSetter: false)),
        ("setter", shop => shop.WithSetups(needsSetter: true)),
        ("deadlines", shop => shop.WithSome((step, row) => step with { Deadline = row.End + step.Duration })),
        ("releases", shop => shop.WithSome((step, row) => step with { Release = row.Start / 2 })),
        ("forbidden-ends", shop =>
            shop.WithSome((step, row) => step with { ForbiddenEnds = [new(row.End + 1, row.End + 100)] })
        ),
        ("fees", shop => shop.WithSome((step, row) => step with { Penalties = [Penalty.After(row.End, fee: 500)] })),
        ("rejection", shop => shop.WithRejection()),
        ("min-waits", shop => shop.WithWaits((step, wait) => step with { MinWait = wait / 2 })),
        ("max-waits", shop => shop.WithWaits((step, wait) => step with { MaxWait = wait + step.Duration })),
        ("transfer", shop => shop.WithWaits((step, _) => step with { Transfer = 0.95m })),
        ("resource", shop => shop.WithResource()),
        ("material", shop => shop.WithMaterial()),
        ("oven", shop => shop.WithOven()),
    ];

    private bool IsDrawn(double share = Share) => random.NextDouble() < share;

    private ScheduledOperation LastRow(Job job) => rows[(job.Id, job.Operations.Count - 1)];

    private ScheduledOperation[] On(string machine) =>
        [.. found.Operations.Where(row => row.Machine == machine).OrderBy(row => row.Start)];

    private Job[] Jobs(Func<Operation, ScheduledOperation, Operation> change) =>
        [
            .. plain.Jobs.Select(job =>
                job.WithOperations(job.Operations.Select((step, k) => change(step, rows[(job.Id, k)])))
            ),
        ];

    private Problem WithSome(Func<Operation, ScheduledOperation, Operation> change) =>
        plain.With(plain.Machines, Jobs((step, row) => IsDrawn() ? change(step, row) : step));

    private Problem WithMachines(Func<string, Machine> machine) =>
        plain.With(plain.Machines.Select(old => machine(old.Id)), plain.Jobs);

    // The middle half of one of the machine's gaps.
    private Period[] IdleGaps(string machine)
    {
        ScheduledOperation[] order = On(machine);
        Period[] gaps =
        [
            .. order.Zip(order.Skip(1), (a, b) => new Period(a.End, b.Start)).Where(gap => gap.End >= gap.Start + 4),
        ];
        random.Shuffle(gaps);
        return
        [
            .. gaps.Take(1).Select(gap => new Period(((3 * gap.Start) + gap.End) / 4, (gap.Start + (3 * gap.End)) / 4)),
        ];
    }

    private Problem WithBreaks() =>
        WithMachines(id => new(id) { Breaks = [.. IdleGaps(id).Select(gap => new BreakPeriod(gap.Start, gap.End))] });

    // A job or a step waits for one of the last few jobs that end before it starts.
    private Problem WithLinks(bool onOperations)
    {
        string[] Before(ScheduledOperation row) =>
            [
                .. plain
                    .Jobs.Select(LastRow)
                    .Where(last => last.End <= row.Start)
                    .OrderBy(last => -last.End)
                    .Take(3)
                    .OrderBy(_ => random.Next())
                    .Take(1)
                    .Select(last => last.Job),
            ];

        // Steps wait only for jobs that start earlier, so the jobs' links have no cycle.
        bool StartsEarlier(string job, string other) => rows[(job, 0)].Start < rows[(other, 0)].Start;
        if (onOperations)
        {
            return WithSome(
                (step, row) => step with { After = [.. Before(row).Where(job => StartsEarlier(job, row.Job))] }
            );
        }
        return plain.With(
            plain.Machines,
            plain.Jobs.Select(job => IsDrawn(5 * Share) ? job with { After = Before(rows[(job.Id, 0)]) } : job)
        );
    }

    // It is too slow to be of use.
    private Problem WithSpareMachine()
    {
        long slow = found.Operations.Max(row => row.End);
        Operation Widen(Operation step) =>
            step.WithAlternatives([new(step.Machine, step.Duration), new("spare", slow)]);
        return plain.With([.. plain.Machines, new("spare")], Jobs((step, _) => IsDrawn() ? Widen(step) : step));
    }

    // Between two families, a setup as long as the shortest gap that they have. Where they never meet it has a price.
    private Problem WithSetups(bool needsSetter)
    {
        Dictionary<ScheduledOperation, string?> families = found.Operations.ToDictionary(
            row => row,
            _ => IsDrawn(3 * Share) ? $"F{random.Next(3)}" : null
        );
        string[] names = ["F0", "F1", "F2"];
        Machine Equip(string id)
        {
            ScheduledOperation[] order = On(id);
            ILookup<(string?, string?), long> gaps = order
                .Zip(order.Skip(1))
                .ToLookup(
                    pair => (families[pair.First], families[pair.Second]),
                    pair => pair.Second.Start - pair.First.End
                );
            Setup Between(string from, string to) =>
                gaps[(from, to)].Any()
                    ? new(from, to) { Time = needsSetter ? 0 : Math.Min(20, gaps[(from, to)].Min()) }
                    : new(from, to) { Time = 20, Cost = 20 };
            return new(id)
            {
                Setups = [.. names.SelectMany(from => names.Where(to => to != from), Between)],
                SetupNeeds = needsSetter ? [new("setter")] : [],
            };
        }

        return new(
            [.. plain.Machines.Select(machine => Equip(machine.Id))],
            needsSetter ? [new("setter", 1)] : [],
            [],
            Jobs((step, row) => step with { Family = families[row] })
        );
    }

    // At a price that is never worth it.
    private Problem WithRejection() =>
        plain.With(
            plain.Machines,
            plain.Jobs.Select(job => IsDrawn(3 * Share) ? job with { RejectionCost = found.Cost } : job)
        );

    private Problem WithWaits(Func<Operation, long, Operation> change) =>
        WithSome(
            (step, row) =>
                rows.TryGetValue((row.Job, row.Index + 1), out var next) ? change(step, next.Start - row.End) : step
        );

    // With as many units as the schedule ever uses at once.
    private Problem WithResource()
    {
        HashSet<ScheduledOperation> users = [.. found.Operations.Where(_ => IsDrawn())];
        int peak = users.Max(row => users.Count(other => other.Start <= row.Start && row.Start < other.End));
        return new(
            plain.Machines,
            [new("tool", peak)],
            [],
            Jobs((step, row) => users.Contains(row) ? step with { Needs = [new("tool")] } : step)
        );
    }

    // It comes in lots of three, each when its first user starts.
    private Problem WithMaterial()
    {
        ScheduledOperation[] users = [.. found.Operations.Where(_ => IsDrawn()).OrderBy(row => row.Start)];
        var bar = new Material("bar")
        {
            Arrivals = [.. users.Chunk(3).Select(lot => new Arrival(lot[0].Start, lot.Length))],
        };
        return new(
            plain.Machines,
            [],
            [bar],
            Jobs((step, row) => users.Contains(row) ? step with { Uses = [new("bar", 1)] } : step)
        );
    }

    // Only a few small loads could share it.
    private Problem WithOven()
    {
        string oven = plain.Machines[random.Next(plain.Machines.Count)].Id;
        return plain.With(
            plain.Machines.Select(machine => machine.Id == oven ? new(oven) { BatchCapacity = 4 } : machine),
            Jobs((step, _) => step.Machine == oven ? step with { Size = IsDrawn() ? 2 : 3 } : step)
        );
    }
}
