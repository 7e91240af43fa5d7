using Kind = Punctual.ConflictRuleKind;

namespace Punctual.Tests;

/// <summary>Changes a problem as a user would who had read a conflict, by what is public there.</summary>
internal static class ConflictEdits
{
    /// <summary>The conflict's jobs with its rules and no others, at no cost.</summary>
    public static Problem Alone(Problem problem, DeadlineConflict conflict)
    {
        bool Has(Kind kind, string? job = null, int? index = null, string? subject = null, Period? period = null) =>
            conflict.Rules.Any(rule =>
                (rule.Kind, rule.Job, rule.Index, rule.Subject, rule.Period) == (kind, job, index, subject, period)
            );
        Need[] Needs(IEnumerable<Need> needs) =>
            [.. needs.Where(need => need.AnyOf.All(id => Has(Kind.Capacity, subject: id)))];
        Alternative Way(Alternative way) =>
            new(conflict.Rules.Any(rule => rule.Subject == way.Machine) ? way.Machine : Machine.None, way.Duration)
            {
                Needs = Needs(way.Needs),
            };
        Operation Step(string job, Operation step, int i) =>
            new(step.Alternatives.Select(Way))
            {
                Family = step.Family,
                Size = step.Size,
                Transfer = step.Transfer,
                Makes = step.Makes,
                Needs = Needs(step.Needs),
                Uses = [.. step.Uses.Where(line => Has(Kind.Material, subject: line.Material))],
                Release = Has(Kind.Release, job, i) ? step.Release : 0,
                Deadline = Has(Kind.Deadline, job, i) ? step.Deadline : null,
                MinWait = Has(Kind.MinWait, job, i) ? step.MinWait : 0,
                MaxWait = Has(Kind.MaxWait, job, i) ? step.MaxWait : null,
                IsPausable = !Has(Kind.Unpausable, job, i),
                After = [.. step.After.Where(id => Has(Kind.Precedence, job, i, id))],
                ForbiddenEnds = [.. step.ForbiddenEnds.Where(span => Has(Kind.ForbiddenEnd, job, i, period: span))],
            };
        Job Order(Job job) =>
            new(job.Id, job.Operations.Select((step, i) => Step(job.Id, step, i)))
            {
                RejectionCost = job.RejectionCost,
                Release = Has(Kind.Release, job.Id) ? job.Release : 0,
                Deadline = Has(Kind.Deadline, job.Id) ? job.Deadline : null,
                After = [.. job.After.Where(id => Has(Kind.Precedence, job.Id, subject: id))],
                ForbiddenEnds = [.. job.ForbiddenEnds.Where(span => Has(Kind.ForbiddenEnd, job.Id, period: span))],
            };
        return new(
            problem.Machines.Select(machine => new Machine(machine)
            {
                Downtime = [.. machine.Downtime.Where(stop => Has(Kind.Downtime, subject: machine.Id, period: stop))],
                Breaks = Has(Kind.Breaks, subject: machine.Id) ? machine.Breaks : [],
                Setups = Has(Kind.Setups, subject: machine.Id) ? machine.Setups : [],
                SetupNeeds = Has(Kind.SetupNeeds, subject: machine.Id) ? Needs(machine.SetupNeeds) : [],
            }),
            problem.Resources.Select(one => Has(Kind.ResourceBreaks, subject: one.Id) ? one : one with { Breaks = [] }),
            problem.Materials,
            problem.Jobs.Where(job => conflict.Jobs.Contains(job.Id)).Select(Order)
        );
    }

    /// <summary>The problem with one change made, by this amount if the change has one.</summary>
    public static Problem Changed(Problem problem, ConflictRule rule, decimal? amount)
    {
        decimal By(Kind kind) => rule.Kind == kind ? amount!.Value : 0;
        IReadOnlyList<T> Without<T>(Kind kind, IReadOnlyList<T> items, object? item = null) =>
            rule.Kind == kind ? [.. items.Where(other => item is not null && !item.Equals(other))] : items;
        Operation Step(Operation step) =>
            step with
            {
                Release = step.Release - (long)By(Kind.Release),
                Deadline = step.Deadline + (long)By(Kind.Deadline),
                MinWait = step.MinWait - (long)By(Kind.MinWait),
                MaxWait = step.MaxWait + (long)By(Kind.MaxWait),
                IsPausable = step.IsPausable || rule.Kind == Kind.Unpausable,
                After = Without(Kind.Precedence, step.After, rule.Subject),
                ForbiddenEnds = Without(Kind.ForbiddenEnd, step.ForbiddenEnds, rule.Period),
            };
        Job Order(Job job) =>
            rule.Index is { } index
                ? job.WithOperations(job.Operations.Select((step, i) => i == index ? Step(step) : step))
                : job with
                {
                    Release = job.Release - (long)By(Kind.Release),
                    Deadline = job.Deadline + (long)By(Kind.Deadline),
                    After = Without(Kind.Precedence, job.After, rule.Subject),
                    ForbiddenEnds = Without(Kind.ForbiddenEnd, job.ForbiddenEnds, rule.Period),
                };
        Machine Place(Machine machine) =>
            new(machine)
            {
                BatchCapacity = machine.BatchCapacity + By(Kind.BatchCapacity),
                Downtime = Without(Kind.Downtime, machine.Downtime, rule.Period),
                Breaks = Without(Kind.Breaks, machine.Breaks),
                Setups = Without(Kind.Setups, machine.Setups),
                SetupNeeds = Without(Kind.SetupNeeds, machine.SetupNeeds),
            };
        Resource Means(Resource resource) =>
            resource with
            {
                Capacity = resource.Capacity + (int)By(Kind.Capacity),
                Periods = [.. resource.Periods.Select(p => p with { Capacity = p.Capacity + (int)By(Kind.Capacity) })],
                Breaks = Without(Kind.ResourceBreaks, resource.Breaks),
            };
        Material Stocked(Material material) => material with { Stock = material.Stock + By(Kind.Material) };
        return new(
            problem.Machines.Select(machine => machine.Id == rule.Subject ? Place(machine) : machine),
            problem.Resources.Select(resource => resource.Id == rule.Subject ? Means(resource) : resource),
            problem.Materials.Select(material => material.Id == rule.Subject ? Stocked(material) : material),
            problem.Jobs.Select(job => job.Id == rule.Job ? Order(job) : job)
        );
    }
}
