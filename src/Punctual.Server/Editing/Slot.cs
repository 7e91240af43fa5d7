namespace Punctual.Server;

/// <summary>One row of a plan, with the way in which it runs.</summary>
internal sealed class Member(Job job)
{
    public Job Job => job;

    public Operation Operation { get; set; } = null!;

    /// <summary>As it stood before any push.</summary>
    public ScheduledOperation Row { get; set; } = null!;

    /// <summary>Null if its machine cannot run it.</summary>
    public Alternative? Way { get; set; }

    public WorkingTime Hours { get; set; } = WorkingTime.Always;

    public List<(string Resource, int Amount)> Holds { get; set; } = [];

    public bool HasStarted { get; set; }

    public Changeover? PlannedSetup { get; set; }

    /// <summary>It alone, as the plan has it. That serves while it lies before all that a move changes.</summary>
    public Slot AsPlanned { get; set; } = null!;

    /// <summary>Its own or its job's.</summary>
    public long Release { get; set; }

    /// <summary>The step before it in its job, and the last steps of the jobs that it waits for.</summary>
    public Member[] Awaited { get; set; } = [];

    /// <summary>The wait after it.</summary>
    public long MinWait { get; set; }

    /// <summary>Whether it hands its work on in lots.</summary>
    public bool HasLots { get; set; }

    public (string Machine, long Start) PlannedPlace { get; init; }

    public Slot Slot { get; set; } = null!;
}

/// <summary>What takes a machine at once: an operation, or a batch.</summary>
internal sealed class Slot
{
    public Slot(Member[] members, WorkingTimes times)
    {
        Members = members;
        ScheduledOperation first = members[0].Row;
        Machine = first.Machine;
        Family = members[0].Operation.Family;
        Start = first.Start;
        End = first.End;
        Hours =
            members.Length == 1
                ? members[0].Hours
                : times.Of(first.Machine, members.SelectMany(one => one.Row.Resources));
        Holds = members.Length == 1 ? members[0].Holds : [.. members.SelectMany(one => one.Holds)];
        foreach (Member member in members)
        {
            member.Slot = this;
            Work = Math.Max(Work, member.Way?.Duration ?? Hours.Between(Start, End));
            if (member.Row.SetupStart is not null)
                (SetupStart, SetupResources) = (member.Row.SetupStart, member.Row.SetupResources);
        }
    }

    public Member[] Members { get; }

    public WorkingTime Hours { get; }

    public long Work { get; }

    public List<(string Resource, int Amount)> Holds { get; }

    /// <summary>Whether it stands where the plan has it.</summary>
    public bool IsInPlace => !IsMoved && Start == Members[0].Row.Start && End == Members[0].Row.End;

    public string Machine { get; }

    public string? Family { get; }

    public bool IsPausable => Array.TrueForAll(Members, member => member.Operation.IsPausable);

    public long Start { get; set; }

    public long End { get; set; }

    public long? SetupStart { get; set; }

    public IReadOnlyList<string> SetupResources { get; set; } = [];

    /// <summary>It is the one that is moved, or is pinned, or has started.</summary>
    public bool IsFixed { get; set; }

    public bool IsMoved { get; set; }

    public bool IsPlaced { get; set; }

    /// <summary>Whether it is the batch that the moved operation has left, which may now take another time.</summary>
    public bool HasLostMember { get; init; }

    /// <summary>Those whose routes wait to hear where it goes.</summary>
    public List<Slot>? Waiting { get; set; }

    /// <summary>A member's row at the slot's times. In a batch, one row keeps or gets the setup.</summary>
    public ScheduledOperation RowOf(Member member)
    {
        ScheduledOperation row = member.Row;
        bool hasSetup =
            Members.Length == 1
            || member == (Array.Find(Members, other => other.Row.SetupStart is not null) ?? Members[0]);
        long? setup = hasSetup ? SetupStart : null;
        IReadOnlyList<string> crew = hasSetup ? SetupResources : [];
        return
            (Start, End, setup) == (row.Start, row.End, row.SetupStart)
            && (setup is null || crew.SequenceEqual(row.SetupResources))
            ? row
            : row with
            {
                Start = Start,
                End = End,
                SetupStart = setup,
                SetupResources = crew,
            };
    }
}
