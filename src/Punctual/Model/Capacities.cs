namespace Punctual;

/// <summary>When there is too little of a resource for a load. One thread at a time may use it.</summary>
internal sealed class Capacities(Resource resource)
{
    // By load. Above the usual capacity, a load needs a period with enough, and those periods are the table's breaks.
    // Within it, the load must avoid the periods with too little, and the breaks are those.
    private readonly Dictionary<long, WorkingTime> tables = [];

    /// <summary>The first tick from one time up to another at which there is less than the load.</summary>
    public long? FirstShortage(long load, long from, long to)
    {
        long? tick = load > resource.Capacity ? TableOf(load).NextOpen(from) : TableOf(load).NextClosed(from, to);
        return tick < to ? tick : null;
    }

    /// <summary>The first tick from this one on at which there is enough, or the limit if none comes first.</summary>
    public long NextEnough(long load, long tick, long limit) =>
        load > resource.Capacity
            ? TableOf(load).NextClosed(tick, limit)
            : Math.Min(limit, TableOf(load).NextOpen(tick) ?? limit);

    private WorkingTime TableOf(long load)
    {
        if (resource.Periods.Count == 0)
            return WorkingTime.Always;
        return tables.TryGetValue(load, out WorkingTime? table) ? table : tables[load] = NewTable(load);
    }

    private WorkingTime NewTable(long load) =>
        new(
            resource
                .Periods.Where(period => load > resource.Capacity ? period.Capacity >= load : period.Capacity < load)
                .Select(period => new BreakPeriod(period.Start, period.End, period.Every))
        );
}
