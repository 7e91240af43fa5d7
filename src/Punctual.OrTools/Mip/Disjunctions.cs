using Google.OrTools.LinearSolver;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>Two operations of one machine, and the variable that is 1 when the first goes first.</summary>
internal readonly record struct Disjunction(int First, int Second, Variable Order);

/// <summary>Applegate and Cook's big-M constraints for the machines.</summary>
internal static class Disjunctions
{
    private const long MostPairs = 50_000;

    public static string? TooLarge(Shop shop) =>
        shop.PairCount > MostPairs
            ? $"its model would have {shop.PairCount:N0} binary variables, and the limit is {MostPairs:N0}"
            : LinearModel.TooLong(shop);

    /// <summary>Adds every pair that the windows let overlap.</summary>
    public static Disjunction[] Add(LinearModel model, bool integer)
    {
        var pairs = new List<Disjunction>();
        long[] duration = model.Shop.Duration;
        foreach ((int a, int b) in model.Shop.Pairs)
        {
            long aLate = model.Windows.Overhang(a, b);
            long bLate = model.Windows.Overhang(b, a);
            if (
                model.Shop.Job[a] == model.Shop.Job[b]
                || model.Windows.Latest[a] <= model.Windows.Earliest[b] - duration[b]
                || model.Windows.Latest[b] <= model.Windows.Earliest[a] - duration[a]
            )
            {
                continue;
            }

            Variable order = model.Solver.MakeVar(0, 1, integer, "");
            model.AtLeast(duration[b] - aLate, (model.Ends[b], 1), (model.Ends[a], -1), (order, -aLate));
            model.AtLeast(duration[a], (model.Ends[a], 1), (model.Ends[b], -1), (order, bLate));
            pairs.Add(new(a, b, order));
        }

        return [.. pairs];
    }
}
