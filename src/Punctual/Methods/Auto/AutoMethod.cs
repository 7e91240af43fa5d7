using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class AutoMethod() : Method("auto", "the best mix of the other methods, on all threads")
{
    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        var pool = new ElitePool(shop, (int)Knob.Get("POOL", 8));
        return worker =>
        {
            long length = (long)(worker.TicksLeft * worker.Threads / Knob.Get("RUNS", 200));
            var orders = new TimedOrders(shop);
            if (!Starts.Load(worker, orders))
                return;
            var annealer = new Annealer(orders, worker);
            var dispatcher = new Dispatcher(shop);
            var warm = new Cooling(Knob.Get("WARM", 0.1), Cooling.Full.Cold);
            while (!worker.IsStopped)
            {
                var parents = pool.Parents(worker);
                if (!orders.Load(parents is var (mother, father) ? Crossover.Of(shop, mother, father, worker.Random) : Sequence.ByKey(dispatcher.Run(new(Rule.Slack, Noise: 3), worker.Random))))
                    orders.Load(parents?.Item1 ?? worker.Best!);
                pool.Add(annealer.Run(parents is null ? Cooling.Full : warm, length), worker);
            }
        };
    }
}
