using System.Collections.Immutable;

namespace Punctual.OrTools.ShopFloor;

/// <summary>An operation or a batch on a machine.</summary>
/// <param name="Row">The operation, or the first of the batch. It carries the setup.</param>
/// <param name="Family">Its family.</param>
/// <param name="Work">The ticks that it works.</param>
/// <param name="Size">The sum of its members' sizes.</param>
internal sealed record Booking(ScheduledOperation Row, string? Family, long Work, decimal Size);

/// <summary>What is booked on machines, resources and materials. Being immutable, it needs no undoing.</summary>
internal sealed record Timetable
{
    public ImmutableDictionary<(string Job, int Index), ScheduledOperation> Rows { get; init; } =
        ImmutableDictionary<(string, int), ScheduledOperation>.Empty;

    private ImmutableDictionary<string, ImmutableArray<Booking>> Lines { get; init; } =
        ImmutableDictionary<string, ImmutableArray<Booking>>.Empty;

    private ImmutableDictionary<string, ImmutableArray<Load>> Loads { get; init; } =
        ImmutableDictionary<string, ImmutableArray<Load>>.Empty;

    private ImmutableDictionary<string, ImmutableArray<Arrival>> Movements { get; init; } =
        ImmutableDictionary<string, ImmutableArray<Arrival>>.Empty;

    /// <summary>A machine's bookings, by start.</summary>
    public ImmutableArray<Booking> Line(string machine) => Lines.GetValueOrDefault(machine, []);

    public Timetable With(ScheduledOperation row) => this with { Rows = Rows.SetItem((row.Job, row.Index), row) };

    public Timetable With(string machine, ImmutableArray<Booking> line) =>
        this with
        {
            Lines = Lines.SetItem(machine, line),
        };

    /// <summary>With some of a resource held in these spans. A setup is named, to be given back later.</summary>
    public Timetable Hold(string resource, IEnumerable<Period> spans, int amount, (string, int)? setupOf) =>
        this with
        {
            Loads = Loads.SetItem(
                resource,
                [.. Loads.GetValueOrDefault(resource, []), .. spans.Select(span => new Load(span, amount, setupOf))]
            ),
        };

    public Timetable WithoutSetup(ScheduledOperation row) =>
        this with
        {
            Loads = Loads.SetItems(
                row.SetupResources.Distinct()
                    .Select(id =>
                        KeyValuePair.Create(id, Loads[id].RemoveAll(load => load.SetupOf == (row.Job, row.Index)))
                    )
            ),
        };

    public Timetable Move(string material, long time, decimal amount) =>
        this with
        {
            Movements = Movements.SetItem(material, Movements.GetValueOrDefault(material, []).Add(new(time, amount))),
        };

    /// <summary>The first time from which this much more can be taken without the stock ever running out.</summary>
    public long? InStockFrom(Material material, decimal amount)
    {
        decimal stock = material.Stock;
        long? from = stock >= amount ? 0 : null;
        IEnumerable<Arrival> movements = material.Arrivals.Concat(Movements.GetValueOrDefault(material.Id, []));
        foreach (
            IGrouping<long, Arrival> tick in movements.GroupBy(movement => movement.Time).OrderBy(tick => tick.Key)
        )
        {
            stock += tick.Sum(movement => movement.Amount);
            from = stock >= amount ? from ?? tick.Key : null;
        }

        return from;
    }

    /// <summary>Null if this much more of a resource is free throughout a span; otherwise, when to try again.</summary>
    public long? BusyUntil(Resource resource, Period span, int amount)
    {
        IEnumerable<Load> dips = resource.Periods.SelectMany(period =>
            Periods
                .Occurrences(period.Start, period.End, period.Every, span.Start, span.End)
                .Select(dip => new Load(dip, resource.Capacity - period.Capacity, null))
        );
        Load[] loads =
        [
            .. Loads
                .GetValueOrDefault(resource.Id, [])
                .Where(load => load.Span.Start < span.End && span.Start < load.Span.End),
            .. dips,
        ];
        IEnumerable<long> edges = loads.SelectMany(load => (long[])[load.Span.Start, load.Span.End]);
        long[] ticks =
        [
            .. edges.Append(span.Start).Append(span.End).Where(tick => tick >= span.Start).Distinct().Order(),
        ];
        for (int k = 0; ticks[k] < span.End; k++)
        {
            long held = loads
                .Where(load => load.Span.Start <= ticks[k] && ticks[k] < load.Span.End)
                .Sum(load => (long)load.Amount);
            if (held + amount > resource.Capacity)
                return ticks[k + 1];
        }

        return null;
    }

    private readonly record struct Load(Period Span, int Amount, (string, int)? SetupOf);
}
