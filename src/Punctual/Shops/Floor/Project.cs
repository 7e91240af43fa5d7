using Punctual.Collections;

namespace Punctual.Shops;

/// <summary>
/// A shop with constant durations whose whole cost is the makespan or the maximum lateness, seen as a project: a
/// machine is one more resource, and the cost is the latest end plus a tail. Reversed, it is the same problem with time
/// running backwards. Immutable.
/// </summary>
internal sealed class Project : ProjectWays
{
    private readonly long leastTail;

    public Project(Shop shop)
        : base(shop)
    {
        Before = shop.Precedences.Before;
        After = shop.Precedences.After;
        Release = [.. shop.Steps.Select(step => Math.Max(0, step.Release))];
        Tail = shop.MaxTerms[0].Tails(shop);

        // A wait after a job's last operation is counted in that operation's tail already.
        foreach (int v in shop.Operations.Where(v => Tail[v] == MaxTerm.NoTail))
            Tail[v] = Tail[v - 1] - shop.Duration[v];
        leastTail = Tail.Min();
        Tail = Array.ConvertAll(Tail, tail => tail - leastTail);
    }

    private Project(Project forward)
        : base(forward)
    {
        Before = forward.After;
        After = forward.Before;
        Release = forward.Tail;
        Tail = forward.Release;
    }

    public Groups Before { get; }

    public Groups After { get; }

    public long[] Release { get; }

    /// <summary>None is negative.</summary>
    public long[] Tail { get; }

    public Project Reversed => field ??= new(this);

    /// <summary>The cost of a schedule whose latest end plus tail is this.</summary>
    public long CostOf(long length) => Shop.MaxTerms[0].Weight * (length + leastTail);

    public long LengthOf(long cost) => (cost / Shop.MaxTerms[0].Weight) - leastTail;
}
