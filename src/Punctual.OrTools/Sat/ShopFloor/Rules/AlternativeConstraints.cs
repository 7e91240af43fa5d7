using Google.OrTools.Sat;
using Punctual.Checking;

namespace Punctual.OrTools.ShopFloor;

/// <summary>An operation of an accepted job runs in one alternative, with resources that meet its needs.</summary>
internal static class AlternativeConstraints
{
    public static void Add(ShopModel model, Step step)
    {
        Operation operation = step.Operation;
        BreakConstraints.AddModes(
            model,
            step,
            operation.Alternatives.SelectMany(way => Plans(model, step, way)),
            step.IsAccepted
        );
        decimal cheapest = operation.Alternatives.Min(way => way.Cost);
        foreach (Mode mode in step.Modes)
        {
            model.Charge(mode.Way!.Cost - cheapest, mode.IsChosen);
            foreach (Alternative rival in operation.Alternatives)
                KeepApart(model, mode, rival, operation.NeedsOf(rival));
        }
    }

    private static IEnumerable<ModePlan> Plans(ShopModel model, Step step, Alternative way)
    {
        Operation operation = step.Operation;
        Machine machine = model.Machines[way.Machine];
        bool isInBatch = machine.BatchCapacity is not null && way.Duration > 0;
        if (isInBatch && operation.Size > machine.BatchCapacity)
            yield break;

        long Lot(decimal? share) => (long)decimal.Ceiling((share ?? 1) * way.Duration);
        IReadOnlyList<Need> needs = operation.NeedsOf(way);
        foreach (Crew crew in model.Staffing.Crews(needs))
        {
            foreach (string[] pauses in model.Staffing.Pauses(operation, way, crew))
            {
                var timing = new StartClasses(model.Hours.Of(way.Machine, pauses), way.Duration)
                {
                    IsPausable = operation.IsPausable || pauses.Length > crew.Shifts.Length,
                    Downtime = machine.Downtime,
                    FirstLot = Lot(step.FirstLotDone is null ? null : operation.Transfer),
                    LastLot = Lot(step.LastLotBegins is null ? null : step.Job.Operations[step.Index - 1].Transfer),
                };
                yield return new(way.Machine, timing, needs, crew)
                {
                    Way = way,
                    Pauses = pauses,
                    IsInBatch = isInBatch,
                };
            }
        }
    }

    // A row does not name its alternative, so a mode may be chosen only if its row would not be read as a rival's.
    private static void KeepApart(ShopModel model, Mode mode, Alternative rival, IReadOnlyList<Need> needs)
    {
        bool takesAnyLength = model.Machines[mode.Machine].BatchCapacity is not null && rival.Duration > 0;
        bool looksAlike =
            rival.Machine == mode.Machine
            && (rival.Duration == mode.Work || takesAnyLength)
            && needs.Count == mode.Needs.Count;
        if (!looksAlike || !AlternativeRule.IsPreferred(rival, mode.Way!))
            return;
        IEnumerable<ILiteral> telling = mode.Staff.SelectMany(
            (staff, k) =>
                staff.Where(candidate => !needs[k].AnyOf.Contains(candidate.Key)).Select(candidate => candidate.Value)
        );
        model.Sat.AddBoolOr([mode.IsChosen.Not(), .. telling]);
    }
}
