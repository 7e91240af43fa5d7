using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Turns a share of uphill moves to accept into a temperature, from a sample of what such moves cost in this shop.
/// So one cooling schedule serves any unit of time and money.
/// </summary>
internal sealed class TemperatureCalibrator
{
    // More than any move adds.
    private const long AnyRise = 1L << 60;

    private readonly List<long> rises = new(Tuning.Annealing.Samples);

    /// <summary>Takes up to this many samples of what a random move adds to the cost.</summary>
    public void Measure(int samples, Func<long> rise, Func<bool> proceed)
    {
        rises.Clear();
        for (int i = 0; i < Math.Min(Tuning.Annealing.Samples, samples) && proceed(); i++)
        {
            if (rise() is var sample and > 0)
                rises.Add(sample);
        }
    }

    public double Temperature(double share)
    {
        double low = 0.1;
        double high = AnyRise / 16;
        while (rises.Count > 0 && high > 1.02 * low)
        {
            double middle = Math.Sqrt(low * high);
            double accepted = 0;
            foreach (long rise in rises)
                accepted += Math.Exp(-rise / middle);
            (low, high) = accepted < share * rises.Count ? (middle, high) : (low, middle);
        }

        return rises.Count > 0 ? low : 1;
    }
}
