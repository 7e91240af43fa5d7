using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Punctual.OrTools.ShopFloor;

/// <summary>No end is forbidden. Releases and deadlines are in the windows.</summary>
internal static class TimeLimitConstraints
{
    public static void Add(ShopModel model, Step[] route)
    {
        foreach (Step step in route)
        {
            if (step.Window.End < step.Window.Start)
                model.Require(step.IsAccepted == 0);
            Forbid(model, step.End, step.Operation.ForbiddenEnds, step.IsAccepted);
        }

        Forbid(model, route[^1].Over, route[^1].Job.ForbiddenEnds, route[^1].IsAccepted);
    }

    private static void Forbid(ShopModel model, LinearExpr end, IReadOnlyList<Period> periods, BoolVar isAccepted)
    {
        long[] forbidden = [.. Periods.Merged(periods).SelectMany(period => (long[])[period.Start, period.End - 1])];
        if (forbidden.Length > 0)
            model.Require(end, Domain.FromFlatIntervals(forbidden).Complement(), isAccepted);
    }
}
