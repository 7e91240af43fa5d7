using static Punctual.ConflictRuleKind;

namespace Punctual.Solving.Conflicts;

/// <summary>
/// Some of a problem's jobs, with some rules eased and nothing to pay. What the other jobs could do for them is granted
/// for free: their products are in stock, and a setup is as short as a detour through their families.
/// </summary>
/// <param name="book">The problem.</param>
/// <param name="jobs">The jobs that stay.</param>
/// <param name="eased">By how many steps a rule gives way, or <see cref="Rule.Lifted"/>.</param>
internal sealed class Variant(RuleBook book, int[] jobs, IReadOnlyDictionary<Rule, long> eased)
{
    private readonly Problem problem = book.Problem;
    private readonly HashSet<string> present = [.. jobs.Select(j => book.Problem.Jobs[j].Id)];
    private readonly HashSet<string> usedMachines =
    [
        .. jobs.SelectMany(j => book.Problem.Jobs[j].Operations)
            .SelectMany(step => step.Alternatives, (_, way) => way.Machine),
    ];
    private readonly HashSet<string> liftedMachines = [];
    private readonly HashSet<string> liftedResources = [];
    private readonly HashSet<string> liftedMaterials = [];

    /// <summary>For a remedy: a lifted deadline costs 1 for each tick that it is missed by.</summary>
    public bool PricesDelay { get; init; }

    /// <summary>Null if the changes take it beyond the model's limits.</summary>
    public Problem? Build()
    {
        Job[] absent = [.. problem.Jobs.Where(job => !present.Contains(job.Id))];
        Operation[] others = [.. absent.SelectMany(job => job.Operations)];
        ILookup<string, decimal> made = others
            .SelectMany(step => step.Makes)
            .ToLookup(line => line.Material, line => line.Amount);
        Resource[] resources = [.. problem.Resources.Select(Ease)];
        Material[] materials = [.. problem.Materials.Select((material, s) => Ease(material, s, made[material.Id]))];
        Machine[] machines = [.. problem.Machines.Select((machine, m) => Ease(machine, m, others)).OfType<Machine>()];
        try
        {
            return new(machines, resources, materials, jobs.Select(Ease));
        }
        catch (InvalidProblemException)
        {
            return null;
        }
    }

    private long By(Rule rule) => eased.GetValueOrDefault(rule);

    private bool Holds(Rule rule) => By(rule) != Rule.Lifted;

    private long? Raised(long? limit, Rule rule) => Holds(rule) ? limit + By(rule) : null;

    private long Lowered(long limit, Rule rule) => limit <= By(rule) ? 0 : limit - By(rule);

    private IEnumerable<T> Holding<T>(IReadOnlyList<T> items, Rule list) =>
        items.Where((_, k) => Holds(list with { Item = k }));

    private Need[] Ease(IReadOnlyList<Need> needs) =>
        [.. needs.Where(need => !need.AnyOf.Any(liftedResources.Contains))];

    private Resource Ease(Resource resource, int r)
    {
        if (!Holds(new(Capacity, r)))
        {
            liftedResources.Add(resource.Id);
            return new(resource.Id, 0);
        }

        int More(int capacity) => (int)Math.Min(ProblemValidator.MaxAmount, capacity + By(new(Capacity, r)));
        return resource with
        {
            Capacity = More(resource.Capacity),
            Periods = [.. resource.Periods.Select(period => period with { Capacity = More(period.Capacity) })],
            Breaks = Holds(new(ResourceBreaks, r)) ? resource.Breaks : [],
        };
    }

    private Material Ease(Material material, int s, IEnumerable<decimal> made)
    {
        var rule = new Rule(ConflictRuleKind.Material, s);
        if (Holds(rule))
            return material with { Stock = material.Stock + made.Sum() + More(rule) };
        liftedMaterials.Add(material.Id);
        return new(material.Id);
    }

    private decimal More(Rule rule) => By(rule) == 0 ? 0 : By(rule) * Leeway.Of(book, rule).Step;

    // Work on a machine whose own rule is lifted takes no machine.
    private Machine? Ease(Machine machine, int m, Operation[] others)
    {
        var rule = new Rule(machine.BatchCapacity is null ? ConflictRuleKind.Machine : BatchCapacity, m);
        if (!Holds(rule) || !usedMachines.Contains(machine.Id))
        {
            liftedMachines.Add(machine.Id);
            return null;
        }

        return new(machine)
        {
            BatchCapacity = machine.BatchCapacity + More(rule),
            Downtime = [.. Holding(machine.Downtime, new(Downtime, m))],
            Breaks = Holds(new(Breaks, m))
                ? machine.Breaks
                : [.. machine.Breaks.Except(book.Origins.Own(machine).Breaks)],
            Setups = Holds(new(Setups, m)) ? SetupDetours.Shortest(machine, others) : [],
            SetupNeeds = Holds(new(Setups, m)) && Holds(new(SetupNeeds, m)) ? Ease(machine.SetupNeeds) : [],
        };
    }

    private Job Ease(int j)
    {
        Job job = problem.Jobs[j];
        var deadline = new Rule(ConflictRuleKind.Deadline, j);
        return new(job.Id, job.Operations.Select((_, i) => Ease(job, j, i)))
        {
            Release = Lowered(job.Release, new(Release, j)),
            Deadline = Raised(job.Deadline, deadline),
            Due = PricesDelay && !Holds(deadline) ? job.Deadline : null,
            Tardiness = 1,
            After = [.. Holding(job.After, new(Precedence, j)).Where(present.Contains)],
            ForbiddenEnds = [.. Holding(job.ForbiddenEnds, new(ForbiddenEnd, j))],
            RejectionCost = job.RejectionCost is null ? null : 0,
        };
    }

    private Operation Ease(Job job, int j, int i)
    {
        Operation own = book.Origins.Own(job, i);
        ScheduledOperation? pin = Holds(new(Pin, j, i)) ? book.Origins.Kept(job, i)?.Row : null;
        long earliest = pin?.Start ?? book.Origins.Floor(job, i);
        var rule = new Rule(ConflictRuleKind.Deadline, j, i);
        long? deadline = Raised(own.Deadline, rule);
        Operation step = pin is null ? own : job.Operations[i];
        return step.WithAlternatives([.. step.Alternatives.Select(way => Ease(way, step)).Distinct()]) with
        {
            Release = Math.Max(earliest, Lowered(own.Release, new(Release, j, i))),
            Deadline = deadline is null || pin?.End < deadline ? pin?.End : deadline,
            Due = PricesDelay && !Holds(rule) ? own.Deadline : null,
            Earliness = 0,
            Tardiness = 1,
            Cost = 0,
            Penalties = [],
            MinWait = Lowered(step.MinWait, new(MinWait, j, i)),
            MaxWait = Raised(step.MaxWait, new(MaxWait, j, i)),
            IsPausable = step.IsPausable || !Holds(new(Unpausable, j, i)),
            After = [.. Holding(step.After, new(Precedence, j, i)).Where(present.Contains)],
            ForbiddenEnds = [.. Holding(step.ForbiddenEnds, new(ForbiddenEnd, j, i))],
            Needs = Ease(step.Needs),
            Uses = [.. step.Uses.Where(line => !liftedMaterials.Contains(line.Material))],
            Makes = [.. step.Makes.Where(line => !liftedMaterials.Contains(line.Material))],
        };
    }

    // Of two ways on one machine, a row stands for the cheaper. So there a cost can decide what is feasible.
    private Alternative Ease(Alternative way, Operation step) =>
        new(liftedMachines.Contains(way.Machine) ? Machine.None : way.Machine, way.Duration)
        {
            Needs = Ease(way.Needs),
            Cost = PricesDelay && step.Alternatives.Count(other => other.Machine == way.Machine) > 1 ? way.Cost : 0,
        };
}
