namespace Punctual.Shops;

/// <summary>What a shop's work can ask of its resources.</summary>
internal static class ResourceLoads
{
    /// <summary>By resource: its units, or all that could ever be asked for at once if that is less.</summary>
    public static long[] UsableUnits(Shop shop)
    {
        long[] asked = new long[shop.Resources.Length];
        foreach (Demand need in shop.Demands)
        {
            foreach (int resource in need.Resources)
                asked[resource] += need.Amount;
        }

        return [.. asked.Zip(shop.Resources, (units, resource) => Math.Min(units, resource.Units))];
    }
}
