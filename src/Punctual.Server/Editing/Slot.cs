namespace Punctual.Server;

/// <summary>One row of a plan, with the way in which it runs.</summary>
internal sealed class Member(Job job, ScheduledOperation row, Alternative? way)
{
    public Job Job => job;

    public Operation Operation { get; } = job.Operations[row.Index];

    /// <summary>As it stood before any push.</summary>
    public ScheduledOperation Row => row;

    /// <summary>Null if its machine cannot run it.</summary>
    public Alternative? Way => way;

    public Slot Slot { get; set; } = null!;

    /// <summary>The step before it in its job.</summary>
    public Member? Previous { get; set; }
}

/// <summary>What takes a machine at once: an operation, or a batch.</summary>
internal sealed class Slot
{
    public Slot(Member[] members, WorkingTimes times)
    {
        Members = members;
        ScheduledOperation first = members[0].Row;
        Start = first.Start;
        End = first.End;
        Hours = times.Of(
            first.Machine,
            members.Length == 1 ? first.Resources : members.SelectMany(one => one.Row.Resources)
        );
        foreach (Member member in members)
        {
            member.Slot = this;
            Work = Math.Max(Work, member.Way?.Duration ?? Hours.Between(Start, End));
            if (member.Row.SetupStart is not null)
                (SetupStart, SetupResources) = (member.Row.SetupStart, member.Row.SetupResources);
            if (member.Way is { } way && member.Row.Resources.Count > 0)
            {
                Holds.AddRange(
                    member.Row.Resources.Zip(member.Operation.NeedsOf(way), (id, need) => (id, need.Amount))
                );
            }
        }
    }

    public Member[] Members { get; }

    public WorkingTime Hours { get; }

    public long Work { get; }

    public List<(string Resource, int Amount)> Holds { get; } = [];

    public string Machine => Members[0].Row.Machine;

    public string? Family => Members[0].Operation.Family;

    public bool IsPausable => Array.TrueForAll(Members, member => member.Operation.IsPausable);

    public long Start { get; set; }

    public long End { get; set; }

    public long? SetupStart { get; set; }

    public IReadOnlyList<string> SetupResources { get; set; } = [];

    /// <summary>It is the one that is moved, or is pinned, or has started.</summary>
    public bool IsFixed { get; set; }

    public bool IsMoved { get; set; }

    public bool IsPlaced { get; set; }

    /// <summary>Those whose routes wait to hear where it goes.</summary>
    public List<Slot>? Waiting { get; set; }

    /// <summary>A member's row at the slot's times. In a batch, one row keeps or gets the setup.</summary>
    public ScheduledOperation RowOf(Member member)
    {
        ScheduledOperation row = member.Row;
        bool hasSetup = member == (Array.Find(Members, other => other.Row.SetupStart is not null) ?? Members[0]);
        long? setup = hasSetup ? SetupStart : null;
        IReadOnlyList<string> crew = hasSetup ? SetupResources : [];
        return (Start, End, setup) == (row.Start, row.End, row.SetupStart) && crew.SequenceEqual(row.SetupResources)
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
