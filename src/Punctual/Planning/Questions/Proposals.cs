using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>Picks the measures that are worth a test, by where a plan's costly jobs wait.</summary>
internal sealed class Proposals
{
    private const int UsualShiftHours = 8;
    private const int MostStretches = 200;
    private const int ShiftsPerPlace = 2;

    private readonly Problem problem;
    private readonly AdviceOptions options;
    private readonly long now;
    private readonly long end;
    private readonly WorkingTimes hours;
    private readonly Pending[] tasks;

    public Proposals(Problem problem, Schedule plan, CheckReport report, AdviceOptions options, long now)
    {
        this.problem = problem;
        this.options = options;
        this.now = now;
        var inspection = new Inspection(problem, TimeWords.Ticks);
        hours = inspection.Hours;
        end = report.Jobs.Select(job => job.End).DefaultIfEmpty().Max();
        PlacedJob[] jobs = [.. RowRule.Match(inspection, plan).Where(job => job.IsComplete)];
        tasks =
        [
            .. jobs.SelectMany(job => TasksOf(job, jobs.Length))
                .Where(task => task.Placed.End > now)
                .OrderBy(task => task.Placed.Start),
        ];
    }

    private long? Day => 86_400 / problem.Calendar?.TickSeconds;

    /// <summary>A third of the trials go to people and tools, and more if there are too few shifts.</summary>
    public Proposal[] Best()
    {
        Proposal[] shifts =
        [
            .. Shifts().OrderBy(one => one.Rank).ThenByDescending(one => one.Shift.Estimate).Select(one => one.Shift),
        ];
        Proposal[] people = [.. People().OrderByDescending(one => one.Estimate)];
        int forPeople = Math.Max((options.Trials + 1) / 3, options.Trials - shifts.Length);
        return [.. people.Take(forPeople).Concat(shifts).Take(options.Trials)];
    }

    private static double Slope(long end, long? due, decimal rate, IEnumerable<Penalty> terms, bool isAfter) =>
        terms
            .Concat(due is not { } date ? [] : [isAfter ? Penalty.After(date, rate) : Penalty.Before(date, rate)])
            .Where(term => term.IsAfter == isAfter && (isAfter ? end > term.Time : end < term.Time))
            .Sum(term => (double)(term.Rate + (term.Fee / Math.Abs(end - term.Time))));

    private IEnumerable<Pending> TasksOf(PlacedJob placed, int jobs)
    {
        Job job = placed.Job;
        Objective objective = problem.Objective;
        double late =
            Slope(placed.End!.Value, job.Due, job.Tardiness, job.Penalties, isAfter: true)
            + (double)(objective.TotalLateness + ((objective.Makespan + objective.MaxLateness) / jobs));
        for (int i = placed.Route.Length - 1; i >= 0; i--)
        {
            Placement one = placed.Route[i]!;
            Operation step = one.Operation;
            late += Slope(one.End, step.Due, step.Tardiness, step.Penalties, isAfter: true);
            double early = Slope(one.End, step.Due, step.Earliness, step.Penalties, isAfter: false);
            if (i == placed.Route.Length - 1)
                early += Slope(placed.End.Value, job.Due, job.Earliness, job.Penalties, isAfter: false);
            long ready = i == 0 ? job.Release : placed.Route[i - 1]!.End + job.Operations[i - 1].MinWait;
            if (one.TakesTime)
                yield return new(one, Math.Min(one.Start, ready), Math.Max(0, late), Math.Max(0, early));
        }
    }

    private bool IsWanted(string id) => options.Only?.Contains(id) ?? true;

    // Of people who can do the same work in the same hours, one stands for all.
    private IEnumerable<Proposal> People()
    {
        Need[] needs =
        [
            .. tasks
                .SelectMany(task => task.Placed.Needs)
                .Concat(problem.Machines.SelectMany(one => one.SetupNeeds))
                .Distinct(),
        ];
        foreach (
            var alike in problem
                .Resources.Where(one => IsWanted(one.Id))
                .GroupBy(one =>
                    (
                        one.Breaks,
                        one.Periods,
                        one.IsKept,
                        Lists.Frozen(needs.Where(need => need.AnyOf.Contains(one.Id)))
                    )
                )
        )
        {
            Pending[] own = [.. tasks.Where(task => alike.Any(one => task.Crew.Contains(one.Id)))];
            double estimate = own.Sum(task => (task.Late + task.Early) * (1 + task.Placed.Start - task.Ready));
            if (own.Length > 0)
            {
                yield return new(
                    null,
                    null,
                    [alike.First().Id],
                    estimate / Math.Max(1, alike.Sum(one => (long)one.Capacity))
                );
            }
        }
    }

    // Work without a machine is grouped by the first resource that it needs.
    private IEnumerable<(Proposal Shift, int Rank)> Shifts() =>
        tasks
            .GroupBy(task => task.Placed.Row.HasMachine ? task.Placed.Row.Machine : task.Crew.FirstOrDefault())
            .Where(place =>
                place.Key is not null && (IsWanted(place.Key) || place.Any(task => task.Crew.Any(IsWanted)))
            )
            .SelectMany(place =>
                ShiftsFor([.. place])
                    .Where(one => one.Estimate > 0 && (IsWanted(place.Key!) || one.Resources.Any(IsWanted)))
                    .OrderByDescending(one => one.Estimate)
                    .Select((one, k) => (Shift: one, Rank: k / ShiftsPerPlace))
            )
            .DistinctBy(one => (one.Shift.Shift, one.Shift.Machine, string.Join('\n', one.Shift.Resources)));

    private IEnumerable<Proposal> ShiftsFor(Pending[] place)
    {
        string machine = place[0].Placed.Row.Machine;
        WorkingTime own = hours.Of(machine);
        WorkingTime usual = own.IsAlwaysOpen ? hours.Of(machine, place.SelectMany(task => task.Crew)) : own;
        long length = options.ShiftLength
            ?? (Day * UsualShiftHours / 24)
            ?? usual
                .OpenSpans(now, end)
                .Take(MostStretches)
                .Select(span => span.End - span.Start)
                .DefaultIfEmpty()
                .Max();
        long opened = now;
        foreach (
            Period closed in usual.ClosedSpans(now, 2 * end).TakeWhile(span => span.Start <= end).Take(MostStretches)
        )
        {
            // A lunch break is no room for a shift.
            if (2 * (closed.End - closed.Start) < length)
                continue;

            Period shift = Within(closed, length, opened > now ? opened : closed.End);
            Pending[] waiting = Array.FindAll(place, task => task.Placed.End > closed.Start && task.Ready < shift.End);
            Pending[] early = Array.FindAll(place, task =>
                task is { Early: > 0, Placed.End: var done } && done > opened && done <= closed.Start
            );
            double gained = Math.Min(shift.End - shift.Start, waiting.Sum(task => (double)task.Work));
            double estimate =
                (gained * waiting.Sum(task => task.Late)) + early.Sum(task => task.Early * Math.Min(task.Work, length));
            opened = closed.End;

            bool IsClosed(WorkingTime time) => time.NextClosed(shift.Start, shift.End) < shift.End;
            string[] crew =
            [
                .. Filling([.. waiting, .. early], length)
                    .SelectMany(task => task.Crew)
                    .Distinct()
                    .Where(id => IsClosed(hours.Of(Machine.None, id))),
            ];
            if (IsClosed(own) || crew.Length > 0)
                yield return new(shift, IsClosed(own) ? machine : null, crew, estimate);
        }
    }

    // Overtime follows the day's work. On a free day it begins at the usual time.
    private Period Within(Period closed, long length, long morning)
    {
        long start = closed.Start;
        if (Day is { } day && closed.End - closed.Start > day)
            start += (((morning - closed.Start) % day) + day) % day;
        return new(start, Math.Min(closed.End, start + length));
    }

    private static IEnumerable<Pending> Filling(Pending[] queue, long length)
    {
        long work = 0;
        return queue.TakeWhile(task => (work += task.Work) - task.Work < length);
    }

    /// <summary>An operation that is still to be done.</summary>
    /// <param name="Placed">Where it is planned.</param>
    /// <param name="Ready">When its job could have it start.</param>
    /// <param name="Late">What its job saves for each tick that it ends earlier.</param>
    /// <param name="Early">What it saves for each tick later.</param>
    private sealed record Pending(Placement Placed, long Ready, double Late, double Early)
    {
        public long Work => Placed.Way?.Duration ?? Placed.Hours.Between(Placed.Start, Placed.End);

        public string[] Crew { get; } = [.. Placed.Row.Resources, .. Placed.Row.SetupResources];
    }
}
