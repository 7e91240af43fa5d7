using static Punctual.ConflictRuleKind;

namespace Punctual.Solving.Conflicts;

/// <summary>Lists the rules of a problem that bear on some of its jobs.</summary>
internal sealed class RuleBook(Problem problem, ReplanOrigins origins)
{
    public Problem Problem => problem;

    public ReplanOrigins Origins => origins;

    public int[] AllJobs { get; } = [.. Enumerable.Range(0, problem.Jobs.Count)];

    /// <summary>The operations of these jobs, without those that have started.</summary>
    public IEnumerable<(Job Job, int Index, Operation Step)> Steps(IEnumerable<int> jobs) =>
        jobs.Select(j => problem.Jobs[j])
            .SelectMany(job => job.Operations.Select((_, i) => (job, i, origins.Own(job, i))))
            .Where(entry => !origins.IsAnchor(entry.job, entry.i));

    /// <summary>In the order of their kinds, so those that a planner can best change come first.</summary>
    public Rule[] Of(int[] jobs)
    {
        List<Rule> rules = [];
        HashSet<string> present = [.. jobs.Select(j => problem.Jobs[j].Id)];
        foreach (int j in jobs)
            rules.AddRange(OfJob(j, present));

        Operation[] steps = [.. Steps(jobs).Select(entry => entry.Step)];
        HashSet<string> machines = [.. steps.SelectMany(step => step.Alternatives).Select(way => way.Machine)];
        List<Need> needs = [.. steps.SelectMany(step => step.Alternatives.SelectMany(step.NeedsOf))];
        foreach ((int m, Machine machine) in problem.Machines.Index().Where(entry => machines.Contains(entry.Item.Id)))
        {
            rules.AddRange(OfMachine(m, machine));
            needs.AddRange(machine.SetupNeeds);
        }

        HashSet<string> resources = [.. needs.SelectMany(need => need.AnyOf)];
        foreach ((int r, Resource resource) in problem.Resources.Index())
        {
            if (resources.Contains(resource.Id))
                rules.Add(new(Capacity, r));
            if (resources.Contains(resource.Id) && resource.Breaks.Count > 0)
                rules.Add(new(ResourceBreaks, r));
        }

        HashSet<string> materials = [.. steps.SelectMany(step => step.Uses).Select(line => line.Material)];
        foreach ((int s, Material material) in problem.Materials.Index())
        {
            if (materials.Contains(material.Id))
                rules.Add(new(ConflictRuleKind.Material, s));
        }

        return [.. rules.OrderBy(rule => rule.Kind)];
    }

    private IEnumerable<Rule> OfMachine(int m, Machine machine)
    {
        yield return new(machine.BatchCapacity is null ? ConflictRuleKind.Machine : BatchCapacity, m);
        for (int k = 0; k < machine.Downtime.Count; k++)
        {
            if (machine.Downtime[k] != origins.Busy(machine.Id))
                yield return new(Downtime, m, Item: k);
        }

        if (origins.Own(machine).Breaks.Count > 0)
            yield return new(Breaks, m);
        if (!machine.Setups.Any(setup => setup.Time > 0))
            yield break;
        yield return new(Setups, m);
        if (machine.SetupNeeds.Count > 0)
            yield return new(SetupNeeds, m);
    }

    private List<Rule> OfJob(int j, HashSet<string> present)
    {
        Job job = problem.Jobs[j];
        List<Rule> rules = [];
        void Add(bool isSet, ConflictRuleKind kind, int step, int item = 0)
        {
            if (isSet)
                rules.Add(new(kind, j, step, item));
        }

        void AddLists(int step, IReadOnlyList<string> after, IReadOnlyList<Period> forbidden)
        {
            for (int k = 0; k < after.Count; k++)
                Add(present.Contains(after[k]), Precedence, step, k);
            for (int k = 0; k < forbidden.Count; k++)
                Add(isSet: true, ForbiddenEnd, step, k);
        }

        Add(job.Deadline is not null, ConflictRuleKind.Deadline, Rule.Whole);
        Add(job.Release > origins.Now, Release, Rule.Whole);
        AddLists(Rule.Whole, job.After, job.ForbiddenEnds);
        for (int i = 0; i < job.Operations.Count; i++)
        {
            Operation step = origins.Own(job, i);
            Add(step.MaxWait is not null && i + 1 < job.Operations.Count, MaxWait, i);
            if (origins.IsAnchor(job, i))
                continue;
            Add(origins.Kept(job, i) is not null, Pin, i);
            Add(step.Deadline is not null, ConflictRuleKind.Deadline, i);
            Add(step.Release > origins.Now, Release, i);
            Add(step.MinWait > 0, MinWait, i);
            Add(!step.IsPausable, Unpausable, i);
            AddLists(i, step.After, step.ForbiddenEnds);
        }

        return rules;
    }
}
