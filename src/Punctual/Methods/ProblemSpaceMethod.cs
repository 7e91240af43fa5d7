using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// Storer, Wu and Vaccari's search over what a dispatcher is told (Vaessens, Aarts and Lenstra, section 7.1).
/// </summary>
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
        {
            throw new InvalidOptionsException(
                byRules
                    ? "option 'noise' applies only to space=durations"
                    : "option 'windows' applies only to space=rules"
            );
        }

        return FromDispatch(
            (_, worker) =>
            {
                var builder = new ActiveBuilder(shop, worker);
                while (worker.Spend(1))
                {
                    if (byRules)
                    {
                        ProblemSpaceSearch.SearchRules(
                            builder,
                            worker,
                            settings.Number(Delay),
                            settings.Count(Windows)
                        );
                    }
                    else
                    {
                        ProblemSpaceSearch.SearchDurations(
                            builder,
                            worker,
                            settings.Number(Delay),
                            settings.Number(Noise) * shop.Duration.Average()
                        );
                    }
                }
            }
        );
    }
}
