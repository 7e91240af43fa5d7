using Punctual.Shops;
using static Punctual.ConflictRuleKind;

namespace Punctual.Solving.Conflicts;

/// <summary>
/// Finds how little must give for a schedule: one rule of the conflict, or else several limits of the whole problem, or
/// else one rule for the conflict alone. Every amount that it reports is one with which a schedule was found.
/// </summary>
internal sealed class RemedySearch(RuleBook book, Prover prover, RuleText text)
{
    public List<Remedy> For(Part conflict)
    {
        var whole = new Scope(book.AllJobs, []);
        List<Remedy> remedies = Singles(conflict.Rules, whole);
        if (remedies.Count == 0 && Combined(conflict, whole) is { } combined)
            remedies.Add(combined);
        return remedies.Count > 0 ? remedies : Singles(conflict.Rules, new(conflict.Jobs, conflict.Lifted(book)));
    }

    // Few planners can do without their changeovers or their nights.
    private static bool IsLastResort(Rule rule) => rule.Kind is SetupNeeds or Setups or ResourceBreaks or Breaks;

    private List<Remedy> Singles(Rule[] rules, Scope scope)
    {
        List<Remedy> remedies = [];
        foreach (Rule rule in rules)
        {
            bool hasEnough =
                remedies.Count >= (IsLastResort(rule) ? 1 : Tuning.Conflicts.MostRemedies)
                || remedies.Count(remedy => remedy.Changes[0].Rule.Kind == rule.Kind) >= Tuning.Conflicts.MostAlike;
            if (hasEnough || prover.Fraction >= 1 || Leeway.Of(book, rule).Most is not (> 0 and var most))
                continue;
            if (Try(scope, new() { [rule] = most }).Amounts is not { } amounts || amounts[rule] == 0)
                continue;
            bool isLeast = Lessen(scope, ref amounts, rule, isNeeded: true);
            remedies.Add(Say(scope, amounts, isLeast));
        }

        return remedies;
    }

    private Remedy? Combined(Part conflict, Scope whole)
    {
        Dictionary<Rule, long> amounts = book.Of(whole.Jobs)
            .Where(rule => rule.Kind <= Unpausable || (rule.Kind == ForbiddenEnd && conflict.Rules.Contains(rule)))
            .ToDictionary(rule => rule, rule => Leeway.Of(book, rule).Most);

        // Deadlines give way last, since a schedule can be asked to miss them by little.
        Rule[] dates = [.. amounts.Keys.Where(rule => rule.Kind == ConflictRuleKind.Deadline)];
        Rule[] limits = [.. amounts.Keys.Except(dates).Where(rule => amounts[rule] > 0)];
        Dictionary<Rule, long> With(Rule[] eased) =>
            dates.Concat(eased).ToDictionary(rule => rule, rule => amounts[rule]);
        Dictionary<Rule, long>? best = Try(whole, With([]), improves: true).Amounts;
        if (best is null && limits.Length > 0 && (best = Try(whole, With(limits)).Amounts) is not null)
        {
            bool Suffices(Rule[] eased)
            {
                Dictionary<Rule, long>? found = Try(whole, With(eased)).Amounts;
                best = found ?? best;
                return found is not null;
            }

            Shrinking.Least(limits, Suffices, () => prover.Fraction < 1);
        }

        if (best is null)
            return null;
        Rule[] needed = [.. best.Keys.Where(rule => best[rule] > 0)];
        bool isFew = needed.Length <= Tuning.Conflicts.MostToLessen;
        bool isLeast = isFew;
        foreach (Rule rule in needed.Where(rule => isFew || rule.Kind != ConflictRuleKind.Deadline))
            isLeast &= Lessen(whole, ref best, rule, isNeeded: false);
        return best.Values.Any(amount => amount > 0) ? Say(whole, best, isLeast) : null;
    }

    /// <summary>Bisects one amount. Returns whether one step less is proved too little.</summary>
    private bool Lessen(Scope scope, ref Dictionary<Rule, long> amounts, Rule rule, bool isNeeded)
    {
        bool isWhole = Leeway.Of(book, rule).Step == 0;
        long tooLittle = isNeeded ? 0 : -1;
        bool isProved = true;

        // A schedule often misses a deadline by no more than it must, and a limit is often short by one.
        long? guess = rule.Kind == ConflictRuleKind.Deadline ? amounts[rule] - 1 : tooLittle + 1;
        while (amounts[rule] > tooLittle + 1 && !(isWhole && tooLittle == 0))
        {
            if (prover.Fraction >= 1)
                return false;
            long amount = guess ?? tooLittle + ((amounts[rule] - tooLittle) / 2);
            guess = null;
            Attempt attempt = Try(scope, new(amounts) { [rule] = amount });
            if (attempt.Amounts is not null)
            {
                amounts = attempt.Amounts;
                continue;
            }

            tooLittle = amount;
            isProved = attempt.IsInfeasible;
        }

        return isProved;
    }

    private Attempt Try(Scope scope, Dictionary<Rule, long> amounts, bool improves = false)
    {
        var eased = new Dictionary<Rule, long>(scope.Lifted.Concat(amounts));
        Schedule found = prover.Decide(new Variant(book, scope.Jobs, eased) { PricesDelay = true }.Build(), improves);
        if (found.Cost is null)
            return new(null, found.Status == ScheduleStatus.Infeasible);
        var rows = found.Operations.ToDictionary(row => (row.Job, row.Index));
        return new(amounts.ToDictionary(entry => entry.Key, entry => Taken(entry.Key, rows) ?? entry.Value), false);
    }

    // By how much a schedule passes a deadline or a longest wait.
    private long? Taken(Rule rule, Dictionary<(string, int), ScheduledOperation> rows)
    {
        if (rule.Kind is not (ConflictRuleKind.Deadline or MaxWait))
            return null;
        Job job = book.Problem.Jobs[rule.Owner];
        if (!rows.TryGetValue((job.Id, rule.Step == Rule.Whole ? job.Operations.Count - 1 : rule.Step), out var row))
            return 0;
        long taken =
            rule.Kind == MaxWait ? rows[(job.Id, rule.Step + 1)].Start - row.End
            : rule.Step == Rule.Whole ? row.End + job.Operations[^1].MinWait
            : row.End;
        return Math.Max(0, taken - text.Ticks(rule)!.Value);
    }

    private Remedy Say(Scope scope, Dictionary<Rule, long> amounts, bool isLeast) =>
        new(amounts.Where(entry => entry.Value > 0).Select(entry => text.Change(entry.Key, entry.Value)))
        {
            IsEnough = scope.Jobs.Length == book.AllJobs.Length && scope.Lifted.Count == 0,
            IsLeast = isLeast,
        };

    private sealed record Scope(int[] Jobs, Dictionary<Rule, long> Lifted);

    // The amounts with which a schedule was found, if one was.
    private sealed record Attempt(Dictionary<Rule, long>? Amounts, bool IsInfeasible);
}
