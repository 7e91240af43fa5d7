using System.Diagnostics;
using Punctual.Construction;
using Punctual.Formats;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Bench;

/// <summary>
/// Swaps and insertions priced per second, on one thread, under the settings of the baseline probe: an insertion goes
/// one place further with chance 0.3, and the temperature falls from 5 to 0.1 × mean tardiness rate × mean duration.
/// </summary>
internal static class MoveRate
{
    private const int MovesPerLook = 256;

    public static void Run(string path, double seconds, long seed)
    {
        Shop shop = new ShopCompiler(ProblemFile.Read(path)).Shop;
        var random = new Rng(seed);
        var orders = new TimedOrders(shop);
        orders.Load(Sequence.ByKey(new Dispatcher(shop).Run(new(Rule.Edd), random)));
        var moves = new RunExchange(orders, random, further: 0.3);
        double scale =
            shop.Cost.Where(cost => !cost.IsFlat).Select(cost => cost.Slopes[^1]).DefaultIfEmpty(1).Average()
            * shop.Duration.Average();

        (long tried, long taken, long allocated) = (0, 0, GC.GetAllocatedBytesForCurrentThread());
        for (
            long start = Stopwatch.GetTimestamp();
            Stopwatch.GetElapsedTime(start).TotalSeconds / seconds is var done and < 1;
            tried += MovesPerLook
        )
        {
            double temperature = 5 * scale * Math.Pow(0.1 / 5, done);
            for (int i = 0; i < MovesPerLook; i++)
            {
                taken += moves.Try((long)(temperature * random.Exponential())) ? 1 : 0;
                orders.Commit();
            }
        }

        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        Console.WriteLine(
            $"{tried / seconds:N0} moves a second; {100.0 * taken / tried:0}% taken; {allocated:N0} bytes allocated in all"
        );
    }
}
