using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>Finds where a timing asks too much of a resource. Each task must have one way to run.</summary>
internal sealed class OverloadFinder(ProjectWays project)
{
    private readonly long[] durations = project.Shop.Duration;
    private readonly (int Resource, long Amount)[][] claims = [.. project.Ways.Select(ways => ways[0].Claims)];
    private readonly long[] free = new long[project.Capacity.Length];
    private readonly int[] running = new int[project.Count];

    // For each direction of time: 2v for a start and 2v + 1 for an end. They stay nearly sorted between calls.
    private readonly (long Key, int Event)[][] events = [Events(project), Events(project)];

    /// <summary>Events looked at so far.</summary>
    public long Work { get; private set; }

    /// <summary>The tasks that share a resource in the first overload, or in the last. None if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Find(TimingNetwork network, bool isForward)
    {
        (long Key, int Event)[] sorted = events[isForward ? 0 : 1];
        int giving = isForward ? 1 : 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            int e = sorted[i].Event;
            long time = network.Time(e >> 1) - ((1 - (e & 1)) * durations[e >> 1]);
            long key = (2 * (isForward ? time : -time)) + ((e & 1) ^ giving);
            int place = i;
            for (; place > 0 && sorted[place - 1].Key > key; place--)
                sorted[place] = sorted[place - 1];
            sorted[place] = (key, e);
        }

        Work += sorted.Length + 1;
        project.Capacity.CopyTo(free, 0);
        foreach ((long key, int e) in sorted)
        {
            foreach ((int resource, long amount) in claims[e >> 1])
            {
                free[resource] += (e & 1) == giving ? amount : -amount;
                if (free[resource] < 0)
                    return Holders(network, resource, isForward ? key >> 1 : -(key >> 1) - 1);
            }
        }

        return [];
    }

    private static (long, int)[] Events(ProjectWays project) =>
        [
            .. Enumerable
                .Range(0, 2 * project.Count)
                .Where(e => project.Ways[e >> 1][0] is { Duration: > 0, Claims.Length: > 0 })
                .Select(e => (0L, e)),
        ];

    private ReadOnlySpan<int> Holders(TimingNetwork network, int resource, long tick)
    {
        int count = 0;
        for (int v = 0; v < durations.Length; v++)
        {
            if (network.Time(v) <= tick || network.Time(v) - durations[v] > tick)
                continue;
            foreach ((int held, _) in claims[v])
            {
                if (held == resource)
                    running[count++] = v;
            }
        }

        return running.AsSpan(0, count);
    }
}
