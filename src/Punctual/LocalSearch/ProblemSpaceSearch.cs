using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>Storer, Wu and Vaccari's two searches over what a dispatcher is told.</summary>
internal static class ProblemSpaceSearch
{
    /// <summary>The best of a sample of neighbours becomes the centre, better or not.</summary>
    public static void SearchDurations(ActiveBuilder builder, Worker worker, double delay, double noise)
    {
        double[] centre = Array.ConvertAll(worker.Shop.Duration, duration => (double)duration);
        double[] trial = [.. centre];
        double[] best = [.. centre];
        Preference shortest = (v, _, _) => trial[v];
        for (int step = 0; step < Tuning.ProblemSpace.Patience && !worker.IsStopped; step++, best.CopyTo(centre, 0))
        {
            long cheapest = SearchState.NoSchedule;
            for (int i = 0; i < Tuning.ProblemSpace.Neighbours && !worker.IsStopped; i++)
            {
                for (int v = 0; v < trial.Length; v++)
                    trial[v] = centre[v] + (noise * worker.Random.Signed());
                builder.Build(shortest, delay);
                if (builder.Offer() is var cost && cost < cheapest)
                    (cheapest, best, trial) = (cost, trial, best);
            }
        }
    }

    /// <summary>First improvement from random rules, until it stalls.</summary>
    public static void SearchRules(ActiveBuilder builder, Worker worker, double delay, int windows)
    {
        var urgency = new Urgency(worker.Shop);
        PriorityRule AnyRule() => (PriorityRule)worker.Random.Below((int)PriorityRule.Random);
        PriorityRule[] rules = [.. Enumerable.Range(0, windows).Select(_ => AnyRule())];
        long first = worker.Shop.FirstStart;
        long cheapest = SearchState.NoSchedule;
        double width = (1.0 + worker.Best!.Ends.Max() - first) / windows;
        Preference byWindow = (v, ready, now) =>
            urgency.Rank(new(rules[(int)Math.Min(windows - 1, (now - first) / width)]), v, ready, now);
        for (int stalled = 0; stalled < Tuning.ProblemSpace.Patience && !worker.IsStopped; stalled++)
        {
            int window = worker.Random.Below(windows);
            PriorityRule old = rules[window];
            rules[window] = AnyRule();
            builder.Build(byWindow, delay);
            long cost = builder.Offer();
            (rules[window], stalled, cheapest) =
                cost > cheapest ? (old, stalled, cheapest) : (rules[window], cost < cheapest ? 0 : stalled, cost);
        }
    }
}
