using Punctual.Checking;

namespace Punctual.Formats;

/// <summary>An amount of a resource that an operation, or its setup, holds.</summary>
/// <param name="Row">The operation.</param>
/// <param name="IsSetup">Whether its setup holds it.</param>
/// <param name="Amount">How much.</param>
/// <param name="Span">From the start of the work to its end.</param>
/// <param name="Hours">When it does not pause.</param>
internal sealed record Assignment(ScheduledOperation Row, bool IsSetup, long Amount, Period Span, WorkingTime Hours)
{
    public long Worked => Hours.Between(Span.Start, Span.End);
}

/// <summary>A value that holds from a tick until the next level.</summary>
internal readonly record struct Level(long Time, decimal Value)
{
    /// <summary>The running sum of some changes, with one level wherever it differs from the last.</summary>
    public static List<Level> Of(IEnumerable<Level> changes)
    {
        List<Level> levels = [];
        decimal value = 0;
        foreach (var same in changes.GroupBy(change => change.Time, change => change.Value).OrderBy(same => same.Key))
        {
            value += same.Sum();
            if (levels.Count == 0 || levels[^1].Value != value)
                levels.Add(new(same.Key, value));
        }

        return levels;
    }
}

/// <summary>What a plan asks of one resource, and how much of it there is meanwhile.</summary>
internal sealed class ResourceUse(Resource resource, Assignment[] assignments, WorkingTime hours, Period plan)
{
    // More changes than this are too many to draw.
    private const int MostLevels = 20_000;

    public Resource Resource => resource;

    /// <summary>In the order of time.</summary>
    public Assignment[] Assignments => assignments;

    /// <summary>The sum of its capacity over its open ticks. Null if its periods are too many to add up.</summary>
    public decimal? Available
    {
        get
        {
            if (PeriodsInPlan() is not { } periods)
                return null;
            decimal Extra(CapacityPeriod period) =>
                (decimal)(period.Capacity - resource.Capacity) * hours.Between(period.Start, period.End);
            return ((decimal)resource.Capacity * hours.Between(plan.Start, plan.End)) + periods.Sum(Extra);
        }
    }

    public static ResourceUse[] In(Plan plan)
    {
        if (plan.Problem.Resources.Count == 0)
            return [];
        Dictionary<string, Machine> machines = plan.Problem.Machines.ToDictionary(machine => machine.Id);
        ILookup<string, Assignment> all = plan
            .Schedule.Operations.SelectMany(row => Assign(plan, row, machines.GetValueOrDefault(row.Machine)))
            .OrderBy(entry => entry.Assignment.Span.Start)
            .ToLookup(entry => entry.Resource, entry => entry.Assignment);
        var span = new Period(plan.Start, plan.End);
        return
        [
            .. plan.Problem.Resources.Select(one => new ResourceUse(one, [.. all[one.Id]], plan.Hours.Of(one), span)),
        ];
    }

    /// <summary>The sum of the amounts held over its open ticks. A tool is held through pauses too.</summary>
    public decimal Held(bool bySetups) =>
        assignments
            .Where(work => work.IsSetup == bySetups)
            .Sum(work =>
                (decimal)work.Amount * (!resource.IsKept ? work.Worked : hours.Between(work.Span.Start, work.Span.End))
            );

    /// <summary>How much is held at each time. Null if that changes too often to draw.</summary>
    public List<Level>? Load()
    {
        IEnumerable<Period> Spans(Assignment work) =>
            resource.IsKept ? [work.Span] : work.Hours.OpenSpans(work.Span.Start, work.Span.End);
        return Drawn(assignments.SelectMany(work => Spans(work).SelectMany(span => Edges(span, work.Amount))));
    }

    /// <summary>How much there is at each time: none in a break. Null if that changes too often to draw.</summary>
    public List<Level>? Capacity()
    {
        if (PeriodsInPlan() is not { } periods)
            return null;
        IEnumerable<Level> While(long start, long end, long amount) =>
            hours.OpenSpans(start, end).SelectMany(span => Edges(span, amount));
        return Drawn(
            While(plan.Start, plan.End, resource.Capacity)
                .Concat(
                    periods.SelectMany(period => While(period.Start, period.End, period.Capacity - resource.Capacity))
                )
        );
    }

    private static Level[] Edges(Period span, long amount) => [new(span.Start, amount), new(span.End, -amount)];

    private static List<Level>? Drawn(IEnumerable<Level> changes) =>
        changes.Take(MostLevels + 1).ToArray() is { Length: <= MostLevels } all ? Level.Of(all) : null;

    // A row that fits no alternative breaks a rule, and is shown with one of each resource that it names.
    private static IEnumerable<(string Resource, Assignment Assignment)> Assign(
        Plan plan,
        ScheduledOperation row,
        Machine? machine
    )
    {
        IEnumerable<(string, Assignment)> Of(IReadOnlyList<string> ids, IReadOnlyList<Need> needs, Assignment work) =>
            ids.Select((id, k) => (Id: id, Amount: (long)(needs.ElementAtOrDefault(k)?.Amount ?? 1)))
                .GroupBy(held => held.Id, held => held.Amount)
                .Where(same => same.Sum() > 0 && work.Span.End > work.Span.Start)
                .Select(same => (same.Key, work with { Amount = same.Sum() }));

        IEnumerable<(string, Assignment)> found = [];
        if (row.Resources.Count > 0 && plan.OperationOf(row) is { } operation)
        {
            WorkingTime hours = plan.Hours.Of(row);
            Alternative? way = AlternativeRule.Chosen(operation, row, hours, machine?.BatchCapacity is not null);
            found = Of(
                row.Resources,
                way is null ? [] : operation.NeedsOf(way),
                new(row, false, 0, new(row.Start, row.End), hours)
            );
        }

        if (row.SetupResources.Count == 0 || plan.Setups.GetValueOrDefault(row) is not { } setup)
            return found;
        var preparing = new Assignment(row, true, 0, new(setup.Start, setup.End), plan.Hours.Of(setup));
        return Of(row.SetupResources, machine?.SetupNeeds ?? [], preparing).Concat(found);
    }

    // Each time that a period comes round within the plan.
    private CapacityPeriod[]? PeriodsInPlan()
    {
        IEnumerable<CapacityPeriod> Times(CapacityPeriod period) =>
            Periods
                .Occurrences(period.Start, period.End, period.Every, plan.Start, plan.End)
                .Select(span => new CapacityPeriod(
                    Math.Max(plan.Start, span.Start),
                    Math.Min(plan.End, span.End),
                    period.Capacity
                ));
        CapacityPeriod[] all = [.. resource.Periods.SelectMany(Times).Take(MostLevels + 1)];
        return all.Length > MostLevels ? null : all;
    }
}
