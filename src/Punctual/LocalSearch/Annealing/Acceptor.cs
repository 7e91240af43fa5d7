using Punctual.Runtime;

namespace Punctual.LocalSearch;

/// <summary>
/// Says how far a move may raise the cost (Vaessens, Aarts and Lenstra, section 7.1). It says so before the move is
/// priced, so the timing can give up as soon as it passes that.
/// </summary>
internal abstract class Acceptor
{
    public abstract long Allowance(double temperature);
}

/// <summary>Simulated annealing: a random threshold, whose mean is the temperature.</summary>
internal sealed class MetropolisAcceptor(Rng random) : Acceptor
{
    public override long Allowance(double temperature) => (long)(temperature * random.Exponential());
}

/// <summary>Dueck and Scheuer's threshold accepting: the temperature itself.</summary>
internal sealed class ThresholdAcceptor : Acceptor
{
    public override long Allowance(double temperature) => (long)temperature;
}
