using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>SB-GA: the order in which shifting bottleneck takes the machines, with cycle crossover.</summary>
internal sealed class MachineGenes(Shop shop, Worker worker) : StringGenes
{
    private readonly ShiftingBottleneck procedure = new(shop, worker);

    protected override int[] Random()
    {
        int[] machines = [.. procedure.Machines];
        worker.Random.Shuffle(machines.AsSpan());
        return machines;
    }

    protected override int[] Cross(int[] mother, int[] father)
    {
        int[] child = [.. father];
        for (int i = worker.Random.Below(child.Length); child[i] != mother[i]; i = Array.IndexOf(mother, father[i]))
            child[i] = mother[i];

        int a = worker.Random.Below(child.Length);
        int b = worker.Random.Below(child.Length);
        (child[a], child[b]) = (child[b], child[a]);
        return child;
    }

    protected override long Decode(int[] genes) => procedure.InOrder(genes, Tuning.Memetic.RevisedFrom);
}
