using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class AnnealingMethod() : Method("annealing", "simulated annealing")
{
    public override Action<Worker> Prepare(Shop shop, Settings settings) => worker =>
    {
        var orders = new TimedOrders(shop);
        if (!Starts.Load(worker, orders))
            return;
        var annealer = new Annealer(orders, worker);
        double rounds = Knob.Get("ROUNDS", 1);
        double sum = 0; int count = 0; Solution? any = null;
        long length = (long)(Knob.Get("LEN", 0.1) * 1e8);
        while (!worker.IsStopped)
        {
            Solution s = annealer.Run(Cooling.Full, length);
            if (!worker.IsStopped) { sum += s.Cost; count++; }
            worker.Offer(any = s);
            var d = new Dispatcher(shop);
            orders.Load(Sequence.ByKey(d.Run(new(Rule.Slack, Noise: 3), worker.Random)));
        }

        Console.Error.WriteLine($"MEAN {Math.Log(sum / count) * 100} {count}");
    };
}
