using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>
/// A plan as turns of work on a problem's machines and resources. The resources' loads start empty. One thread at a
/// time may use it.
/// </summary>
internal sealed class Bookings
{
    private const int MostCrews = 64;

    private readonly WorkingTimes hours;
    private readonly Dictionary<string, ResourceLoad> loads;
    private readonly Dictionary<string, Period[]> downtime;

    /// <param name="problem">The problem.</param>
    /// <param name="plan">It breaks no rule, but may lack whole jobs.</param>
    /// <param name="setups">The plan's, from the checker.</param>
    public Bookings(Problem problem, Schedule plan, IEnumerable<ScheduledSetup> setups)
    {
        var inspection = new Inspection(problem, TimeWords.Ticks);
        hours = inspection.Hours;
        Machines = problem.Machines.ToDictionary(machine => machine.Id);
        loads = problem.Resources.ToDictionary(resource => resource.Id, resource => new ResourceLoad(resource));
        downtime = problem.Machines.ToDictionary(one => one.Id, one => Periods.Merged(one.Downtime).ToArray());
        Jobs = RowRule.Match(inspection, plan);

        var setupsAt = setups
            .Where(setup => setup.Setup.Time > 0)
            .ToDictionary(setup => (setup.Operation.Machine, setup.Operation.Start));
        ILookup<bool, Placement> areBatched = Jobs.SelectMany(job => job.Placements)
            .ToLookup(placed => placed.TakesTime && inspection.IsBatchMachine(placed.Row.Machine));
        IEnumerable<Placement[]> groups = areBatched[true]
            .GroupBy(placed => (placed.Row.Machine, placed.Start))
            .Select(batch => batch.ToArray())
            .Concat(areBatched[false].Chunk(1));
        Turn WithSetup(Turn turn) =>
            turn.HoldsMachine && setupsAt.TryGetValue((turn.Machine, turn.Span.Start), out ScheduledSetup? setup)
                ? turn with
                {
                    Setup = ChangeoverOf(setup),
                }
                : turn;
        Turns =
        [
            .. groups.Select(members => WithSetup(new(members, WorkOf(members)))).OrderBy(turn => turn.Span.Start),
        ];
    }

    public Dictionary<string, Machine> Machines { get; }

    /// <summary>In the problem's order.</summary>
    public PlacedJob[] Jobs { get; }

    /// <summary>By start.</summary>
    public Turn[] Turns { get; }

    public WorkingTimes Hours => hours;

    /// <summary>The ways to meet some needs. Of very many, those come first that name no resource twice.</summary>
    public static IEnumerable<string[]> Crews(IReadOnlyList<Need> needs) =>
        needs
            .Aggregate(
                (IEnumerable<string[]>)
                    [
                        [],
                    ],
                (crews, need) =>
                    crews.SelectMany(crew => need.AnyOf.OrderBy(crew.Contains).Select(id => (string[])[.. crew, id]))
            )
            .Take(MostCrews);

    public void ClearLoads()
    {
        foreach (ResourceLoad load in loads.Values)
            load.Clear();
    }

    /// <summary>What one operation or one batch needs, whatever the times of its rows.</summary>
    public Work WorkOf(Placement[] members)
    {
        string machine = members[0].Row.Machine;
        long duration = members.Max(member => member.Way?.Duration ?? member.Hours.Between(member.Start, member.End));
        Period[] forbidden = [.. members.SelectMany(ForbiddenEnds)];
        if (duration == 0)
            return new(WorkingTime.Always, 0) { ForbiddenEnds = forbidden };

        WorkingTime HoursOf(Placement[] some) => hours.Of(machine, some.SelectMany(member => member.Row.Resources));
        Placement[] unpausable = Array.FindAll(members, member => !member.Operation.IsPausable);
        return new(members.Length == 1 ? members[0].Hours : HoursOf(members), duration)
        {
            Claims = Claims(members.SelectMany(member => member.Needs.Zip(member.Row.Resources))),
            Downtime = downtime.GetValueOrDefault(machine, []),
            Unbroken = unpausable.Length == 0 ? null : HoursOf(unpausable),
            ForbiddenEnds = forbidden,
        };
    }

    public Work SetupWork(Machine machine, long time, IReadOnlyList<string> crew) =>
        new(hours.Of(machine.Id, crew), time)
        {
            Claims = Claims(machine.SetupNeeds.Zip(crew)),
            Downtime = machine.SetupsAvoidDowntime ? downtime[machine.Id] : [],
        };

    private static IEnumerable<Period> ForbiddenEnds(Placement placed)
    {
        Operation step = placed.Operation;
        if (placed.Row.Index + 1 < placed.Job.Operations.Count || placed.Job.ForbiddenEnds.Count == 0)
            return step.ForbiddenEnds;
        return step.ForbiddenEnds.Concat(
            placed.Job.ForbiddenEnds.Select(span => new Period(span.Start - step.MinWait, span.End - step.MinWait))
        );
    }

    private Changeover ChangeoverOf(ScheduledSetup setup)
    {
        IReadOnlyList<string> crew = setup.Operation.SetupResources;
        Work work = SetupWork(Machines[setup.Operation.Machine], setup.Setup.Time, crew);
        return new(work, new(setup.Start, setup.End), crew);
    }

    private Claim[] Claims(IEnumerable<(Need Need, string Id)> met) =>
        loads.Count == 0
            ? []
            :
            [
                .. met.Where(one => one.Need.Amount > 0)
                    .GroupBy(one => one.Id, one => (long)one.Need.Amount)
                    .Select(same => new Claim(loads[same.Key], same.Sum())),
            ];
}
