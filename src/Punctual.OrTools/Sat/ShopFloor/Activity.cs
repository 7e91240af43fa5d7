using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>An operation or a setup in the model. It runs in one of its modes, or in none if it is absent.</summary>
internal class Activity(ShopModel model, Period window)
{
    public Period Window => window;

    public IntVar Start { get; } = model.Time(window);

    public IntVar End { get; } = model.Time(window);

    /// <summary>When its first lot is done, if it hands one on.</summary>
    public IntVar? FirstLotDone { get; init; }

    /// <summary>When it begins its last lot, if it is handed lots.</summary>
    public IntVar? LastLotBegins { get; init; }

    public List<Mode> Modes { get; } = [];

    public Mode? Chosen(Func<IntVar, long> value) => Modes.Find(mode => value(mode.IsChosen) == 1);
}

/// <summary>An operation of a job in the model.</summary>
internal sealed class Step(ShopModel model, Period window, Job job, int index, BoolVar isAccepted)
    : Activity(model, window)
{
    public Job Job => job;

    public int Index => index;

    public Operation Operation => job.Operations[index];

    public BoolVar IsAccepted => isAccepted;

    /// <summary>Its end and the wait after it. Of the last operation, that is the job's end.</summary>
    public LinearExpr Over => End + Operation.MinWait;

    /// <summary>The setups that have times of their own, one for each machine. At most one runs.</summary>
    public List<Activity> Setups { get; } = [];
}

/// <summary>One way for an activity to run: on a machine, for so many ticks, in fixed hours.</summary>
internal sealed class Mode
{
    public required Activity Activity { get; init; }

    public required string Machine { get; init; }

    public required long Work { get; init; }

    public required WorkingTime Hours { get; init; }

    public required BoolVar IsChosen { get; init; }

    /// <summary>Whether it is chosen and sets its own times, and does not follow another in a batch.</summary>
    public required BoolVar Leads { get; init; }

    /// <summary>From the start to the end, present if it <see cref="Leads"/>.</summary>
    public required IntervalVar Turn { get; init; }

    /// <summary>From the start to the end, present if it <see cref="IsChosen"/>.</summary>
    public required IntervalVar Span { get; init; }

    public required IReadOnlyList<Need> Needs { get; init; }

    /// <summary>By need: each candidate, and whether it meets the need.</summary>
    public required Dictionary<string, BoolVar>[] Staff { get; init; }

    /// <summary>The shifts of its own crew.</summary>
    public required string[] Shifts { get; init; }

    /// <summary>The shifts over whose breaks it pauses. In a batch, those of all members.</summary>
    public required string[] Pauses { get; init; }

    /// <summary>Null for a setup.</summary>
    public Alternative? Way { get; init; }

    public string[] Resources(Func<IntVar, long> value) =>
        [.. Staff.Select(candidates => candidates.First(candidate => value(candidate.Value) == 1).Key)];
}
