using static Punctual.ConflictRuleKind;
using static Punctual.Solving.Conflicts.Phrases;

namespace Punctual.Solving.Conflicts;

/// <summary>Puts rules and their changes in the user's names, as they bear on some jobs.</summary>
internal sealed class RuleText(RuleBook book, int[] jobs)
{
    private readonly Problem problem = book.Problem;
    private readonly ILookup<string, (Job Job, int Index, Operation Step, Alternative Way)> work = book.Steps(jobs)
        .SelectMany(entry => entry.Step.Alternatives, (entry, way) => (entry.Job, entry.Index, entry.Step, Way: way))
        .Where(entry => entry.Way.Duration > 0)
        .ToLookup(entry => entry.Way.Machine);

    /// <summary>Whether the rule only carries its machine's hours, since no two operations want the machine.</summary>
    public bool IsIdle(Rule rule) =>
        rule.Kind == ConflictRuleKind.Machine
        && work[problem.Machines[rule.Owner].Id].DistinctBy(entry => (entry.Job.Id, entry.Index)).Count() < 2;

    public ConflictRule Describe(Rule rule) =>
        rule.Kind switch
        {
            ConflictRuleKind.Material => OfMaterial(problem.Materials[rule.Owner]),
            Capacity or ResourceBreaks => OfResource(rule, problem.Resources[rule.Owner]),
            ConflictRuleKind.Machine or BatchCapacity or Downtime or Breaks or Setups or SetupNeeds => OfMachine(
                rule,
                problem.Machines[rule.Owner]
            ),
            _ => OfJob(rule, problem.Jobs[rule.Owner]),
        };

    /// <summary>What of a replan's past bears on these rules. None of it can give way.</summary>
    public IEnumerable<ConflictRule> Facts(Rule[] rules)
    {
        HashSet<string> ids = [.. jobs.SelectMany(j => problem.Jobs[j].After.Append(problem.Jobs[j].Id))];
        HashSet<string> scarce =
        [
            .. rules.Where(rule => rule.Kind == Capacity).Select(rule => problem.Resources[rule.Owner].Id),
        ];
        foreach (Checking.StartedStep step in book.Origins.Running)
        {
            ScheduledOperation row = step.Row;
            if (
                ids.Contains(row.Job)
                || (row.HasMachine && work.Contains(row.Machine))
                || scarce.Overlaps(row.Resources)
            )
            {
                yield return new(Pin, OfPin(Name(step.Job, row.Index), new(row, KeptBecause.Started)))
                {
                    Job = row.Job,
                    Index = row.Index,
                };
            }
        }

        if (book.Origins.Now > 0)
            yield return new(Now, $"No new work starts before {book.Origins.Now:start}");
    }

    public RuleChange Change(Rule rule, long steps)
    {
        ConflictRule said = Describe(rule);
        decimal step = Leeway.Of(book, rule).Step;
        decimal? amount = step == 0 ? null : Pricing.Trim(steps * step);
        string? name = said.Job is null ? said.Subject : Name(problem.Jobs[rule.Owner], rule.Step);
        long from = said.Job is null ? 0 : Ticks(rule) ?? 0;
        (long start, long end) = said.Period.GetValueOrDefault();
        FormattableString text = rule.Kind switch
        {
            ConflictRuleKind.Deadline => $"Move the deadline of {name} to {from + steps:end}, {steps:span} later",
            Release => $"Release {name} at {from - steps:start}, {steps:span} earlier",
            MaxWait => $"Allow a wait of {from + steps:span} after {name}, {steps:span} longer",
            MinWait => $"Cut the wait after {name} to {from - steps:span}",
            ConflictRuleKind.Material => $"Have {amount} more of {name} in stock",
            Capacity => $"Raise the capacity of {name} by {amount}",
            BatchCapacity => $"Raise the batch capacity of {name} by {amount}",
            Pin => $"Let {name} move",
            Unpausable => $"Let {name} pause",
            Precedence => $"Let {name} start without waiting for {said.Subject}",
            ForbiddenEnd => $"Let {name} end between {start:start} and {end:end}",
            Downtime => $"Keep {name} running from {start:start} to {end:end}",
            SetupNeeds => $"Do the changeovers of {name} without {Needs(problem.Machines[rule.Owner].SetupNeeds)}",
            Setups => $"Do without the changeovers of {name}",
            _ => (FormattableString)$"Let {name} work through the closed hours",
        };
        return new(said, amount, text);
    }

    /// <summary>The time or the wait that a rule of a job or an operation sets.</summary>
    public long? Ticks(Rule rule)
    {
        Job job = problem.Jobs[rule.Owner];
        Operation? step = rule.Step == Rule.Whole ? null : book.Origins.Own(job, rule.Step);
        return rule.Kind switch
        {
            ConflictRuleKind.Deadline => step is null ? job.Deadline : step.Deadline,
            Release => step?.Release ?? job.Release,
            MaxWait => step!.MaxWait,
            MinWait => step!.MinWait,
            _ => null,
        };
    }

    private static string Needs(IEnumerable<Need> needs) => Checking.AlternativeRule.Describe([.. needs]);

    private static string Family(string? name) => name ?? "no family";

    private static FormattableString Repeated(long start, long end, long? every) =>
        every is { } cycle
            ? (FormattableString)$"from {start:start} to {end:end} and every {cycle:span}"
            : $"from {start:start} to {end:end}";

    private static FormattableString Closed(string id, IReadOnlyList<BreakPeriod> breaks)
    {
        // A calendar's breaks are too many to read, and the user knows them as shifts.
        if (breaks.Count > 2)
            return $"{id} works only in its own hours";
        return $"{id} is closed {Some(breaks.Select(gap => Repeated(gap.Start, gap.End, gap.Every)))}";
    }

    private ConflictRule OfJob(Rule rule, Job job)
    {
        Operation? step = rule.Step == Rule.Whole ? null : book.Origins.Own(job, rule.Step);
        string name = Name(job, rule.Step);
        long ticks = Ticks(rule) ?? 0;
        string? awaited = rule.Kind == Precedence ? (step?.After ?? job.After)[rule.Item] : null;
        Period? period = rule.Kind == ForbiddenEnd ? (step?.ForbiddenEnds ?? job.ForbiddenEnds)[rule.Item] : null;
        FormattableString text = rule.Kind switch
        {
            ConflictRuleKind.Deadline => $"{name} must end by {ticks:end}",
            Release => $"{name} cannot start before {ticks:start}",
            MaxWait => $"{Name(job, rule.Step + 1)} must start within {ticks:span} of the end of {name}",
            MinWait => $"{name} is followed by a wait of {ticks:span}",
            Unpausable => $"{name} may not pause",
            Precedence => $"{name} cannot start before {awaited} ends",
            ForbiddenEnd => $"{name} must not end from {period!.Value.Start:start} to {period.Value.End:end}",
            _ => OfPin(name, book.Origins.Kept(job, rule.Step)!),
        };
        return new(rule.Kind, text)
        {
            Job = job.Id,
            Index = step is null ? null : book.Origins.IndexOf(job, rule.Step),
            Subject = awaited,
            Period = period,
        };
    }

    private static FormattableString OfPin(string name, KeptStep kept)
    {
        string state = kept.Cause switch
        {
            KeptBecause.Pinned => "is pinned",
            KeptBecause.Frozen => "is frozen",
            _ => "has started, and runs",
        };
        string place = kept.Row.HasMachine ? $" on {kept.Row.Machine}" : "";
        return $"{name} {state}{place} from {kept.Row.Start:start} to {kept.Row.End:end}";
    }

    private ConflictRule OfMachine(Rule rule, Machine machine)
    {
        string id = machine.Id;
        Period? stop = rule.Kind == Downtime ? machine.Downtime[rule.Item] : null;
        machine = book.Origins.Own(machine);
        FormattableString Runs(Job job, int index, Operation step, Alternative way) =>
            machine.BatchCapacity is null
                ? (FormattableString)$"{Name(job, index)} takes {way.Duration:span}"
                : $"{Name(job, index)} has size {Pricing.Trim(step.Size)} and takes {way.Duration:span}";
        FormattableString Load() =>
            Some(
                work[id]
                    .GroupBy(entry => (entry.Job.Id, entry.Index), (_, ways) => ways.MinBy(entry => entry.Way.Duration))
                    .Select(entry => Runs(entry.Job, entry.Index, entry.Step, entry.Way))
            );
        FormattableString text = rule.Kind switch
        {
            ConflictRuleKind.Machine => $"{id} runs one step at a time: {Load()}",
            BatchCapacity => $"{id} holds {Pricing.Trim(machine.BatchCapacity!.Value)} of one family: {Load()}",
            Downtime => $"{id} is down from {stop!.Value.Start:start} to {stop.Value.End:end}",
            Setups => $"A changeover of {id} takes {Changeovers(machine)}",
            SetupNeeds => $"A changeover of {id} needs {Needs(machine.SetupNeeds)}",
            _ => Closed(id, machine.Breaks),
        };
        return new(rule.Kind, text) { Subject = id, Period = stop };
    }

    private FormattableString Changeovers(Machine machine)
    {
        HashSet<string?> families = [.. work[machine.Id].Select(entry => entry.Step.Family)];
        bool Applies(Setup setup) =>
            setup.Time > 0
            && families.Contains(setup.To)
            && (families.Contains(setup.From) || setup.From == machine.InitialFamily);
        FormattableString Say(Setup setup) => $"{setup.Time:span} from {Family(setup.From)} to {Family(setup.To)}";
        return Some(machine.Setups.Where(Applies).Select(Say).DefaultIfEmpty((FormattableString)$"time"));
    }

    private ConflictRule OfResource(Rule rule, Resource resource)
    {
        string id = resource.Id;
        if (rule.Kind == ResourceBreaks)
            return new(rule.Kind, Closed(id, resource.Breaks)) { Subject = id };

        string Wants(Need need) =>
            FormattableString.Invariant($"{need.Amount}")
            + (need.AnyOf.Count == 1 ? "" : $" of {string.Join(" or ", need.AnyOf)}");
        string Wanted(IEnumerable<Need> needs) =>
            string.Join(" and ", needs.Where(need => need.AnyOf.Contains(id)).Select(Wants));
        IEnumerable<string> users = work.SelectMany(line => line)
            .Select(entry => (Name: Name(entry.Job, entry.Index), Needs: Wanted(entry.Step.NeedsOf(entry.Way))))
            .Where(user => user.Needs.Length > 0)
            .Select(user => $"{user.Name} needs {user.Needs}")
            .Distinct();
        FormattableString Other(CapacityPeriod period) =>
            $"{period.Capacity} {Repeated(period.Start, period.End, period.Every)}";
        FormattableString capacity = Some(
            [resource.Capacity, .. resource.Periods.Where(period => period.End > period.Start).Select(Other)],
            ", but "
        );
        string kept = resource.IsKept ? ", and is kept through pauses" : "";
        FormattableString demand = Some(users.DefaultIfEmpty("changeovers need it"));
        return new(rule.Kind, $"{id} has a capacity of {capacity}{kept}: {demand}") { Subject = id };
    }

    private ConflictRule OfMaterial(Material material)
    {
        IEnumerable<FormattableString> Lines(string verb, Func<Operation, IEnumerable<MaterialAmount>> lines) =>
            book.Steps(jobs)
                .SelectMany(
                    entry => lines(entry.Step).Where(line => line.Material == material.Id),
                    (entry, line) =>
                        (FormattableString)$"{Name(entry.Job, entry.Index)} {verb} {Pricing.Trim(line.Amount)}"
                );
        IEnumerable<FormattableString> arrivals = material
            .Arrivals.OrderBy(lot => lot.Time)
            .Select(lot => (FormattableString)$"{Pricing.Trim(lot.Amount)} arriving at {lot.Time:start}")
            .DefaultIfEmpty((FormattableString)$"no delivery");
        FormattableString demand = Some([.. Lines("uses", step => step.Uses), .. Lines("makes", step => step.Makes)]);
        FormattableString text =
            $"{material.Id} has {Pricing.Trim(material.Stock)} in stock and {Some(arrivals)}: {demand}";
        return new(ConflictRuleKind.Material, text) { Subject = material.Id };
    }
}
