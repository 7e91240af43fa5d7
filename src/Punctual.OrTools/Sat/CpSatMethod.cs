using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.OrTools;

internal sealed class CpSatMethod(OrToolsExtension extension) : OrToolsMethod(extension, "cpsat", "exact: the whole problem as an interval model in OR-Tools CP-SAT")
{
    protected override void Search(TimedOrders orders, Worker worker, Settings settings) =>
        CpSatSearch.Run(orders.Shop, worker, worker.Threads, worker.IsRepeatable ? worker.TicksLeft : long.MaxValue, forBound: false);
}
