namespace Punctual.Server;

/// <summary>Makes moves in one plan. A drag asks for many, so what they have in common is worked out once.</summary>
internal sealed class Mover
{
    // The changeover of the moved operation is known only once all work before it is placed.
    private const int MostPasses = 4;

    private readonly Snapshot snapshot;
    private readonly WorkingTimes times;
    private readonly Member[] members;
    private readonly Lock turn = new();

    public Mover(Snapshot snapshot)
    {
        this.snapshot = snapshot;
        times = new(snapshot.Problem);
        Plan plan = snapshot.NewPlan();
        IsValid = plan.Report.IsValid;
        Routes = plan.Jobs.ToDictionary(job => job.Key, job => new Member?[job.Value.Operations.Count]);
        Member MemberOf(ScheduledOperation row)
        {
            Member member = Routes[row.Job][row.Index] = new(plan.Jobs[row.Job], Routes[row.Job])
            {
                PlannedPlace = (row.Machine, row.Start),
            };
            Describe(member, row);
            member.PlannedSetup = plan.Setups.GetValueOrDefault(row) is { } setup ? new(setup.Start, setup.End) : null;
            return member;
        }

        members = [.. snapshot.RequireSchedule().Operations.Select(MemberOf)];
    }

    /// <summary>If so, work that nothing has disturbed still fits where it is.</summary>
    public bool IsValid { get; }

    public Dictionary<string, Member?[]> Routes { get; }

    public Schedule Apply(Move move)
    {
        lock (turn)
        {
            for (int pass = 1; ; pass++)
            {
                ScheduledOperation landing = Landing.Of(snapshot, move, times);
                Member subject = Routes[landing.Job][landing.Index]!;
                ScheduledOperation planned = subject.Row;
                Describe(subject, landing);
                try
                {
                    var shift = new RightShift(this, snapshot, members, subject, times);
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

    private void Describe(Member member, ScheduledOperation row)
    {
        Operation step = member.Job.Operations[row.Index];
        member.Row = row;
        member.Operation = step;
        member.Way = Landing.Left(snapshot, row, Landing.WayOf(snapshot.Problem, step, row, times));
        member.Hours = times.Of(row.Machine, row.Resources);
        member.Holds = member.Way is { } way
            ? [.. row.Resources.Zip(step.NeedsOf(way), (id, need) => (id, need.Amount))]
            : [];
        member.HasStarted = snapshot.HasStarted(row, snapshot.Now ?? 0);
    }
}
