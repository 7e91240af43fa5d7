namespace Punctual.Shops;

/// <summary>
/// What the operations of a shop with constant durations hold, with a machine as one more resource. Immutable.
/// </summary>
internal class ProjectWays
{
    public ProjectWays(Shop shop)
    {
        Shop = shop;
        Capacity = [.. shop.Machines.Select(_ => 1L), .. shop.UsableUnits];
        Ways = [.. shop.Modes.Select(modes => modes.Index().SelectMany(WaysOf).ToArray())];
    }

    protected ProjectWays(ProjectWays other) => (Shop, Capacity, Ways) = (other.Shop, other.Capacity, other.Ways);

    public Shop Shop { get; }

    public int Count => Shop.Count;

    /// <summary>Of the machines, and then of the resources.</summary>
    public long[] Capacity { get; }

    /// <summary>By operation.</summary>
    public Way[][] Ways { get; }

    /// <summary>
    /// The way that an operation runs in a schedule, or in a draft without staff some way of its mode.
    /// </summary>
    public int WayOf(int v, Draft draft)
    {
        bool Fits(Way way) =>
            way.Mode == draft.Modes[v] && (draft.Staffing is not { } staffing || staffing.Of(v).StartsWith(way.Staff));
        return Math.Max(0, Array.FindIndex(Ways[v], Fits));
    }

    /// <param name="ends">By operation.</param>
    /// <param name="ways">By operation, or empty for the first of each.</param>
    public Solution ToSolution(long[] ends, int[] ways)
    {
        var staffing = new Staffing(Shop);
        int[] modes = new int[Count];
        for (int v = 0; v < Count; v++)
        {
            Way way = Ways[v][ways.Length == 0 ? 0 : ways[v]];
            modes[v] = way.Mode;
            staffing.Starts[v] = ends[v] - way.Duration;
            way.Staff.CopyTo(staffing.Of(v));
        }

        return new Draft([.. ends], modes) { Staffing = staffing }.Priced(Shop);
    }

    private IEnumerable<Way> WaysOf((int Index, Mode Item) numbered)
    {
        (int number, Mode mode) = numbered;
        IEnumerable<int[]> crews =
        [
            [],
        ];
        foreach (Demand need in mode.Needs)
            crews = crews.SelectMany(_ => need.Resources, (staff, resource) => (int[])[.. staff, resource]);
        foreach (int[] staff in crews)
        {
            IEnumerable<(int Resource, long Amount)> claims = staff
                .Select((resource, k) => (Resource: Shop.MachineCount + resource, (long)mode.Needs[k].Amount))
                .GroupBy(claim => claim.Resource, (resource, same) => (resource, same.Sum(claim => claim.Item2)));
            claims = mode.Machine == Shop.None ? claims : claims.Append((mode.Machine, 1));
            if (claims.All(claim => claim.Amount <= Capacity[claim.Resource]))
                yield return new(number, mode.Duration, staff, [.. claims.Where(claim => claim.Amount > 0)]);
        }
    }

    /// <summary>A mode with its staff chosen, and all that it holds.</summary>
    public sealed record Way(int Mode, long Duration, int[] Staff, (int Resource, long Amount)[] Claims);
}
