using System.Runtime.CompilerServices;
using Punctual.Methods;
using Punctual.OrTools.ShopFloor;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// Adds the methods <c>cpsat</c>, <c>mip</c>, <c>mip-time-indexed</c> and <c>rins</c> to a <see cref="Solver"/>, and
/// lets <c>auto</c> use CP-SAT. The native library loads on first use. If it cannot, <c>auto</c> warns and goes on.
/// </summary>
public sealed class OrToolsExtension : SolverExtension
{
    private readonly Lazy<string?> fault;

    /// <summary>Creates the extension.</summary>
    public OrToolsExtension()
        : this(LoadNativeLibrary) { }

    internal OrToolsExtension(Action load) =>
        fault = new(() =>
        {
            try
            {
                load();
                return null;
            }
            catch (Exception cause)
                when (cause
                        is TypeLoadException
                            or TypeInitializationException
                            or BadImageFormatException
                            or IOException
                )
            {
                return $"OR-Tools cannot be loaded ({cause.GetBaseException().Message.Split(". ")[0].Trim()})";
            }
        });

    internal override IEnumerable<Method> Methods =>
        [new CpSatMethod(this), new MipMethod(this), new TimeIndexedMethod(this), new RinsMethod(this)];

    /// <summary>Why OR-Tools cannot be used, or null.</summary>
    internal string? Fault => fault.Value;

    internal override bool Assist(Shop shop, Worker worker, long work)
    {
        if (!CpSatSearch.Supports(shop, work))
            return false;
        if (Fault is not null)
            worker.Warn($"{Fault}; the search goes on without CP-SAT");
        else
            NativeCalls.Run(worker, () => CpSatSearch.Run(shop, worker, threads: 1, work, forBound: true));
        return Fault is null;
    }

    internal override Schedule? Decide(Problem problem, Budget budget, Action<long> spend, CancellationToken stop)
    {
        if (Fault is not null || ShopSat.TooLarge(problem) is not null)
            return null;
        var options = new ShopSatOptions
        {
            TimeLimit = TimeSpan.FromSeconds(Math.Clamp(budget.SecondsLeft, 0, int.MaxValue)),
            WorkLimit = budget.WorkPerThread / CpSatSearch.WorkPerDeterministicSecond,
            OnWork = seconds => spend((long)(seconds * CpSatSearch.WorkPerDeterministicSecond)),
        };
        return ShopSat.Solve(problem, options, stop);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void LoadNativeLibrary() => Google.OrTools.Init.OrToolsVersion.VersionString();
}
