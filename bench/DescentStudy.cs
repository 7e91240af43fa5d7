using System.Diagnostics;
using Punctual.Construction;
using Punctual.Generating;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Bench;

/// <summary>
/// Avci and Storer's Table 1, on five 10×10 problems of each class: the sizes of the neighbourhoods along descents
/// from EDD under all five picks, and what pricing N3 takes from the current basis and from nothing.
/// </summary>
internal static class DescentStudy
{
    private const int Seeds = 5;

    public static void Run()
    {
        // Once unmeasured, so that the code is compiled.
        Array.ForEach(Generators.AvciStorerClasses, kind => Study(kind));
        Tally[] tallies = [.. Generators.AvciStorerClasses.Select(Study)];
        Console.WriteLine(
            "| Class | N0 | N1 | N3 | N3 is smaller by | Warm, µs | Cold, µs | Time saved "
                + "|\n|---|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach ((string kind, Tally tally) in Generators.AvciStorerClasses.Zip(tallies))
            Print(kind, [tally]);
        Print("mean", tallies);
    }

    private static void Print(string name, Tally[] tallies)
    {
        double Size(Neighbourhood neighbourhood) =>
            tallies.Average(tally => tally.Sizes[(int)neighbourhood] / tally.Steps);
        double Each(Func<Tally, TimeSpan> time) =>
            tallies.Average(tally => time(tally).TotalMicroseconds / tally.Sizes[(int)Neighbourhood.N3]);
        double warm = Each(tally => tally.Warm.Elapsed);
        double cold = Each(tally => tally.Cold.Elapsed);
        Console.WriteLine(
            $"| {name} | {Size(Neighbourhood.N0):0} | {Size(Neighbourhood.N1):0.0} | "
                + $"{Size(Neighbourhood.N3):0.0} | {1 - (Size(Neighbourhood.N3) / Size(Neighbourhood.N0)):0%} "
                + $"| {warm:0.0} | {cold:0.0} | {1 - (warm / cold):0%} |"
        );
    }

    private static Tally Study(string kind)
    {
        var tally = new Tally();
        foreach (
            (int seed, Pick pick) in Enumerable
                .Range(1, Seeds)
                .SelectMany(seed => Enum.GetValues<Pick>().Select(pick => (seed, pick)))
        )
        {
            Shop shop = new ShopCompiler(Generators.AvciStorer(10, 10, kind, seed)).Shop;
            ScheduleGraph orders = shop.NewGraph();
            ScheduleGraph fresh = shop.NewGraph();
            Rng random = new(seed);
            orders.Load(Sequence.ByKey(new Dispatcher(shop).Run(new(PriorityRule.Edd), random)));
            var descent = new SwapDescent(orders, Neighbourhood.N3, pick, random);
            do
            {
                Measure(orders, fresh, tally);
            } while (descent.Step());
        }

        return tally;
    }

    private static void Measure(ScheduleGraph orders, ScheduleGraph fresh, Tally tally)
    {
        tally.Steps++;
        foreach (Neighbourhood neighbourhood in Enum.GetValues<Neighbourhood>())
            tally.Sizes[(int)neighbourhood] += orders.Shop.Movable.Count(a => neighbourhood.Contains(orders, a));

        foreach (int a in Array.FindAll(orders.Shop.Movable, a => Neighbourhood.N3.Contains(orders, a)))
        {
            ScheduleGraph.Checkpoint here = orders.Save();
            tally.Warm.Start();
            bool timed = orders.Swap(a, TimingNetwork.NoLimit);
            tally.Warm.Stop();
            Solution? swapped = timed ? orders.ToSolution() : null;
            tally.Warm.Start();
            orders.Undo(here);
            tally.Warm.Stop();

            int[] sequence = Sequence.ByKey((swapped ?? orders.ToSolution()).Ends);
            tally.Cold.Start();
            fresh.Load(sequence);
            tally.Cold.Stop();
            if (swapped is not null && fresh.Cost != swapped.Cost)
                throw new InvalidOperationException($"warm {swapped.Cost}, but cold {fresh.Cost}");
        }
    }

    private sealed class Tally
    {
        public double Steps { get; set; }

        public double[] Sizes { get; } = new double[4];

        public Stopwatch Warm { get; } = new();

        public Stopwatch Cold { get; } = new();
    }
}
