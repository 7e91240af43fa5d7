using Punctual.Moves;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>
/// Turns a share of uphill moves to accept into a temperature, from a sample of what such moves cost in this shop.
/// So one cooling schedule serves any unit of time and money.
/// </summary>
internal sealed class Thermometer
{
    private const int Samples = 512;
    private const long AnyRise = 1L << 60;

    private readonly List<long> rises = new(Samples);

    /// <summary>Samples the moves from the current orders, and leaves them as they are.</summary>
    public void Measure(TimedOrders orders, RunExchange moves, Func<bool> proceed)
    {
        rises.Clear();
        TimedOrders.Checkpoint here = orders.Save();
        long cost = orders.Cost;
        for (int i = 0; i < Math.Min(Samples, 4 * orders.Shop.Count) && proceed(); i++)
        {
            if (moves.Try(AnyRise) && orders.Cost > cost)
                rises.Add(orders.Cost - cost);
            orders.Undo(here);
        }
    }

    public double Temperature(double share)
    {
        (double low, double high) = (0.1, AnyRise / 16);
        while (rises.Count > 0 && high > 1.02 * low)
        {
            double middle = Math.Sqrt(low * high), accepted = 0;
            foreach (long rise in rises)
                accepted += Math.Exp(-rise / middle);
            (low, high) = accepted < share * rises.Count ? (middle, high) : (low, middle);
        }

        return rises.Count > 0 ? low : 1;
    }
}
