using System.Runtime.CompilerServices;

namespace Punctual.Checking;

/// <summary>
/// The work that a past leaves, as an ordinary problem. Its schedules are exactly the ways to go on, and each costs a
/// constant less than the whole plan. So a bound for it, plus that constant, is one for the whole.
/// </summary>
internal sealed class Remainder
{
    private static readonly ConditionalWeakTable<Problem, Remainder> Latest = [];

    private readonly Dictionary<string, RemainingJob> jobs = [];
    private readonly Dictionary<string, Machine> present;
    private readonly Dictionary<string, long> free;

    private Remainder(Problem whole, Past past)
    {
        Whole = whole;
        Past = past;
        State = new(whole, past);
        free = whole.Machines.ToDictionary(machine => machine.Id, machine => State.Free(machine.Id));
        present = whole.Machines.ToDictionary(machine => machine.Id, AsItStands);

        // Releases keep a plain shop plain, but cannot speak for one alternative of several.
        HashSet<string> shared =
        [
            .. whole
                .Jobs.SelectMany(job => job.Operations)
                .Where(step => step.Alternatives.Count > 1)
                .SelectMany(step => step.Alternatives, (_, way) => way.Machine),
        ];
        long Free(Operation step) =>
            step.Duration > 0 && step.Alternatives.Count == 1 ? free.GetValueOrDefault(step.Machine) : 0;
        var cutter = new JobCutter(whole, past, State);
        Ends = whole
            .Jobs.Where(job => cutter.End(job) is not null)
            .ToDictionary(job => job.Id, job => cutter.End(job)!.Value);
        Job[] counting = [.. Extremes()];
        foreach (Job job in whole.Jobs)
        {
            if (!Ends.TryGetValue(job.Id, out long end))
                jobs[job.Id] = cutter.Cut(job, Free);
            else if (Array.Exists(counting, other => other.Id == job.Id))
                jobs[job.Id] = JobCutter.Ended(job, end);
        }

        Problem Build(bool hasBreaks) =>
            new(
                [
                    .. present.Values.Select(machine => Blocked(machine, shared.Contains(machine.Id), hasBreaks)),
                    .. cutter.Added,
                ],
                State.Resources(),
                State.Materials().Select(material => material.Left),
                jobs.Values.Select(left => left.Job),
                whole.Objective
            )
            {
                Calendar = whole.Calendar,
                TicksPerUnit = whole.TicksPerUnit,
            };
        Literal = Build(hasBreaks: true);
        try
        {
            bool hasBreaks = whole.Resources.Count > 0 || whole.Machines.Any(machine => machine.Breaks.Count > 0);
            Problem =
                hasBreaks || present.Values.All(machine => machine.Setups.Count == 0)
                    ? Literal
                    : Build(hasBreaks: false);
        }
        catch (InvalidProblemException)
        {
            // Long first setups can stretch the horizon beyond what can be priced.
            Problem = Literal;
        }
    }

    public Problem Whole { get; }

    public Past Past { get; }

    public ShopState State { get; }

    /// <summary>For the search.</summary>
    public Problem Problem { get; }

    /// <summary>For the checker: it has the same schedules and costs, and its setups are the user's own.</summary>
    public Problem Literal { get; }

    /// <summary>By job that has no work left to plan: its end.</summary>
    public Dictionary<string, long> Ends { get; }

    /// <summary>The last one of each problem is kept. Once built, it is safe to share between threads.</summary>
    public static Remainder Of(Problem whole, Past past)
    {
        if (Latest.TryGetValue(whole, out Remainder? known) && known.Past == past)
            return known;
        var remainder = new Remainder(whole, past);
        Latest.AddOrUpdate(whole, remainder);
        return remainder;
    }

    public RemainingJob? Find(string job) => jobs.GetValueOrDefault(job);

    public bool IsAnchor(string job, int index) => index == 0 && Find(job)?.Anchor is not null;

    /// <summary>The user's machine in its present family, or null for one that an anchor has added.</summary>
    public Machine? Present(string id) => present.GetValueOrDefault(id);

    /// <summary>The time before the machine is free.</summary>
    public Period Busy(string machine) => new(0, free.GetValueOrDefault(machine));

    /// <summary>The rows of the remaining problem that these rows of the whole stand for.</summary>
    public IEnumerable<ScheduledOperation> Rest(IEnumerable<ScheduledOperation> rows) =>
        jobs
            .Values.Select(job => job.Anchor)
            .OfType<ScheduledOperation>()
            .Concat(rows.Where(row => !Past.Fixes(row)).Select(ToRest));

    public ScheduledOperation ToRest(ScheduledOperation row) =>
        Find(row.Job) is { } job && Array.IndexOf(job.Places, row.Index) is >= 0 and var index && index != row.Index
            ? row with
            {
                Index = index,
            }
            : row;

    public ScheduledOperation ToWhole(ScheduledOperation row) =>
        Find(row.Job) is { } job && row.Index < job.Places.Length ? row with { Index = job.Places[row.Index] } : row;

    /// <summary>The whole plan, in the order of the jobs.</summary>
    public ScheduledOperation[] Join(IEnumerable<ScheduledOperation> rest)
    {
        List<ScheduledOperation> planned = [.. rest.Where(row => !IsAnchor(row.Job, row.Index)).Select(ToWhole)];
        foreach (MachineState begun in Past.Machines.Where(state => state.Resources.Count > 0))
        {
            if (Prepared(begun, planned) is { SetupStart: null } row)
                planned[planned.IndexOf(row)] = row with { SetupStart = begun.Start, SetupResources = begun.Resources };
        }

        ILookup<string, ScheduledOperation> rows = State
            .Started.Where(step => step.Past.Status != StepStatus.Paused)
            .Select(step => step.Row)
            .Concat(planned)
            .ToLookup(row => row.Job);
        return [.. Whole.Jobs.SelectMany(job => rows[job.Id].OrderBy(row => row.Index))];
    }

    /// <summary>Of the planned rows of the whole, the machine's first if a begun changeover is to its family.</summary>
    public ScheduledOperation? Prepared(MachineState begun, IEnumerable<ScheduledOperation> planned)
    {
        ScheduledOperation? first = planned
            .Where(row => row.Machine == begun.Machine && row.End > row.Start)
            .MinBy(row => (row.Start, row.SetupStart is null));
        Operation? step = first is null
            ? null
            : Find(first.Job)?.Job.Operations.ElementAtOrDefault(ToRest(first).Index);
        return begun.IsChangeover && step is not null && step.Family == begun.Family ? first : null;
    }

    /// <summary>A setup of the remaining problem as the user's machine has it.</summary>
    public Setup ToWhole(Setup setup, string machine) =>
        State.IsPrepared(machine) && setup.From == present[machine].InitialFamily
            ? setup with
            {
                From = Past.Machines.First(state => state.Machine == machine).Family,
            }
            : setup;

    // Where even two of a family need a setup between them, the changeover that has begun is that setup.
    private Machine AsItStands(Machine machine)
    {
        string? family = State.Family(machine);
        machine = new(machine.Knowing(family))
        {
            InitialFamily = family,
            Downtime = [.. machine.Downtime.Where(stop => stop.End > Past.Now)],
        };
        Setup[] next = [.. machine.Setups.Where(setup => setup.From == family)];
        if (!State.IsPrepared(machine.Id) || !Array.Exists(next, setup => setup.To == family))
            return machine;
        string prepared = $"{family} (prepared)";
        IEnumerable<Setup> others = next.Where(setup => setup.To != family)
            .Select(setup => setup with { From = prepared });
        return new(machine) { InitialFamily = prepared, Setups = [.. machine.Setups, .. others] };
    }

    private IEnumerable<Job> Extremes()
    {
        Job[] ended = [.. Whole.Jobs.Where(job => Ends.ContainsKey(job.Id))];
        if (Whole.Objective.Makespan > 0 && ended.MaxBy(job => Ends[job.Id]) is { } last)
            yield return last;
        if (Whole.Objective.MaxLateness > 0 && ended.MaxBy(job => Ends[job.Id] - job.Due) is { Due: not null } latest)
            yield return latest;
    }

    // A setup may run before its job arrives and during downtime, but not before the machine is free. A break says so.
    // In a shop with none, a longer first setup does too, and keeps all lags constant.
    private Machine Blocked(Machine machine, bool isShared, bool hasBreaks)
    {
        Period busy = Busy(machine.Id);
        if (busy.End > Past.Now && isShared)
            machine = new(machine) { Downtime = [busy, .. machine.Downtime] };
        Setup[] first = [.. machine.Setups.Where(setup => setup.From == machine.InitialFamily)];
        if (busy.End == 0 || !Array.Exists(first, setup => setup.Time > 0))
            return machine;
        if (hasBreaks || machine.SetupsAvoidDowntime)
            return new(machine) { Breaks = [new(0, busy.End), .. machine.Breaks] };
        string state = $"{machine.InitialFamily} (now)";
        Setup Longer(Setup setup) => setup with { From = state, Time = setup.Time > 0 ? busy.End + setup.Time : 0 };
        return new(machine) { InitialFamily = state, Setups = [.. machine.Setups, .. first.Select(Longer)] };
    }
}
