using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Punctual.OrTools.ShopFloor;

/// <summary>A mode before it has variables.</summary>
/// <param name="Machine">Its machine's id.</param>
/// <param name="Timing">Its work and hours.</param>
/// <param name="Needs">What it needs.</param>
/// <param name="Crew">Who may meet those needs.</param>
internal sealed record ModePlan(string Machine, StartClasses Timing, IReadOnlyList<Need> Needs, Crew Crew)
{
    public string[] Pauses { get; init; } = Crew.Shifts;

    public Alternative? Way { get; init; }

    public bool IsInBatch { get; init; }
}

/// <summary>An activity runs in one mode, from a start that its breaks and downtime allow.</summary>
internal static class BreakConstraints
{
    /// <summary>Adds the modes that fit the activity's window.</summary>
    /// <param name="model">The model.</param>
    /// <param name="activity">The activity.</param>
    /// <param name="plans">Its modes.</param>
    /// <param name="isPresent">A literal that is true exactly when the activity runs.</param>
    public static void AddModes(ShopModel model, Activity activity, IEnumerable<ModePlan> plans, BoolVar isPresent)
    {
        (ModePlan Plan, Dictionary<Offsets, List<long>> Classes)[] modes =
        [
            .. plans
                .Select(plan => (Plan: plan, Classes: plan.Timing.Within(activity.Window)))
                .Where(mode => mode.Classes.Count > 0 || mode.Plan.IsInBatch),
        ];
        BoolVar[] choices = model.OneOf(modes.Length, isPresent);
        foreach (((ModePlan plan, Dictionary<Offsets, List<long>> classes), BoolVar isChosen) in modes.Zip(choices))
            activity.Modes.Add(AddMode(model, activity, plan, classes, isChosen));

        // What holds in every mode propagates before one is chosen.
        if (modes.Length == 0)
            return;
        model.Require(activity.End >= activity.Start + modes.Min(mode => mode.Plan.Timing.Work), isPresent);
        if (Array.Exists(modes, mode => mode.Plan.IsInBatch))
            return;
        long longest = modes.Max(mode => mode.Classes.Keys.Max(offsets => offsets.End));
        model.Require(activity.End <= activity.Start + longest, isPresent);
        model.Require(
            activity.Start,
            Ranges(modes.SelectMany(mode => mode.Classes.Values).SelectMany(starts => starts)),
            isPresent
        );
    }

    private static Domain Ranges(IEnumerable<long> firstsAndLasts) => Domain.FromFlatIntervals([.. firstsAndLasts]);

    private static Mode AddMode(
        ShopModel model,
        Activity activity,
        ModePlan plan,
        Dictionary<Offsets, List<long>> classes,
        BoolVar isChosen
    )
    {
        long work = plan.Timing.Work;
        BoolVar leads = plan.IsInBatch ? model.Literal() : isChosen;
        long[] lengths = [.. classes.Keys.Select(offsets => offsets.End).Distinct().DefaultIfEmpty(work)];
        LinearExpr length = lengths is [var only]
            ? LinearExpr.Constant(only)
            : model.Sat.NewIntVarFromDomain(Domain.FromValues(lengths), "");
        foreach (
            ((Offsets offsets, List<long> starts), BoolVar isInClass) in classes.Zip(model.OneOf(classes.Count, leads))
        )
        {
            model.Require(activity.Start, Ranges(starts), isInClass);
            if (lengths.Length > 1)
                model.Require(length == offsets.End, isInClass);
            if (activity.FirstLotDone is { } firstLotDone)
                model.Require(firstLotDone == activity.Start + offsets.FirstLot, isInClass);
            if (activity.LastLotBegins is { } lastLotBegins)
                model.Require(lastLotBegins == activity.Start + offsets.LastLot, isInClass);
        }

        IntervalVar turn = model.Interval(activity.Start, length, activity.End, leads);
        IntervalVar span = turn;
        if (plan.IsInBatch)
        {
            IntVar batchLength = model.Time(new(work, activity.Window.End - activity.Window.Start));
            span = model.Interval(activity.Start, batchLength, activity.End, isChosen);
        }

        return new()
        {
            Activity = activity,
            Machine = plan.Machine,
            Work = work,
            Hours = plan.Timing.Hours,
            IsChosen = isChosen,
            Leads = leads,
            Turn = turn,
            Span = span,
            Needs = plan.Needs,
            Staff = [.. plan.Crew.Candidates.Select(ids => ids.Zip(model.OneOf(ids.Length, isChosen)).ToDictionary())],
            Shifts = plan.Crew.Shifts,
            Pauses = plan.Pauses,
            Way = plan.Way,
        };
    }
}
