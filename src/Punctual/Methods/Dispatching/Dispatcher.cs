using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

internal enum Rule
{
    /// <summary>The earliest due date.</summary>
    Edd,

    /// <summary>The least time to spare before the due date, once the remaining work is done.</summary>
    Slack,

    /// <summary>Vepsalainen and Morton's apparent tardiness cost: weight per tick of work, fading with slack.</summary>
    Atc,

    Random,
}

/// <summary>A dispatch rule and its settings.</summary>
/// <param name="Rule">How a free machine picks among the waiting operations.</param>
/// <param name="Lookahead">For <see cref="Rule.Atc"/>: the slack, in mean durations, over which priority fades by e.</param>
/// <param name="Lead">Holds a job that pays for earliness back until it has this many times its work to spare.</param>
/// <param name="Noise">Shifts each job's dates at random, by up to this many mean durations.</param>
internal readonly record struct Recipe(Rule Rule, double Lookahead = 2, double Lead = double.PositiveInfinity, double Noise = 0);

/// <summary>Simulates the shop: whenever a machine is free, it takes the waiting operation that a rule likes best. O(n log n).</summary>
internal sealed class Dispatcher(Shop shop)
{
    public const long TicksPerOperation = 30;

    // ATC looks at this many of the most pressing operations, which keeps long queues from taking quadratic time.
    private const int Shortlist = 24;

    private readonly Urgency urgency = new(shop);
    private readonly PriorityQueue<int, double>[] queues = [.. shop.OnMachine.Select(_ => new PriorityQueue<int, double>())];

    // An arrival of operation v, or ~machine for a machine's choice. At the same time, arrivals come first.
    private readonly PriorityQueue<int, long> events = new();
    private readonly double[] shift = new double[shop.JobCount];

    /// <summary>The ends of the simulated schedule. It may miss deadlines.</summary>
    public long[] Run(Recipe recipe, Rng random)
    {
        var ends = new long[shop.Count];
        var choosing = new bool[shop.MachineCount];
        for (int j = 0; j < shop.JobCount; j++)
        {
            shift[j] = recipe.Noise * urgency.MeanDuration * random.Signed();
            Arrive(shop.JobStart[j], HeldUntil(shop.JobStart[j], recipe));
        }

        while (events.TryDequeue(out int subject, out long stamp))
        {
            long now = stamp >> 1;
            if (subject < 0)
            {
                if (choosing[~subject] = queues[~subject].Count > 0)
                    events.Enqueue(subject, (2 * Start(Choose(queues[~subject], recipe, now), now, ends)) + 1);
            }
            else if (shop.Machine[subject] is var machine and not Shop.None)
            {
                queues[machine].Enqueue(subject, recipe.Rule switch
                {
                    Rule.Random => random.Unit(),
                    Rule.Edd => urgency.Due[subject] + shift[shop.Job[subject]],
                    _ => LatestStart(subject),
                });
                if (!choosing[machine])
                    events.Enqueue(~machine, stamp + 1);
                choosing[machine] = true;
            }
            else
            {
                Start(subject, now, ends);
            }
        }

        return ends;
    }

    private double LatestStart(int v) => urgency.Due[v] + shift[shop.Job[v]] - urgency.Ahead[v] - shop.Duration[v];

    private long HeldUntil(int v, Recipe recipe) => urgency.Waits[v] && double.IsFinite(recipe.Lead)
        ? (long)Math.Clamp(LatestStart(v) - (recipe.Lead * (urgency.Ahead[v] + shop.Duration[v])), 0, shop.Horizon)
        : 0;

    private void Arrive(int v, long time) => events.Enqueue(v, 2 * Math.Max(time, shop.Steps[v].Release));

    private long Start(int v, long now, long[] ends)
    {
        ends[v] = now + shop.Duration[v];
        if (shop.JobNext[v] != Shop.None)
            Arrive(v + 1, ends[v]);
        return ends[v];
    }

    private int Choose(PriorityQueue<int, double> queue, Recipe recipe, long now)
    {
        if (recipe.Rule != Rule.Atc || queue.Count == 1)
            return queue.Dequeue();

        Span<int> shortlist = stackalloc int[Math.Min(Shortlist, queue.Count)];
        (int best, double highest) = (Shop.None, double.NegativeInfinity);
        foreach (ref int v in shortlist)
        {
            v = queue.Dequeue();
            double slack = Math.Max(0, LatestStart(v) - urgency.Ahead[v] - now);
            double index = Math.Log((urgency.Weight[v] + 1e-9) / shop.Duration[v]) - (slack / (recipe.Lookahead * urgency.MeanDuration));
            if (index > highest)
                (best, highest) = (v, index);
        }

        foreach (int v in shortlist)
        {
            if (v != best)
                queue.Enqueue(v, LatestStart(v));
        }

        return best;
    }
}
