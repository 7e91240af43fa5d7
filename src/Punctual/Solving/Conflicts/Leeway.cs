using static Punctual.ConflictRuleKind;

namespace Punctual.Solving.Conflicts;

/// <summary>How a rule can give way.</summary>
/// <param name="Most">The steps beyond which more cannot help, <see cref="Rule.Lifted"/>, or 0 if it cannot.</param>
/// <param name="Step">The size of a step, or 0 if the rule holds or is lifted whole.</param>
internal readonly record struct Leeway(long Most, decimal Step)
{
    public static Leeway Of(RuleBook book, Rule rule)
    {
        Problem problem = book.Problem;
        IEnumerable<Operation> steps = problem.Jobs.SelectMany(job => job.Operations);
        Operation Own() => book.Origins.Own(problem.Jobs[rule.Owner], rule.Step);
        switch (rule.Kind)
        {
            case ConflictRuleKind.Deadline or MaxWait:
                return new(Rule.Lifted, 1);
            case Release:
                return new(rule.Step == Rule.Whole ? problem.Jobs[rule.Owner].Release : Own().Release, 1);
            case MinWait:
                return new(Own().MinWait, 1);
            case Capacity:
                IEnumerable<Need> needs = steps
                    .SelectMany(step => step.Alternatives.SelectMany(step.NeedsOf))
                    .Concat(problem.Machines.SelectMany(machine => machine.SetupNeeds))
                    .Where(need => need.AnyOf.Contains(problem.Resources[rule.Owner].Id));
                return new(needs.Sum(need => (long)need.Amount), 1);
            case BatchCapacity:
                Machine oven = problem.Machines[rule.Owner];
                steps = steps.Where(step => step.Alternatives.Any(way => way.Machine == oven.Id));
                return Covering([.. steps.Select(step => step.Size)], [oven.BatchCapacity!.Value]);
            case ConflictRuleKind.Material:
                Material material = problem.Materials[rule.Owner];
                IEnumerable<decimal> Amounts(Func<Operation, IEnumerable<MaterialAmount>> lines) =>
                    steps.SelectMany(lines).Where(line => line.Material == material.Id).Select(line => line.Amount);
                return Covering(
                    [.. Amounts(step => step.Uses)],
                    [material.Stock, .. material.Arrivals.Select(lot => lot.Amount), .. Amounts(step => step.Makes)]
                );
            case ConflictRuleKind.Machine or Now:
                return default;
            default:
                return new(Rule.Lifted, 0);
        }
    }

    // Any shortage is a multiple of the last decimal place that the amounts have.
    private static Leeway Covering(decimal[] demand, decimal[] supply)
    {
        int places = demand.Concat(supply).Max(amount => Pricing.Trim(amount).Scale);
        var step = new decimal(1, 0, 0, isNegative: false, (byte)places);
        return new(long.CreateSaturating(demand.Sum() / step), step);
    }
}
