using Punctual.Shops;

namespace Punctual.Moves;

/// <summary>What a tick costs, in the estimates by which a lifted operation is given a place.</summary>
internal sealed class PlacementRates
{
    private readonly Rates[] rates;

    public PlacementRates(Shop shop)
    {
        rates = new Rates[shop.Count];
        foreach (int v in shop.Operations)
        {
            rates[v].Own = Math.Max(0, -shop.Cost[v].Slopes[0]);
            rates[v].Late = Math.Max(0, shop.Cost[v].Slopes[^1]);
            int before = shop.JobPrevious[v];
            rates[v].Earlier = before == Shop.None ? 0 : rates[before].Earlier + rates[before].Own;
        }

        foreach (MaxTerm term in shop.MaxTerms)
            Array.ForEach(term.Operations, v => rates[v].Late += term.Weight);
        foreach (int v in shop.Operations.Reverse().Where(v => shop.JobNext[v] != Shop.None))
            rates[v].Late += rates[shop.JobNext[v]].Late;

        // In a window, or under deadlines, a job's end may have no price although it must not slip.
        double meanLate = Math.Max(1, rates.Average(rate => rate.Late));
        foreach (ref Rates rate in rates.AsSpan())
            rate.Late = rate.Late == 0 ? meanLate : rate.Late;
        double meanEarly = rates.Average(rate => rate.Own + rate.Earlier);
        Machine = Tuning.Passes.MachineRate * Math.Max(meanEarly, Tuning.Passes.LeastEarliness * meanLate);
        MeanSpan = shop.Modes.Average(modes => modes[0].MeanSpan);
        MostNoise = meanLate * MeanSpan;
    }

    /// <summary>What a tick of a machine's time is worth to the other jobs.</summary>
    public double Machine { get; }

    public double MeanSpan { get; }

    /// <summary>With more noise on the estimates, places would be drawn at random.</summary>
    public double MostNoise { get; }

    public ref readonly Rates this[int v] => ref rates[v];

    /// <summary>An operation's own earliness, that of the steps before it, and the tardiness from it on.</summary>
    public record struct Rates(double Own, double Earlier, double Late);
}
