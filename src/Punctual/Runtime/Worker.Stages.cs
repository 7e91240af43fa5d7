using Punctual.Shops;

namespace Punctual.Runtime;

// A guest is a thread's worker in a stage. It counts its work, takes turns and exchanges findings through its host.
internal sealed partial class Worker
{
    private Worker? host;
    private Stage? stage;
    private Action<Solution>? offered;
    private double givesUpAt = 1;

    /// <summary>Takes part in a stage, and returns what is known of its shop.</summary>
    /// <param name="joined">The stage.</param>
    /// <param name="body">The search.</param>
    /// <param name="listener">Gets every schedule that this thread hands in there, better or not.</param>
    public SearchState Join(Stage joined, Action<Worker> body, Action<Solution> listener)
    {
        var guest = new Worker(search, index, random)
        {
            host = this,
            stage = joined,
            offered = listener,
            state = SearchState.Nothing,
        };
        guest.Spend(0);
        body(guest);
        using Lock.Scope turn = guest.Turn();
        return joined.Known = joined.Known.Merge(guest.state);
    }

    private long WorkLeftInStage =>
        (long)(host!.WorkLeft * Math.Max(0, stage!.Until - host.Fraction) / Math.Max(1e-9, 1 - host.Fraction));

    private Worker Host()
    {
        host!.Work += Work - passedOn;
        passedOn = Work;
        return host;
    }

    private bool ExchangeInStage()
    {
        bool goesOn = Host().Exchange(this);
        Fraction = Math.Clamp((host!.Fraction - stage!.From) / Math.Max(1e-9, stage.Until - stage.From), 0, 1);
        IsStopped = !goesOn || state.IsClosed || Fraction >= 1 || host.Fraction >= givesUpAt;
        nextVisit = IsStopped ? long.MinValue : Work + host.nextVisit - host.Work;
        return !IsStopped;
    }

    private void ShareInStage()
    {
        lock (search.Lock)
        {
            state = stage!.Known = stage.Known.Merge(state);
            givesUpAt = stage.GivesUpAt;
        }

        improvements.Clear();
    }
}
