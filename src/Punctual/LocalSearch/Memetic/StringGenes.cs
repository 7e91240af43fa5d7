using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>A string of numbers that steers a constructive method (Dorndorf and Pesch).</summary>
internal abstract class StringGenes
{
    /// <summary>
    /// A steady-state search on one thread: a child of two tournament winners replaces the worst, unless its cost is
    /// there already.
    /// </summary>
    public static void Evolve(StringGenes genes, int size, Worker worker)
    {
        var population = new List<(int[] Genes, long Cost)>();
        int[] Parent() => population[Math.Min(worker.Random.Below(size), worker.Random.Below(size))].Genes;
        while (worker.Spend(size))
        {
            int[] child = population.Count < size ? genes.Random() : genes.Cross(Parent(), Parent());
            long cost = genes.Decode(child);
            if (population.Count == size && population.Exists(member => member.Cost == cost))
                continue;
            population.Insert(population.Count(member => member.Cost < cost), (child, cost));
            if (population.Count > size)
                population.RemoveAt(size);
        }
    }

    protected abstract int[] Random();

    /// <summary>A child, with a mutation.</summary>
    protected abstract int[] Cross(int[] mother, int[] father);

    /// <summary>Builds the schedule, offers it, and returns its cost.</summary>
    protected abstract long Decode(int[] genes);
}

/// <summary>P-GA: the rule for each choice of Giffler and Thompson's algorithm, with one-point crossover.</summary>
internal sealed class RuleGenes(Shop shop, Worker worker) : StringGenes
{
    private readonly ActiveBuilder builder = new(shop, worker);
    private readonly Urgency urgency = new(shop);

    protected override int[] Random() => [.. Enumerable.Range(0, shop.Count).Select(_ => AnyRule())];

    protected override int[] Cross(int[] mother, int[] father)
    {
        int cut = worker.Random.Below(shop.Count);
        int[] child = [.. mother[..cut], .. father[cut..]];
        for (int i = 0; i < Tuning.Memetic.RuleMutations; i++)
            child[worker.Random.Below(shop.Count)] = AnyRule();
        return child;
    }

    protected override long Decode(int[] genes)
    {
        builder.Build(
            (v, ready, now) => urgency.Rank(new((PriorityRule)genes[builder.Placed]), v, ready, now),
            delay: 0.5
        );
        return builder.Offer();
    }

    private int AnyRule() => worker.Random.Below((int)PriorityRule.Random);
}
