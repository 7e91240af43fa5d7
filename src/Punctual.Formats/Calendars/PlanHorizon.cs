namespace Punctual.Formats;

/// <summary>
/// How far ahead a plan follows summer time. No break can repeat across a change of the clocks, so each week before the
/// last change is listed break by break. That change is the last that the orders can reach, with a wide margin.
/// </summary>
internal static class PlanHorizon
{
    private const int SpareWeeks = 8;
    private const int MostWeeks = 5 * 52;

    // Orders wait for each other, so a plan runs longer than its busiest machine.
    private const int Stretch = 2;

    /// <summary>The day before the first change that no plan reaches. Null if the clocks never change.</summary>
    public static DateOnly? LastClockDay(
        DateTime start,
        List<OrderEntry> jobs,
        IEnumerable<Moment> arrivals,
        MachineHours hours,
        Crews crews,
        string? timeZone
    )
    {
        if (Zone.Find(timeZone) is not { } zone)
            return null;
        DateTime lastDate = jobs.SelectMany(job => (Moment?[])[job.Release, job.Due, job.Deadline])
            .OfType<Moment>()
            .Concat(arrivals)
            .Select(moment => moment.Date?.Local ?? start)
            .Append(start)
            .Max();
        double work = Math.Max(WeeksOfWork(jobs, hours), WeeksOfCrews(jobs, hours, crews));
        double weeks = ((lastDate - start).TotalDays / 7) + (Stretch * work) + SpareWeeks;
        DateTime reach = start.AddDays(7 * Math.Min(MostWeeks, weeks));
        long end = zone.InstantOf(reach);
        if (zone.Changes(end, zone.InstantOf(reach.AddYears(1))).FirstOrDefault() is > 0 and var next)
            return DateOnly.FromDateTime(reach.AddSeconds(next - end)).AddDays(-1);
        return zone.Changes(zone.InstantOf(start), end).Any() ? DateOnly.FromDateTime(reach) : null;
    }

    // Those of the busiest resource.
    private static double WeeksOfCrews(List<OrderEntry> jobs, MachineHours hours, Crews crews)
    {
        Dictionary<string, double> seconds = crews.All.ToDictionary(crew => crew.Name, _ => 0.0);
        foreach (OrderStep step in jobs.SelectMany(job => job.Steps))
        {
            foreach (Need need in step.Ways[0].Needs)
            {
                foreach (string name in need.AnyOf)
                    seconds[name] += (double)step.Seconds(step.Ways[0]) * need.Amount / need.AnyOf.Count;
            }
        }

        double Week(Crew crew) => crew.Rows.Sum(entry => (double)entry.Count * hours.Of(entry.Row).WeekLength);
        return crews.All.Select(crew => seconds[crew.Name] / Math.Max(1, Week(crew))).DefaultIfEmpty().Max();
    }

    // Those of the busiest machine, and of the longest route.
    private static double WeeksOfWork(List<OrderEntry> jobs, MachineHours hours)
    {
        var loads = new Dictionary<string, double>();
        double longest = 0;
        foreach (OrderEntry job in jobs)
        {
            double route = 0;
            foreach (OrderStep step in job.Steps)
            {
                route += (double)(step.Route.Wait ?? 0) / (7 * DaySpan.Day);
                foreach (Way way in step.Ways)
                {
                    double share =
                        (double)step.Seconds(way) / Math.Max(1, hours.Of(way.Machine).WeekLength) / step.Ways.Count;
                    loads[way.Machine] = loads.GetValueOrDefault(way.Machine) + share;
                    route += share;
                }
            }

            longest = Math.Max(longest, route);
        }

        return longest + loads.Values.DefaultIfEmpty().Max();
    }
}
