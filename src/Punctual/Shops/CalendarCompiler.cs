namespace Punctual.Shops;

/// <summary>Makes one <see cref="Calendar"/> for each different set of breaks that a problem's work can meet.</summary>
internal sealed class CalendarCompiler(Problem problem)
{
    private readonly WorkingTimes times = new(problem);
    private readonly Dictionary<WorkingTime, Calendar> calendars = [];
    private readonly Lazy<long> reach = new(() => Reach(problem));
    private readonly long steadyFrom = problem
        .Machines.SelectMany(machine => machine.Breaks)
        .Concat(problem.Resources.SelectMany(resource => resource.Breaks))
        .Aggregate(0L, (latest, gap) => Math.Max(latest, gap.End));

    /// <summary>The hours of a machine together with some resources.</summary>
    public Calendar Of(string machine, params IEnumerable<string> held)
    {
        WorkingTime hours = times.Of(machine, held);
        if (hours.IsAlwaysOpen)
            return Calendar.Always;
        if (!calendars.TryGetValue(hours, out Calendar? calendar))
            calendars[hours] = calendar = new(hours, reach.Value, steadyFrom);
        return calendar;
    }

    // Beyond the last date by what the busiest machine and the longest job would take if closed most of the time.
    private static long Reach(Problem problem)
    {
        long lastDate = 0;
        double longest = 0;
        var loads = new Dictionary<string, double>();
        foreach (Job job in problem.Jobs)
        {
            lastDate = Math.Max(lastDate, Math.Max(job.Release, job.Due ?? 0));
            longest = Math.Max(longest, job.Operations.Sum(step => (double)step.Duration + step.MinWait));
            foreach (Operation step in job.Operations)
            {
                lastDate = Math.Max(lastDate, Math.Max(step.Release, step.Due ?? 0));
                foreach (Alternative way in step.Alternatives.Where(way => way.HasMachine))
                {
                    loads[way.Machine] =
                        loads.GetValueOrDefault(way.Machine) + ((double)way.Duration / step.Alternatives.Count);
                }
            }
        }

        double busiest = loads.Values.DefaultIfEmpty().Max();
        return (long)
                Math.Min(
                    problem.Magnitudes.Horizon,
                    (2.0 * lastDate) + (Tuning.Passes.ReachPerWork * (busiest + longest))
                ) + 1;
    }
}
