using Punctual.Moves;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal readonly record struct Cooling(double Hot, double Cold)
{
    public static Cooling Full => new(Knob.Get("HOT", 5), Knob.Get("COLD", 0.1));
}

internal sealed class Annealer(TimedOrders orders, Worker worker)
{
    private static readonly int JobShare = (int)(1024 * Knob.Get("JOB", 0.1));
    private static readonly int PassShare = JobShare + (int)(1024 * Knob.Get("PASS", 0));
    private static readonly bool Trace = Knob.Get("TRACE", 0) > 0;
    private readonly RunExchange exchange = new(orders, worker.Random);
    private readonly JobReinsertion reinsertion = new(orders, worker.Random);
    private readonly Overtaking overtaking = new(orders, worker.Random);
    private readonly long[] bestEnds = new long[orders.Shop.Count];
    private readonly double scale = orders.Shop.Cost.Where(c => !c.IsFlat).Select(c => (double)c.Slopes[^1]).DefaultIfEmpty(1).Average() * orders.Shop.Duration.Average();

    public Action? Improved { get; init; }

    public Func<bool>? IsDone { get; init; }

    public Solution Run(Cooling cooling, long ticks)
    {
        long begun = worker.Ticks, best = orders.Cost;
        orders.CopyEnds(bestEnds);
        Rng random = worker.Random;
        long tried = 0, up = 0, flat = 0, nextTrace = 0;
        while (worker.Ticks - begun < ticks && IsDone?.Invoke() != true)
        {
            double temperature = scale * cooling.Hot * Math.Pow(cooling.Cold / cooling.Hot, (double)(worker.Ticks - begun) / ticks);
            for (int i = 0; i < 64; i++)
            {
                long allowance = (long)(temperature * random.Exponential()), cost = orders.Cost;
                int kind = random.Below(1024);
                tried++;
                if (!(kind >= PassShare ? exchange.Try(allowance) : kind >= JobShare ? overtaking.Try(allowance) : reinsertion.Try(allowance)))
                    continue;
                orders.Commit();
                up += orders.Cost > cost ? 1 : 0;
                flat += orders.Cost == cost ? 1 : 0;
                if (orders.Cost < best)
                {
                    best = orders.Cost;
                    orders.CopyEnds(bestEnds);
                    if (best < worker.BestCost)
                        Improved?.Invoke();
                }
            }

            if (Trace && worker.Ticks - begun > nextTrace)
            {
                Console.Error.WriteLine($"T {temperature / scale:F3} cost {orders.Cost} best {best} up {100.0 * up / tried:F2}% flat {100.0 * flat / tried:F1}% tried {tried} priced {exchange.Priced}");
                nextTrace += ticks / 16; tried = up = flat = 0;
            }

            if (!worker.Spend(orders.TakeWork() + (64 * 4)))
                break;
        }

        return new(best, [.. bestEnds]);
    }
}
