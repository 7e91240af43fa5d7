namespace Punctual.Tests;

/// <summary>What the floor knows of one step. Its work is counted in the minutes of the routing.</summary>
internal sealed class FloorStep(string order, string step, int pace)
{
    private int effort;

    public string Order => order;

    public string Step => step;

    public string Machine { get; set; } = "";

    public long? Start { get; set; }

    public long? End { get; set; }

    public long Duration { get; set; }

    public long Worked => Math.Min(Duration, effort / 100);

    public void WorkAMinute() => effort += pace;
}

/// <summary>
/// A floor that follows a plan minute by minute, as far as slow work and breakdowns let it. It keeps the routes and
/// gives each machine one job at a time, but cares nothing for changeovers, longest waits, stock or who is busy.
/// </summary>
internal sealed class SimulatedFloor(MetalWorks works, Random random)
{
    public Dictionary<(string Order, int Index), FloorStep> Steps { get; } = [];

    public static DateTime Date(long minute) => MetalWorks.Start.AddMinutes(minute);

    public bool IsDown(string machine, long minute) =>
        works.Downtime.Exists(stop => stop.Machine == machine && stop.From <= Date(minute) && Date(minute) < stop.To);

    public void Run(Problem problem, Schedule plan, long from, long to)
    {
        var times = new WorkingTimes(problem);
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        List<ScheduledOperation> open =
        [
            .. plan.Operations.Where(row => row.Start < to && Of(row).End is null).OrderBy(row => row.Start),
        ];
        FloorStep Of(ScheduledOperation row)
        {
            if (!Steps.TryGetValue((row.Job, row.Index), out FloorStep? step))
            {
                int pace = random.Next(3) == 0 ? random.Next(55, 100) : random.Next(100, 115);
                step = Steps[(row.Job, row.Index)] = new(row.Job, jobs[row.Job].Operations[row.Index].Step!, pace);
            }

            return step;
        }

        for (long minute = from; minute < to; minute++)
        {
            HashSet<string> busy = [];
            foreach (
                ScheduledOperation row in open.Where(row => row.Start <= minute)
                    .OrderBy(row => Of(row).Start is null)
                    .ToArray()
            )
            {
                FloorStep step = Of(row);
                bool isReady = row.Index == 0 || Steps.GetValueOrDefault((row.Job, row.Index - 1))?.End <= minute;
                bool isShared = !row.HasMachine || row.Machine == "Furnace";
                if (!isReady || (!isShared && !busy.Add(row.Machine)))
                    continue;
                if (IsDown(row.Machine, minute) || !times.Of(row.Machine, row.Resources).IsOpen(minute))
                    continue;
                if (step.Start is null)
                {
                    step.Start = minute;
                    step.Machine = row.Machine;
                    step.Duration = jobs[row.Job].Operations[row.Index].Duration;
                }

                step.WorkAMinute();
                step.End = step.Worked == step.Duration ? minute + 1 : null;
                open.RemoveAll(other => other == row && step.End is not null);
            }
        }
    }

    /// <summary>The table of progress, with the steps that are not done or have ended since some time.</summary>
    public IEnumerable<string> Report(long since, long now)
    {
        yield return "Order,Step,Status,Machine,Actual start,Actual end,Remaining time (min)";
        foreach (FloorStep step in Steps.Values.Where(step => step.Start is not null && !(step.End <= since)))
        {
            string known = $"{step.Machine},{MetalWorks.Text(Date(step.Start!.Value))}";
            string status = IsDown(step.Machine, now) || step.Machine == "Lathe" ? "paused" : "running";
            yield return step.End is { } end
                ? $"{step.Order},{step.Step},done,{known},{MetalWorks.Text(Date(end))},"
                : $"{step.Order},{step.Step},{status},{known},,{step.Duration - step.Worked}";
        }
    }
}
