using Punctual.Construction;
using Punctual.Methods;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// A method that hands the shop to native code. It starts from the best dispatch rule, so that it has a schedule
/// however early it is stopped.
/// </summary>
internal abstract class OrToolsMethod(
    OrToolsExtension extension,
    string name,
    string summary,
    params MethodOption[] options
) : Method(name, summary, options)
{
    private const int StopEveryMilliseconds = 20;

    /// <summary>If not, <see cref="Search"/> runs on the first thread only.</summary>
    protected virtual bool UsesEveryThread => false;

    /// <summary>
    /// Calls <paramref name="stop"/> again and again once the search is halted: a call before the solver has started is
    /// lost.
    /// </summary>
    public static T Interruptibly<T>(Worker worker, Action stop, Func<T> solve)
    {
        var gate = new Lock();
        bool running = true;
        using var timer = new Timer(_ =>
        {
            lock (gate)
            {
                if (running)
                    stop();
            }
        });
        using CancellationTokenRegistration registration = worker.Halted.Register(() =>
            timer.Change(0, StopEveryMilliseconds)
        );
        try
        {
            return solve();
        }
        finally
        {
            lock (gate)
                running = false;
        }
    }

    protected sealed override string? UnsupportedReason(Shop shop) => TooLarge(shop) ?? extension.Fault;

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        worker =>
        {
            if (worker.Index > 0 && !UsesEveryThread)
                return;
            Starts.Dispatch(worker, alone: !UsesEveryThread);
            if (worker.Spend(0))
                NativeCalls.Run(worker, () => Search(worker, settings));
        };

    protected virtual string? TooLarge(Shop shop) => null;

    protected abstract void Search(Worker worker, Settings settings);
}
