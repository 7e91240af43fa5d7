using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>Fits the settings of the ATC rule to a shop, by a random walk that keeps what is no worse.</summary>
/// <param name="shop">The shop.</param>
/// <param name="worker">Gets each schedule.</param>
/// <param name="aims">If given, the rule works to these ends instead of the due dates.</param>
internal sealed class RecipeSearch(Shop shop, Worker worker, Draft? aims = null)
{
    /// <summary>Of the budget: what a search is worth.</summary>
    public const double Share = 0.012;

    private const int MostTries = 100;
    private const double LongQueue = 20;

    private readonly Dispatcher dispatcher = new(shop, aims);
    private (double Overrun, long Cost) least = (double.PositiveInfinity, 0);

    /// <summary>The cheapest of its schedules that meet the deadlines.</summary>
    public Solution? Best { get; private set; }

    /// <summary>Whether machines had dozens of operations to choose from in its first try.</summary>
    public bool HasLongQueues { get; private set; }

    /// <summary>Returns the cost of its best try. Even with no budget left it makes one.</summary>
    public long Run(Stint stint)
    {
        Recipe best = aims is null
            ? new(Rule.Atc, 4 >> (worker.Index % 2), Lead: 3) { Haste = worker.Index % 2 == 0 ? 8 : 2 }
            : new(Rule.Atc, 1) { Haste = 12 };
        Try(best = best with { Foresight = 0.1, KeepsModes = worker.Index % 2 == 0 });
        HasLongQueues = dispatcher.MeanQueue > LongQueue;
        if (HasLongQueues && aims is null)
            best = ForLongQueues(best);
        for (int i = 1; i < MostTries && !stint.IsOver; i++)
        {
            // How far to hold work back matters most, and differs most between shops.
            if ((i <= 2 ? best with { Haste = best.Haste / 4 } : Vary(best)) is var next && Try(next))
                best = next;
        }

        return least.Cost;
    }

    // A machine must look as far ahead as its queue is long, and a setup is shared by a long batch.
    private Recipe ForLongQueues(Recipe best)
    {
        Recipe farther = best with { Lookahead = best.Lookahead * dispatcher.MeanQueue / LongQueue };
        if (worker.Spend(0) && Try(farther))
            best = farther;
        while (
            shop.Extras?.HasSetups == true
            && best.Batching > 0.02
            && worker.Spend(0)
            && best with { Batching = best.Batching / 3 } is var next
            && Try(next)
        )
            best = next;
        return best;
    }

    private Recipe Vary(Recipe recipe)
    {
        double Near(double value) => worker.Random.Chance(0.5) ? value : value * Math.Exp(worker.Random.Signed());
        return recipe with
        {
            Lookahead = Near(recipe.Lookahead),
            Lead = Near(recipe.Lead),
            Queueing = Near(recipe.Queueing),
            Foresight = Near(recipe.Foresight),
            Batching = Near(recipe.Batching),
            Haste = Near(recipe.Haste),
            KeepsModes = recipe.KeepsModes ^ worker.Random.Chance(0.2),
        };
    }

    private bool Try(Recipe recipe)
    {
        Draft times = dispatcher.Draft(recipe, worker.Random);
        int[] sequence = shop.HasEarliness || shop.HasDeadlines || shop.Extras is not null ? times.Order(shop) : [];
        if (shop.HasDeadlines || shop.Extras is not null)
            times = (times with { Sequence = sequence }).Realise(shop);
        if (shop.HasEarliness)
            Postponement.Apply(shop, times, sequence);
        worker.Spend(shop.Count * Dispatcher.TicksPerOperation);
        (double Overrun, long Cost) result = (
            shop.Overrun(times.Ends, times.Modes),
            shop.Price(times.Ends, times.Modes)
        );
        if (result.CompareTo(least) > 0)
            return false;
        worker.Offer(times);
        (least, Best) = (result, result.Overrun > 0 ? null : new(result.Cost, times.Ends, times.Modes));
        return true;
    }
}
