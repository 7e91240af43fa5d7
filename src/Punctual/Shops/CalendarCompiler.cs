using System.Collections.Concurrent;

namespace Punctual.Shops;

/// <summary>
/// Makes one <see cref="Calendar"/> for each different set of breaks that a problem's work can meet. Any thread may
/// ask.
/// </summary>
internal sealed class CalendarCompiler(Problem problem)
{
    private readonly Lock gate = new();
    private readonly WorkingTimes times = new(problem);
    private readonly Dictionary<WorkingTime, Calendar> calendars = [];

    // By calendar: some machine and resources that have it.
    private readonly Dictionary<Calendar, (string Machine, string[] Held)> owners = [];
    private readonly ConcurrentDictionary<(Calendar, Calendar), Calendar> shared = [];
    private readonly Lazy<long> reach = new(() => ReachOf(problem));
    private readonly long steadyFrom = problem
        .Machines.SelectMany(machine => machine.Breaks)
        .Concat(problem.Resources.SelectMany(resource => resource.Breaks))
        .Aggregate(0L, (latest, gap) => Math.Max(latest, gap.End));

    /// <summary>A time that schedules seldom pass.</summary>
    public long Reach => reach.Value;

    /// <summary>The hours of a machine together with some resources.</summary>
    public Calendar Of(string machine, params IEnumerable<string> held)
    {
        using Lock.Scope turn = gate.EnterScope();
        WorkingTime hours = times.Of(machine, held);
        if (hours.IsAlwaysOpen)
            return Calendar.Always;
        if (!calendars.TryGetValue(hours, out Calendar? calendar))
        {
            calendars[hours] = calendar = new(hours, Reach, steadyFrom);
            owners[calendar] = (machine, [.. held]);
        }

        return calendar;
    }

    /// <summary>The ticks in both calendars, which are of one machine at most. Only the first call allocates.</summary>
    public Calendar Shared(Calendar first, Calendar second) =>
        second.IsAlwaysOpen || first == second ? first
        : first.IsAlwaysOpen ? second
        : shared.GetOrAdd((first, second), static (pair, self) => self.Join(pair.Item1, pair.Item2), this);

    // Beyond the last date by what the busiest machine or resource and the longest job would take if closed most of
    // the time.
    private static long ReachOf(Problem problem)
    {
        long lastDate = problem.Materials.SelectMany(m => m.Arrivals, (_, arrival) => arrival.Time).Append(0).Max();
        double longest = 0;
        var loads = new Dictionary<string, double>();
        var capacities = problem.Resources.ToDictionary(resource => resource.Id, r => Math.Max(1, r.Capacity));
        foreach (Job job in problem.Jobs)
        {
            lastDate = Math.Max(lastDate, Math.Max(job.Release, job.Due ?? 0));
            longest = Math.Max(longest, job.Operations.Sum(step => (double)step.Duration + step.MinWait));
            foreach (Operation step in job.Operations)
            {
                lastDate = Math.Max(lastDate, Math.Max(step.Release, step.Due ?? 0));
                foreach (Alternative way in step.Alternatives)
                {
                    double work = (double)way.Duration / step.Alternatives.Count;
                    if (way.HasMachine)
                        loads[way.Machine] = loads.GetValueOrDefault(way.Machine) + work;
                    foreach (Need need in step.NeedsOf(way))
                    {
                        string id = need.AnyOf[0];
                        loads[id] = loads.GetValueOrDefault(id) + (work * need.Amount / capacities[id]);
                    }
                }
            }
        }

        double far = (2.0 * lastDate) + (Tuning.Passes.ReachPerWork * (loads.Values.DefaultIfEmpty().Max() + longest));
        return (long)Math.Min(problem.Magnitudes.Horizon, far) + 1;
    }

    private Calendar Join(Calendar first, Calendar second)
    {
        using Lock.Scope turn = gate.EnterScope();
        string machine = owners[first].Machine == Machine.None ? owners[second].Machine : owners[first].Machine;
        return Of(machine, [.. owners[first].Held.Union(owners[second].Held)]);
    }
}
