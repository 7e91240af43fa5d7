namespace Punctual.Runtime;

/// <summary>
/// Lets threads reach shared state in an order that depends on their work alone, after Olszewski, Ansel and
/// Amarasinghe's Kendo. Each thread shows a clock: no later visit of its own will carry an earlier one. A thread
/// passes when its clock is the lowest. By showing the clock of its next visit as it leaves, a thread lets the others
/// run that far ahead without waiting.
/// </summary>
internal sealed class DeterministicGate(int threads)
{
    private readonly long[] clocks = new long[threads];
    private readonly object gate = new();

    /// <summary>Waits for the thread's turn. It lasts until the thread shows a later clock.</summary>
    public void Enter(int thread, long clock)
    {
        Show(thread, clock);
        for (var spin = default(SpinWait); spin.Count < 200; spin.SpinOnce(sleep1Threshold: -1))
        {
            if (IsFirst(thread))
                return;
        }

        lock (gate)
        {
            while (!IsFirst(thread))
                Monitor.Wait(gate);
        }
    }

    /// <summary>Promises no visit before <paramref name="clock"/>. A clock never goes back.</summary>
    public void Show(int thread, long clock)
    {
        if (clock <= clocks[thread])
            return;
        lock (gate)
        {
            Volatile.Write(ref clocks[thread], clock);
            Monitor.PulseAll(gate);
        }
    }

    private bool IsFirst(int thread)
    {
        for (int other = 0; other < clocks.Length; other++)
        {
            long clock = Volatile.Read(ref clocks[other]);
            if (clock < clocks[thread] || (clock == clocks[thread] && other < thread))
                return false;
        }

        return true;
    }
}
