namespace Punctual.Checking;

/// <summary>No downtime of a machine lies between the start and the end of an operation on it.</summary>
internal sealed class DowntimeRule
{
    private readonly Inspection inspection;
    private readonly Machine machine;
    private readonly Period[] stops;

    // The latest end among the stops up to each.
    private readonly long[] reach;

    public DowntimeRule(Inspection inspection, Machine machine)
    {
        this.inspection = inspection;
        this.machine = machine;
        stops = [.. machine.Downtime.OrderBy(stop => stop.Start)];
        reach = Array.ConvertAll(stops, stop => stop.End);
        for (int k = 1; k < reach.Length; k++)
            reach[k] = Math.Max(reach[k], reach[k - 1]);
    }

    /// <summary>The earliest stop that overlaps the time from one tick to another.</summary>
    public Period? FirstWithin(long start, long end)
    {
        int low = 0;
        int high = stops.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (reach[middle] > start)
                high = middle;
            else
                low = middle + 1;
        }

        return low < stops.Length && stops[low].Start < end ? stops[low] : null;
    }

    public void Check(Placement placed)
    {
        if (FirstWithin(placed.Start, placed.End) is { } stop)
            Report(placed, OverlapRule.WithTimes(placed), stop);
    }

    public void Report(Placement placed, FormattableString work, Period stop) =>
        inspection.Add(
            ViolationKind.Downtime,
            placed,
            $"{work} runs while {machine.Id} is down, from {stop.Start:start} to {stop.End:end}"
        );
}
