using static Punctual.Solving.Conflicts.Phrases;

namespace Punctual.Solving.Conflicts;

/// <summary>Materials of which more is used than there can be, even if all that is made were there at once.</summary>
internal static class Shortages
{
    public static IEnumerable<Obstacle> Lasting(Problem problem, StepWindows windows)
    {
        foreach ((Material material, decimal made, Use[] uses) in Ledgers(problem, windows))
        {
            decimal supply = Pricing.Trim(material.Stock + made + material.Arrivals.Sum(lot => lot.Amount));
            decimal demand = Pricing.Trim(uses.Sum(use => use.Amount));
            if (demand <= supply)
                continue;
            FormattableString lack =
                supply == 0
                    ? (FormattableString)$"none is in stock, arrives or is made"
                    : $"there is never more than {supply}";
            yield return Of(problem, uses, users => $"{demand} of {material.Id} is used by {users}, but {lack}");
        }
    }

    public static IEnumerable<Obstacle> BeforeDeadlines(Problem problem, StepWindows windows)
    {
        foreach ((Material material, decimal made, Use[] uses) in Ledgers(problem, windows))
        {
            var arrivals = new Queue<Arrival>(material.Arrivals.OrderBy(lot => lot.Time));
            decimal supply = material.Stock + made;
            decimal demand = 0;
            foreach ((int k, Use use) in uses.Index())
            {
                while (arrivals.Count > 0 && arrivals.Peek().Time <= use.LatestStart)
                    supply += arrivals.Dequeue().Amount;
                demand += use.Amount;
                if (demand <= supply || arrivals.Count == 0)
                    continue;

                FormattableString lack =
                    $"there is only {Pricing.Trim(supply)} until {arrivals.Peek().Time:start}, which is too late";
                yield return Of(problem, uses[..(k + 1)], users =>
                    $"{Pricing.Trim(demand)} of {material.Id} is used by {users}, but {lack}"
                );
                break;
            }
        }
    }

    private static Obstacle Of(Problem problem, Use[] uses, Func<FormattableString, FormattableString> say)
    {
        int[] jobs = [.. uses.Select(use => use.Job).Distinct().Order()];
        return new(jobs, say(Some(jobs.Select(j => problem.Jobs[j].Id))));
    }

    // The uses come in the order of their latest starts.
    private static IEnumerable<(Material Material, decimal Made, Use[] Uses)> Ledgers(
        Problem problem,
        StepWindows windows
    )
    {
        if (problem.Materials.Count == 0)
            return [];
        ILookup<string, decimal> made = problem
            .Jobs.SelectMany(job => job.Operations)
            .SelectMany(step => step.Makes)
            .ToLookup(line => line.Material, line => line.Amount);
        ILookup<string, Use> uses = windows
            .All.SelectMany(window => window.Step.Uses, (window, line) => (Window: window, Line: line))
            .Where(entry => entry.Line.Amount > 0)
            .ToLookup(
                entry => entry.Line.Material,
                entry => new Use(
                    entry.Window.Job,
                    entry.Line.Amount,
                    entry.Window.End - entry.Window.Step.Alternatives.Min(way => way.Duration)
                )
            );
        return problem.Materials.Select(material =>
            (material, made[material.Id].Sum(), uses[material.Id].OrderBy(use => use.LatestStart).ToArray())
        );
    }

    private readonly record struct Use(int Job, decimal Amount, long LatestStart);
}
