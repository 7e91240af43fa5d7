using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>Shops that are easier than a given one, and cost no more. Operations keep their numbers.</summary>
internal static class Relaxations
{
    /// <summary>The operations whose end has a price of its own, or is part of a peak.</summary>
    public static bool[] Priced(Shop shop)
    {
        bool[] priced = [.. shop.Cost.Select(cost => !cost.IsFlat)];
        foreach (int v in shop.Peaks.SelectMany(peak => peak.Operations))
            priced[v] = true;
        return priced;
    }

    /// <summary>Beck and Refalo's cost-relevant subproblem: only priced operations need their machine. Null if that is all of them.</summary>
    public static Shop? CostRelevant(Shop shop)
    {
        bool[] priced = Priced(shop);
        return Array.TrueForAll(shop.Movable, v => priced[v])
            ? null
            : shop.With(v => priced[v] ? shop.Steps[v] : shop.Steps[v] with { Machine = Shop.None }, shop.Peaks);
    }
}
