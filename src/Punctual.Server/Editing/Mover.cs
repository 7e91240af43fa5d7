namespace Punctual.Server;

/// <summary>Makes moves in one plan. A drag asks for many, so what they have in common is worked out once.</summary>
internal sealed class Mover
{
    // The changeover of the moved operation is known only once all work before it is placed.
    private const int MostPasses = 4;

    private readonly Snapshot snapshot;
    private readonly WorkingTimes times;
    private readonly Member[] members;
    private readonly Dictionary<string, Member?[]> routes;
    private readonly Lock turn = new();

    public Mover(Snapshot snapshot)
    {
        this.snapshot = snapshot;
        times = new(snapshot.Problem);
        Plan plan = snapshot.NewPlan();
        IsValid = plan.Report.IsValid;
        routes = plan.Jobs.ToDictionary(job => job.Key, job => new Member?[job.Value.Operations.Count]);
        var machines = snapshot.Problem.Machines.ToDictionary(machine => machine.Id);
        Member MemberOf(ScheduledOperation row)
        {
            Member member = routes[row.Job][row.Index] = new(plan.Jobs[row.Job])
            {
                PlannedPlace = (row.Machine, row.Start),
            };
            Describe(member, row);
            member.AsPlanned = new([member], times) { IsPlaced = true };
            if (plan.Setups.GetValueOrDefault(row) is { } setup && setup.End > setup.Start)
                member.PlannedSetup = ChangeoverOf(setup, machines[row.Machine]);
            return member;
        }

        members = [.. snapshot.RequireSchedule().Operations.Select(MemberOf)];
        foreach (Member member in members)
            member.Awaited = AwaitedBy(member);
        ByEnd = [.. members.OrderBy(member => member.Row.End)];
    }

    /// <summary>If so, work that nothing has disturbed still fits where it is.</summary>
    public bool IsValid { get; }

    /// <summary>As the plan has them.</summary>
    public Member[] ByEnd { get; }

    public Schedule Apply(Move move)
    {
        lock (turn)
        {
            for (int pass = 1; ; pass++)
            {
                ScheduledOperation landing = Landing.Of(snapshot, move, times);
                Member subject = routes[landing.Job][landing.Index]!;
                ScheduledOperation planned = subject.Row;
                Describe(subject, landing);
                try
                {
                    var shift = new RightShift(this, snapshot, subject, times);
                    if (shift.Run(mayGiveUp: pass < MostPasses) is not { } later)
                    {
                        return PlanJson.WithRows(
                            snapshot.Schedule!,
                            Array.ConvertAll(members, one => one.Slot.RowOf(one))
                        );
                    }

                    move = move with { Start = later };
                }
                finally
                {
                    Describe(subject, planned);
                }
            }
        }
    }

    private Changeover ChangeoverOf(ScheduledSetup setup, Machine machine)
    {
        string[] crew = [.. setup.Operation.SetupResources];
        return new(
            new(setup.Start, setup.End),
            crew,
            times.Of(machine.Id, crew),
            Timeline.Holds(crew, machine.SetupNeeds)
        );
    }

    private Member[] AwaitedBy(Member member)
    {
        int index = member.Row.Index;
        IEnumerable<string> jobs =
            index == 0 ? member.Operation.After.Concat(member.Job.After) : member.Operation.After;
        Member? previous = index == 0 ? null : routes[member.Job.Id][index - 1];
        return [.. jobs.Select(id => routes[id][^1]).Prepend(previous).OfType<Member>()];
    }

    private void Describe(Member member, ScheduledOperation row)
    {
        Operation step = member.Job.Operations[row.Index];
        member.Row = row;
        member.Operation = step;
        member.Release = Math.Max(member.Job.Release, step.Release);
        member.MinWait = step.MinWait;
        member.HasLots = step.Transfer is not null;
        member.Way = Landing.Left(snapshot, row, Landing.WayOf(snapshot.Problem, step, row, times));
        member.Hours = times.Of(row.Machine, row.Resources);
        member.Holds = member.Way is { } way ? Timeline.Holds(row.Resources, step.NeedsOf(way)) : [];
        member.HasStarted = snapshot.HasStarted(row, snapshot.Now ?? 0);
    }
}
