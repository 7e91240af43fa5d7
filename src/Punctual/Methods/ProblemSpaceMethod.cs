using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>Storer, Wu and Vaccari's search over what a dispatcher is told (Vaessens, Aarts and Lenstra, section 7.1).</summary>
internal sealed class ProblemSpaceMethod()
    : PathMethod(
        "problem-space",
        "dispatching from perturbed durations, or with a rule for each window of time (Storer, Wu and Vaccari)",
        Space,
        Delay,
        Noise,
        Windows
    )
{
    private const int Neighbours = 100;
    private const int Patience = 2000;

    private static readonly MethodOption Space = MethodOption.Choice(
        "space",
        "perturb the durations that the shortest-first rule sees (PS10), or change rules (HSL10)",
        "durations",
        "rules"
    );
    private static readonly MethodOption Delay = MethodOption.Number(
        "delay",
        "from 0 for non-delay schedules to 1 for all active ones",
        0.2,
        0,
        1
    );
    private static readonly MethodOption Noise = MethodOption.Number(
        "noise",
        "for durations: the largest change in one step, in mean durations",
        0.3,
        0.001,
        100
    );
    private static readonly MethodOption Windows = MethodOption.Count(
        "windows",
        "for rules: into how many windows the schedule is cut",
        20,
        1,
        10_000
    );

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        bool byRules = settings.Text(Space) == "rules";
        if (settings.IsChanged(byRules ? Noise : Windows))
            throw new InvalidOptionsException(
                byRules
                    ? "option 'noise' applies only to space=durations"
                    : "option 'windows' applies only to space=rules"
            );

        return FromDispatch(
            (_, worker) =>
            {
                var builder = new ActiveBuilder(shop, worker);
                while (worker.Spend(1))
                {
                    if (byRules)
                        SearchRules(builder, worker, settings.Number(Delay), settings.Count(Windows));
                    else
                        SearchDurations(
                            builder,
                            worker,
                            settings.Number(Delay),
                            settings.Number(Noise) * shop.Duration.Average()
                        );
                }
            }
        );
    }

    // The best of a sample of neighbours becomes the centre, better or not.
    private static void SearchDurations(ActiveBuilder builder, Worker worker, double delay, double noise)
    {
        double[] centre = Array.ConvertAll(worker.Shop.Duration, duration => (double)duration),
            trial = [.. centre],
            best = [.. centre];
        Preference shortest = (v, _, _) => trial[v];
        for (int step = 0; step < Patience && !worker.IsStopped; step++, best.CopyTo(centre, 0))
        {
            long cheapest = Findings.NoSchedule;
            for (int i = 0; i < Neighbours && !worker.IsStopped; i++)
            {
                for (int v = 0; v < trial.Length; v++)
                    trial[v] = centre[v] + (noise * worker.Random.Signed());
                builder.Build(shortest, delay);
                if (builder.Offer() is var cost && cost < cheapest)
                    (cheapest, best, trial) = (cost, trial, best);
            }
        }
    }

    // First improvement from random rules, until it stalls.
    private static void SearchRules(ActiveBuilder builder, Worker worker, double delay, int windows)
    {
        var urgency = new Urgency(worker.Shop);
        Rule AnyRule() => (Rule)worker.Random.Below((int)Rule.Random);
        Rule[] rules = [.. Enumerable.Range(0, windows).Select(_ => AnyRule())];
        (long first, long cheapest) = (worker.Shop.FirstStart, Findings.NoSchedule);
        double width = (1.0 + worker.Best!.Ends.Max() - first) / windows;
        Preference byWindow = (v, ready, now) =>
            urgency.Rank(new(rules[(int)Math.Min(windows - 1, (now - first) / width)]), v, ready, now);
        for (int stalled = 0; stalled < Patience && !worker.IsStopped; stalled++)
        {
            int window = worker.Random.Below(windows);
            (Rule old, rules[window]) = (rules[window], AnyRule());
            builder.Build(byWindow, delay);
            long cost = builder.Offer();
            (rules[window], stalled, cheapest) =
                cost > cheapest ? (old, stalled, cheapest) : (rules[window], cost < cheapest ? 0 : stalled, cost);
        }
    }
}
