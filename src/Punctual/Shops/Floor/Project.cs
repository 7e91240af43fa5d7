using Punctual.Collections;

namespace Punctual.Shops;

/// <summary>
/// A shop with constant durations whose whole cost is the makespan or the maximum lateness, seen as a project: a
/// machine is one more resource, and the cost is the latest end plus a tail. Reversed, it is the same problem with time
/// running backwards. Immutable.
/// </summary>
internal sealed class Project
{
    private readonly long leastTail;

    public Project(Shop shop)
    {
        Shop = shop;
        Before = shop.Precedences.Before;
        After = shop.Precedences.After;
        Release = [.. shop.Steps.Select(step => Math.Max(0, step.Release))];
        Tail = shop.MaxTerms[0].Tails(shop);

        // A wait after a job's last operation is counted in that operation's tail already.
        foreach (int v in shop.Operations.Where(v => Tail[v] == MaxTerm.NoTail))
            Tail[v] = Tail[v - 1] - shop.Duration[v];
        leastTail = Tail.Min();
        Tail = Array.ConvertAll(Tail, tail => tail - leastTail);
        Capacity = [.. shop.Machines.Select(_ => 1L), .. shop.UsableUnits];
        Ways = [.. shop.Modes.Select(modes => modes.Index().SelectMany(WaysOf).ToArray())];
    }

    private Project(Project forward)
    {
        Shop = forward.Shop;
        Before = forward.After;
        After = forward.Before;
        Release = forward.Tail;
        Tail = forward.Release;
        Capacity = forward.Capacity;
        Ways = forward.Ways;
    }

    public Shop Shop { get; }

    public int Count => Shop.Count;

    public Groups Before { get; }

    public Groups After { get; }

    public long[] Release { get; }

    /// <summary>None is negative.</summary>
    public long[] Tail { get; }

    /// <summary>Of the machines, and then of the resources.</summary>
    public long[] Capacity { get; }

    /// <summary>By operation.</summary>
    public Way[][] Ways { get; }

    public Project Reversed => field ??= new(this);

    /// <summary>The cost of a schedule whose latest end plus tail is this.</summary>
    public long CostOf(long length) => Shop.MaxTerms[0].Weight * (length + leastTail);

    public long LengthOf(long cost) => (cost / Shop.MaxTerms[0].Weight) - leastTail;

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
