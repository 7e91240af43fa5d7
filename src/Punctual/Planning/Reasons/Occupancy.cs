using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>An operation of a valid schedule, with the hours in which it, or its batch, works.</summary>
internal sealed class Work(Job job, ScheduledOperation row, Alternative? way, WorkingTime hours)
{
    public Job Job => job;

    public ScheduledOperation Row => row;

    public Alternative? Way => way;

    public WorkingTime Hours => hours;

    public Operation Step => Job.Operations[Row.Index];

    public long Worked => Hours.Between(Row.Start, Row.End);

    /// <summary>How far it had come when the plan was made, if it had started.</summary>
    public PastStep? Past { get; init; }

    /// <summary>Whether it is done or running.</summary>
    public bool IsFact => Past is { Status: not StepStatus.Paused };

    public bool HoldsMachine => Row.HasMachine && Row.End > Row.Start && Past?.Status != StepStatus.Done;

    /// <summary>Whether its limits leave it one place only.</summary>
    public bool IsFixed => Step is { Alternatives.Count: 1 } && (Step.Release, Step.Deadline) == (Row.Start, Row.End);

    public IEnumerable<(Need Need, string Id)> Crew => Way is null ? [] : Step.NeedsOf(Way).Zip(Row.Resources);

    /// <summary>When the next step of its job may start.</summary>
    public long Ready =>
        Step.MinWait + (Step.Transfer is { } share ? Hours.End(Row.Start, Lot(share)) ?? Row.End : Row.End);

    /// <summary>The ticks of its work that go to this share of the pieces.</summary>
    public long Lot(decimal share) => (long)decimal.Ceiling(share * Worked);
}

/// <summary>An amount of a resource that an operation or its setup holds without a pause.</summary>
internal sealed record Tenure(Work Owner, bool IsSetup, int Amount, long Start, long End);

/// <summary>What a valid schedule does with each machine and resource.</summary>
internal sealed class Occupancy
{
    private readonly Dictionary<(string, int), Work> work = [];
    private readonly Dictionary<string, Work[][]> lines;
    private readonly Dictionary<(string, long), int> places = [];
    private readonly Dictionary<(string, long), ScheduledSetup> setups = [];

    public Occupancy(Problem problem, Schedule schedule, CheckReport report)
    {
        var ways = new NearestWays(problem);
        Past = schedule.Past ?? problem.Past;
        Hours = new(problem);
        Machines = problem.Machines.ToDictionary(machine => machine.Id);
        Resources = problem.Resources.ToDictionary(resource => resource.Id);
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        bool InBatch(ScheduledOperation row) =>
            row.End > row.Start && Machines.GetValueOrDefault(row.Machine)?.BatchCapacity is not null;
        var loads = schedule.Operations.Where(InBatch).ToLookup(row => (row.Machine, row.Start));
        foreach (ScheduledOperation row in schedule.Operations)
        {
            Job job = jobs[row.Job];
            IEnumerable<string> crew = InBatch(row)
                ? loads[(row.Machine, row.Start)].SelectMany(member => member.Resources)
                : row.Resources;
            WorkingTime hours = Hours.Of(row.Machine, crew);
            Operation step = job.Operations[row.Index];
            PastStep? past = Past?.Find(row.Job, row.Index);
            Alternative? way = past is null
                ? AlternativeRule.Chosen(step, row, hours, InBatch(row))
                : ways.Of(step, past);
            way = past?.Remaining is { } left ? way! with { Duration = left } : way;
            work[(row.Job, row.Index)] = new(job, row, way, hours) { Past = past };
        }

        lines = All.Where(one => one.HoldsMachine)
            .OrderBy(one => one.Row.Start)
            .GroupBy(one => one.Row.Machine)
            .ToDictionary(
                line => line.Key,
                line => line.GroupBy(one => one.Row.Start, (_, load) => load.ToArray()).ToArray()
            );
        foreach ((int place, Work[] load) in lines.Values.SelectMany(line => line.Index()))
            places[(load[0].Row.Machine, load[0].Row.Start)] = place;
        foreach (ScheduledSetup setup in report.Setups.Where(setup => setup.Setup.Time > 0))
            setups[(setup.Operation.Machine, setup.Operation.Start)] = setup;
        Tenures = FindTenures().ToLookup(entry => entry.Resource, entry => entry.Tenure);
    }

    public Past? Past { get; }

    public WorkingTimes Hours { get; }

    public Dictionary<string, Machine> Machines { get; }

    public Dictionary<string, Resource> Resources { get; }

    /// <summary>By resource.</summary>
    public ILookup<string, Tenure> Tenures { get; }

    public IEnumerable<Work> All => work.Values;

    /// <summary>Each machine's loads in order. Only on a batch machine does a load have several members.</summary>
    public IEnumerable<Work[][]> Lines => lines.Values;

    public Work? Find(string job, int index) => work.GetValueOrDefault((job, index));

    public Work[] Load(Work one) => one.HoldsMachine ? lines[one.Row.Machine][PlaceOf(one)] : [one];

    /// <summary>The setup before its load, if that takes time.</summary>
    public ScheduledSetup? Setup(Work one) =>
        one.HoldsMachine ? setups.GetValueOrDefault((one.Row.Machine, one.Row.Start)) : null;

    public WorkingTime HoursOf(ScheduledSetup setup) =>
        Hours.Of(setup.Operation.Machine, setup.Operation.SetupResources);

    /// <summary>The work before or after its load on the machine, nearest first.</summary>
    public IEnumerable<Work> Neighbours(Work one, int side)
    {
        if (!one.HoldsMachine)
            yield break;
        Work[][] line = lines[one.Row.Machine];
        for (int k = PlaceOf(one) + side; k >= 0 && k < line.Length; k += side)
        {
            foreach (Work other in line[k])
                yield return other;
        }
    }

    private int PlaceOf(Work one) => places[(one.Row.Machine, one.Row.Start)];

    private IEnumerable<(string Resource, Tenure Tenure)> FindTenures()
    {
        IEnumerable<(string, Tenure)> Held(Work owner, Need need, string id, ScheduledSetup? setup)
        {
            Period whole = setup is null ? new(owner.Row.Start, owner.Row.End) : new(setup.Start, setup.End);
            WorkingTime hours = setup is null ? owner.Hours : HoursOf(setup);
            IEnumerable<Period> spans =
                Resources.GetValueOrDefault(id)?.IsKept == true ? [whole] : hours.OpenSpans(whole.Start, whole.End);
            return spans
                .Where(span => span.End > Math.Max(span.Start, Past?.Now ?? 0) && need.Amount > 0)
                .Select(span => (id, new Tenure(owner, setup is not null, need.Amount, span.Start, span.End)));
        }

        IEnumerable<(string, Tenure)> OfSetup(ScheduledSetup setup) =>
            Machines[setup.Operation.Machine]
                .SetupNeeds.Zip(setup.Operation.SetupResources)
                .SelectMany(pair =>
                    Held(work[(setup.Operation.Job, setup.Operation.Index)], pair.First, pair.Second, setup)
                );
        return Resources.Count == 0
            ? []
            : All.SelectMany(one => one.Crew.SelectMany(held => Held(one, held.Need, held.Id, null)))
                .Concat(setups.Values.SelectMany(OfSetup));
    }
}
