using Punctual.Methods;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual;

/// <summary>More methods for a solver, from another of Punctual's libraries.</summary>
public abstract class SolverExtension
{
    private protected SolverExtension() { }

    internal abstract IEnumerable<Method> Methods { get; }

    /// <summary>
    /// Searches on the worker's own thread for about this much work, as a part of <c>auto</c>. Returns false if it
    /// cannot.
    /// </summary>
    internal abstract bool Assist(Shop shop, Worker worker, long work);

    /// <summary>
    /// Looks for a schedule, or a proof that there is none, on the calling thread. It reports the work that it does.
    /// Returns null if it cannot.
    /// </summary>
    internal abstract Schedule? Decide(Problem problem, Budget budget, Action<long> spend, CancellationToken stop);
}
