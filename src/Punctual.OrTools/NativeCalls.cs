using Punctual.Runtime;

namespace Punctual.OrTools;

/// <summary>
/// Marks the threads that are in OR-Tools, which may go on for a while after their search has returned.
/// </summary>
internal static class NativeCalls
{
    private static int running;

    public static bool AreRunning => Volatile.Read(ref running) > 0;

    public static void Run(Worker worker, Action body)
    {
        Interlocked.Increment(ref running);
        worker.IsInNativeCode = true;
        try
        {
            body();
        }
        finally
        {
            worker.IsInNativeCode = false;
            Interlocked.Decrement(ref running);
        }
    }
}
