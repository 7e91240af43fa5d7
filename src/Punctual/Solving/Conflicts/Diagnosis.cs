using Punctual.Shops;

namespace Punctual.Solving.Conflicts;

/// <summary>Some jobs and some of their rules. Every other rule is lifted.</summary>
internal sealed record Part(int[] Jobs, Rule[] Rules)
{
    public Dictionary<Rule, long> Lifted(RuleBook book) =>
        book.Of(Jobs).Except(Rules).ToDictionary(rule => rule, _ => Rule.Lifted);

    public Problem? Build(RuleBook book) => new Variant(book, Jobs, Lifted(book)).Build();
}

/// <summary>
/// Says why a problem that is proved infeasible has no schedule. It leaves out jobs and then rules, wherever the rest
/// is still proved infeasible, so whenever it stops it holds a conflict.
/// </summary>
internal sealed class Diagnosis(RuleBook book, Prover prover)
{
    private long freeOperations = Tuning.Conflicts.FreeOperations;

    /// <param name="obstacles">The quick proofs for the whole problem, if there are any.</param>
    public DeadlineConflict Explain(List<Obstacle> obstacles)
    {
        Part part = Find(obstacles.FirstOrDefault());
        if (obstacles.Count == 0 && part.Build(book) is { } small)
            obstacles = Obstacles.In(small, book.Origins);

        var text = new RuleText(book, part.Jobs);
        IReadOnlyList<Job> all = book.Problem.Jobs;
        Rule[] rules = [.. part.Rules.Where(rule => !text.IsIdle(rule))];
        Deadline Name(Rule rule) =>
            new(
                all[rule.Owner].Id,
                book.Origins.IndexOf(
                    all[rule.Owner],
                    rule.Step == Rule.Whole ? all[rule.Owner].Operations.Count - 1 : rule.Step
                ),
                text.Ticks(rule)!.Value
            );
        return new(
            [.. part.Jobs.Select(j => all[j].Id)],
            [.. rules.Where(rule => rule.Kind == ConflictRuleKind.Deadline).Select(Name)],
            [
                .. rules
                    .Where(rule => rule.Kind is ConflictRuleKind.Machine or ConflictRuleKind.BatchCapacity)
                    .Select(rule => book.Problem.Machines[rule.Owner].Id),
            ]
        )
        {
            Rules = Lists.Frozen(rules.Select(text.Describe).Concat(text.Facts(rules))),
            Proofs = [.. obstacles.Select(obstacle => obstacle.Text).OfType<FormattableString>()],
            Remedies = Lists.Frozen(new RemedySearch(book, prover, text).For(part)),
        };
    }

    private Part Find(Obstacle? obstacle)
    {
        Part part = With(book.AllJobs);
        if (obstacle is not null)
        {
            Part suspects = With([.. obstacle.Jobs.Order()]);
            part = Shrink(IsObstructed(suspects) ? suspects : part, IsObstructed, () =>
                freeOperations > 0 || HasTime()
            );
        }

        // A sum over many jobs tells more than a packing of slightly fewer that only a search can rule out.
        if (obstacle is not null && part.Jobs.Length > Tuning.Conflicts.MostJobsToRefine)
            return part;
        return Shrink(part, rest => prover.Decide(rest.Build(book)).Status == ScheduleStatus.Infeasible, HasTime);
    }

    private bool HasTime() => prover.Fraction < Tuning.Conflicts.ShrinkingShare;

    private Part With(int[] jobs) => new(jobs, book.Of(jobs));

    private bool IsObstructed(Part part)
    {
        // Building any part reads the whole problem.
        freeOperations -= book.Problem.OperationCount;
        return prover.IsObstructed(part.Build(book));
    }

    private Part Shrink(Part part, Func<Part, bool> isInfeasible, Func<bool> goesOn)
    {
        int[] jobs = Shrinking.Least(
            part.Jobs,
            rest => rest.Length > 0 && isInfeasible(part with { Jobs = rest }),
            goesOn
        );
        Rule[] rules = [.. book.Of(jobs).Intersect(part.Rules)];
        return new(jobs, Shrinking.Least(rules, rest => isInfeasible(new(jobs, rest)), goesOn));
    }
}
