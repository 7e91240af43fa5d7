using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>
/// On a batch machine, each operation leads a batch or joins one. The leader is the longest member, so its times are
/// the batch's, and only it takes a turn on the machine.
/// </summary>
internal static class BatchConstraints
{
    public static void Add(ShopModel model, Machine machine, Mode[] modes)
    {
        decimal room = machine.BatchCapacity!.Value;
        var unit = new AmountUnit([room, .. modes.Select(Size)]);
        CumulativeConstraint load = model.Sat.AddCumulative(unit.Count(room));
        Mode[] rising = [.. modes.OrderBy(mode => mode.Work)];
        List<BoolVar>[] roles = [.. rising.Select(mode => new List<BoolVar> { mode.Leads })];
        foreach ((int k, Mode leader) in rising.Index())
        {
            model.Stopped.ThrowIfCancellationRequested();
            var members = new List<(Mode Mode, BoolVar Joins)>();
            foreach ((int i, Mode member) in rising.Take(k).Index().Where(other => MayJoin(other.Item, leader, room)))
            {
                BoolVar joins = Join(model, member, leader);
                roles[i].Add(joins);
                members.Add((member, joins));
            }

            LinearExpr joined = LinearExpr.WeightedSum(
                members.Select(member => member.Joins),
                members.Select(member => unit.Count(Size(member.Mode)))
            );
            model.Require(joined <= unit.Count(room - Size(leader)) * leader.Leads);
            foreach (string shift in leader.Pauses.Except(leader.Shifts))
            {
                IEnumerable<BoolVar> bringers = members
                    .Where(member => member.Mode.Shifts.Contains(shift))
                    .Select(member => member.Joins);
                model.Sat.AddBoolOr([leader.Leads.Not(), .. bringers]);
            }

            // This follows from the rest, but propagates before the batches are formed.
            load.AddDemand(leader.Span, unit.Count(Size(leader)));
        }

        foreach ((Mode mode, List<BoolVar> its) in rising.Zip(roles))
        {
            model.Require(LinearExpr.Sum(its) == mode.IsChosen);
            ForbidPause(model, mode);
        }
    }

    private static Operation OperationOf(Mode mode) => ((Step)mode.Activity).Operation;

    private static decimal Size(Mode mode) => OperationOf(mode).Size;

    private static bool MayJoin(Mode member, Mode leader, decimal room) =>
        member.Activity != leader.Activity
        && OperationOf(member).Family == OperationOf(leader).Family
        && Size(member) + Size(leader) <= room
        && member.Pauses.SequenceEqual(leader.Pauses)
        && member.Activity.Window.Start < leader.Activity.Window.End
        && leader.Activity.Window.Start < member.Activity.Window.End;

    private static BoolVar Join(ShopModel model, Mode member, Mode leader)
    {
        BoolVar joins = model.Literal();
        model.Sat.AddImplication(joins, leader.Leads);
        model.Require(member.Activity.Start == leader.Activity.Start, joins);
        model.Require(member.Activity.End == leader.Activity.End, joins);
        return joins;
    }

    // A member's length is the batch's, so its starts cannot tell whether it meets a break of its own.
    private static void ForbidPause(ShopModel model, Mode mode)
    {
        WorkingTime own = model.Hours.Of(mode.Machine, mode.Shifts);
        if (OperationOf(mode).IsPausable || own.IsAlwaysOpen)
            return;
        Period window = mode.Activity.Window;
        model.Sat.AddNoOverlap([mode.Span, .. own.ClosedSpans(window.Start, window.End).Select(model.Interval)]);
    }
}
