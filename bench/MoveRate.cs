using System.Diagnostics;
using Punctual.Construction;
using Punctual.Formats;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Bench;

/// <summary>
/// Moves priced per second, on one thread, by the engine that suits the problem. The temperature falls from 5 to 0.1 ×
/// mean tardiness rate × mean duration. In a plain shop the moves are swaps and insertions that go one place further
/// with chance 0.3, as in the baseline probe.
/// </summary>
internal static class MoveRate
{
    private const int MovesPerLook = 256;

    public static void Run(string path, double seconds, long seed)
    {
        Shop shop = new ShopCompiler(ProblemFile.Read(path)).Shop;
        var random = new Rng(seed);
        (ICurrentSchedule current, Move move) = Engine(shop, random);
        if (!current.Load(new Dispatcher(shop).Draft(new(PriorityRule.Edd), random), null))
            throw new InvalidOperationException("the first schedule misses a deadline");
        double rate = shop.Cost.Where(cost => !cost.IsFlat).Select(cost => cost.Slopes[^1]).DefaultIfEmpty(1).Average();
        double scale = rate * shop.Duration.Average();
        long tried = 0;
        long taken = 0;
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start).TotalSeconds / seconds is var done and < 1)
        {
            double temperature = 5 * scale * Math.Pow(0.1 / 5, done);
            for (int i = 0; i < MovesPerLook; i++, tried++)
            {
                if (!move.Try(current.Cost + (long)(temperature * random.Exponential())))
                    continue;
                current.Commit();
                taken++;
            }
        }

        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        Console.WriteLine(
            $"{tried / seconds:N0} moves a second; {100.0 * taken / tried:0}% taken; {allocated:N0} bytes allocated"
        );
    }

    private static (ICurrentSchedule, Move) Engine(Shop shop, Rng random)
    {
        switch (SearchTable.LocalSearchFor(shop))
        {
            case SearchKind.SingleMachineAnnealing:
                var sequence = new SingleMachineState(shop.AsSingleMachine);
                return (sequence, new SingleMachineMoves(sequence, random));
            case SearchKind.PathSearch:
                var orders = new PathOrders(shop);
                return (orders, new BlockMoves(orders, BlockNeighbourhood.Insertions, random));
            default:
                ScheduleGraph graph = shop.NewGraph();
                Move exchange = new RunExchange(graph, random, shop.Movable) { Further = 0.3 };
                return (graph, shop.IsPlain ? exchange : GraphRules.Moves(graph, random, Tuning.Moves.JobShare));
        }
    }
}
