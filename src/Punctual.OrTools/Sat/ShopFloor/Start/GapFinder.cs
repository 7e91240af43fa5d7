using System.Collections.Immutable;

namespace Punctual.OrTools.ShopFloor;

/// <summary>An operation's place, and the timetable with it booked.</summary>
internal sealed record Slot(ScheduledOperation Row, Timetable Table);

/// <summary>Books an operation into the first gap that has room for it, its setups and what they need.</summary>
internal sealed class GapFinder(Problem problem, CancellationToken stopped)
{
    private const int MostTries = 2000;
    private const int MostCrews = 16;

    private readonly WorkingTimes hours = new(problem);
    private readonly Dictionary<string, Resource> resources = problem.Resources.ToDictionary(resource => resource.Id);
    private readonly Dictionary<string, Machine> machines = problem
        .Machines.Append(new(Machine.None))
        .ToDictionary(machine => machine.Id);
    private readonly Dictionary<(string, string?, string?), long> setupTimes = problem
        .Machines.SelectMany(machine =>
            machine.Setups.Select(setup => ((machine.Id, setup.From, setup.To), setup.Time))
        )
        .ToDictionary();

    /// <summary>The slot that ends first, in any alternative and with any resources.</summary>
    public Slot? Earliest(Timetable table, Job job, int index, long from)
    {
        stopped.ThrowIfCancellationRequested();
        Operation operation = job.Operations[index];
        var slots = new List<Slot?>();
        foreach (Alternative way in operation.Alternatives)
        {
            foreach (string[] ids in Crews(operation.NeedsOf(way)))
            {
                var row = new ScheduledOperation(job.Id, index, way.Machine, from, from) { Resources = ids };
                slots.Add(JoinBatch(table, operation, way, row));
                slots.Add(
                    way is { HasMachine: true, Duration: > 0 }
                        ? OnMachine(table, operation, way, row)
                        : Run(table, operation, way, row, long.MaxValue)
                );
            }
        }

        return slots.OfType<Slot>().MinBy(slot => slot.Row.End);
    }

    private static IEnumerable<string[]> Crews(IReadOnlyList<Need> needs)
    {
        IEnumerable<string[]> crews =
        [
            [],
        ];
        foreach (Need need in needs)
            crews = crews.SelectMany(crew => need.AnyOf.OrderBy(crew.Contains).Select(id => (string[])[.. crew, id]));
        return crews.Take(MostCrews);
    }

    private Slot? JoinBatch(Timetable table, Operation operation, Alternative way, ScheduledOperation row)
    {
        if (machines[way.Machine].BatchCapacity is not { } room || way.Duration == 0 || row.Resources.Count > 0)
            return null;
        ImmutableArray<Booking> line = table.Line(way.Machine);
        Booking? batch = line.FirstOrDefault(other =>
            other.Row.Start >= row.Start
            && other.Family == operation.Family
            && other.Work >= way.Duration
            && other.Size + operation.Size <= room
            && (operation.IsPausable || other.Row.End - other.Row.Start == other.Work)
        );
        if (batch is null)
            return null;
        row = row with { Start = batch.Row.Start, End = batch.Row.End };
        return new(
            row,
            table.With(row).With(way.Machine, line.Replace(batch, batch with { Size = batch.Size + operation.Size }))
        );
    }

    private Slot? OnMachine(Timetable table, Operation operation, Alternative way, ScheduledOperation row)
    {
        Machine machine = machines[way.Machine];
        if (operation.Size > machine.BatchCapacity)
            return null;
        ImmutableArray<Booking> line = table.Line(machine.Id);
        for (int k = 0; k <= line.Length; k++)
        {
            Booking? previous = k > 0 ? line[k - 1] : null;
            Booking? next = k < line.Length ? line[k] : null;
            long free = previous?.Row.End ?? 0;
            long limit = next?.Row.Start ?? long.MaxValue;
            if (Math.Max(free, row.Start) + way.Duration > limit)
                continue;

            Timetable trial = next is null ? table : table.WithoutSetup(next.Row);
            string? family = previous is null ? machine.InitialFamily : previous.Family;
            if (Prepare(trial, row, family, operation.Family, new(free, limit)) is not (Slot prepared, long ready))
                continue;
            if (
                Run(prepared.Table, operation, way, prepared.Row with { Start = Math.Max(ready, row.Start) }, limit)
                is not { } slot
            )
            {
                continue;
            }

            ImmutableArray<Booking> booked = line.Insert(
                k,
                new(slot.Row, operation.Family, way.Duration, operation.Size)
            );
            if (next is null)
                return slot with { Table = slot.Table.With(machine.Id, booked) };
            if (
                Prepare(slot.Table, next.Row, operation.Family, next.Family, new(slot.Row.End, limit)) is
                (Slot after, _)
            )
            {
                return slot with
                {
                    Table = after
                        .Table.With(after.Row)
                        .With(machine.Id, booked.SetItem(k + 1, next with { Row = after.Row })),
                };
            }
        }

        return null;
    }

    // The setup for a row within a gap, and when it ends.
    private (Slot Slot, long End)? Prepare(
        Timetable table,
        ScheduledOperation row,
        string? from,
        string? to,
        Period gap
    )
    {
        Machine machine = machines[row.Machine];
        row = row with { SetupStart = null, SetupResources = [] };
        long time = setupTimes.GetValueOrDefault((machine.Id, from, to));
        if (time == 0)
            return (new(row, table), gap.Start);

        foreach (string[] ids in Crews(machine.SetupNeeds))
        {
            var work = new Work(hours.Of(machine.Id, ids), time, machine.SetupNeeds, ids)
            {
                Downtime = machine.SetupsAvoidDowntime ? machine.Downtime : [],
            };
            if (Fit(table, work, gap) is not { } span)
                continue;
            row = row with { SetupStart = ids.Length > 0 ? span.Start : null, SetupResources = ids };
            return (new(row, Hold(table, work, span, (row.Job, row.Index))), span.End);
        }

        return null;
    }

    private Slot? Run(Timetable table, Operation operation, Alternative way, ScheduledOperation row, long limit)
    {
        if (way.Duration == 0)
            return new(row, table.With(row));
        var work = new Work(hours.Of(way.Machine, row.Resources), way.Duration, operation.NeedsOf(way), row.Resources)
        {
            Downtime = machines[way.Machine].Downtime,
            IsPausable = operation.IsPausable,
        };
        if (Fit(table, work, new(row.Start, limit)) is not { } span)
            return null;
        row = row with { Start = span.Start, End = span.End };
        return new(row, Hold(table, work, span, null).With(row));
    }

    private Period? Fit(Timetable table, Work work, Period gap)
    {
        long from = gap.Start;
        for (int tries = 0; tries < MostTries; tries++)
        {
            if (
                work.Hours.NextOpen(from) is not { } start
                || work.Hours.End(start, work.Ticks) is not { } end
                || end > gap.End
            )
            {
                return null;
            }

            if (Obstacle(table, work, new(start, end)) is not { } retry)
                return new(start, end);
            from = retry;
        }

        return null;
    }

    // Null if the work can run in this span; otherwise, the next start worth trying.
    private long? Obstacle(Timetable table, Work work, Period span)
    {
        if (!work.IsPausable && span.End - span.Start > work.Ticks)
            return work.Hours.NextClosed(span.Start, span.End);
        long? down = work
            .Downtime.Where(stop => stop.Start < span.End && span.Start < stop.End)
            .Max(stop => (long?)stop.End);
        return down
            ?? work.Amounts.Max(held =>
                Spans(work, held.Key, span).Max(part => table.BusyUntil(resources[held.Key], part, held.Value))
            );
    }

    private IEnumerable<Period> Spans(Work work, string resource, Period span) =>
        resources[resource].IsKept ? [span] : work.Hours.OpenSpans(span.Start, span.End);

    private Timetable Hold(Timetable table, Work work, Period span, (string, int)? setupOf) =>
        work.Amounts.Aggregate(table, (booked, held) =>
            booked.Hold(held.Key, Spans(work, held.Key, span), held.Value, setupOf)
        );

    private sealed record Work(WorkingTime Hours, long Ticks, IReadOnlyList<Need> Needs, IReadOnlyList<string> Ids)
    {
        public IReadOnlyList<Period> Downtime { get; init; } = [];

        public bool IsPausable { get; init; } = true;

        public IEnumerable<KeyValuePair<string, int>> Amounts =>
            Ids.Zip(Needs)
                .AggregateBy(
                    pair => pair.First,
                    0,
                    (sum, pair) => int.CreateSaturating((long)sum + pair.Second.Amount)
                );
    }
}
