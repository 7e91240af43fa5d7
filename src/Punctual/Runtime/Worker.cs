using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Punctual.Shops;

namespace Punctual.Runtime;

/// <summary>
/// One thread's view of a search. A method reports its work through <see cref="Spend"/>, and about once a millisecond
/// that exchanges findings with the other threads. A method that decides by nothing but what it reads here is
/// repeatable under a work limit.
/// </summary>
internal sealed partial class Worker(Search search, int index, Rng random)
{
    private const long WorkPerVisit = 100_000;

    private SearchState state = search.SearchState;
    private long nextVisit;

    // The search that is running, the work when it took over, and what has been found since the last exchange.
    private string running = search.Name;
    private long runningSince;
    private readonly List<Improvement> improvements = [];

    // In a search within another: that one's worker, and the work that it has been told of.
    private Worker? outer;
    private long passedOn;

    public Shop Shop => stage?.Shop ?? search.Shop;

    /// <inheritdoc cref="Search.Source"/>
    public ShopCompiler? Source => stage is null ? search.Source : null;

    public int Index => index;

    public int Threads => search.Threads;

    public bool IsLast => index == Threads - 1;

    public Rng Random => random;

    public long Work { get; private set; }

    /// <summary>The share of the budget that was used at the last exchange.</summary>
    public double Fraction { get; private set; }

    public bool IsStopped { get; private set; }

    public bool IsRepeatable => search.Budget.IsRepeatable;

    /// <summary>While this is set, a halted search does not wait long for the thread.</summary>
    public bool IsInNativeCode { get; set; }

    public SearchState Known => state;

    public Solution? Best => state.Best;

    /// <summary>The best cost, or <see cref="SearchState.NoSchedule"/>.</summary>
    public long BestCost => state.Cost;

    public Attempt? Attempt => state.Attempt;

    public long Bound => state.Bound;

    /// <summary>
    /// The sum, over this thread's own findings, of the share of the gap between cost and bound that each one closed.
    /// </summary>
    public double Gained { get; private set; }

    /// <inheritdoc cref="Search.Halted"/>
    public CancellationToken Halted => search.Halted;

    /// <summary>About how much more work this thread will get to do.</summary>
    public long WorkLeft =>
        stage is not null
            ? WorkLeftInStage
            : Math.Max(
                0,
                IsRepeatable
                    ? search.Budget.WorkPerThread - Work
                    : (long)Math.Min(1e18, SecondsLeft * Budget.WorkPerSecond)
            );

    /// <summary>For a hard stop in code that cannot call <see cref="Spend"/>. Nothing else may depend on it.</summary>
    public double SecondsLeft => search.Budget.SecondsLeft;

    /// <summary>Counts work, and returns whether to go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(long work) => (Work += work) < nextVisit || Exchange();

    /// <summary>
    /// Passes a moment while another thread is busy with something that this one needs, and returns whether to go on.
    /// </summary>
    public bool Wait()
    {
        Thread.Yield();
        if (IsRepeatable)
            return Spend(WorkPerVisit / 50);
        Thread.SpinWait(100);
        return Exchange();
    }

    /// <summary>Credits work and findings to a search until the result is disposed.</summary>
    public Scope Running(SearchKind kind) => new(this, Switch(kind.Name()));

    /// <summary>A slice of this much work, or of the rest of the budget if that is less.</summary>
    public BudgetSlice For(long work) => new(this, work, 1);

    /// <summary>A slice up to this share of the budget.</summary>
    public BudgetSlice Until(double fraction) => new(this, long.MaxValue, fraction);

    /// <summary>
    /// Before code that cannot call <see cref="Spend"/>: counts its work, so that the other threads need not wait for
    /// it.
    /// </summary>
    public void Prepay(long work)
    {
        Work += work;
        search.DeterministicGate?.Show(index, Work);
    }

    /// <summary>
    /// From code that cannot call <see cref="Spend"/>: lets the others and the progress report see the findings, unless
    /// that would spoil a repeatable run.
    /// </summary>
    public void Publish()
    {
        if (search.DeterministicGate is null)
            Share();
    }

    /// <summary>Hands in a valid schedule. Returns whether it is the best that this thread knows.</summary>
    public bool Offer(Solution solution)
    {
        Debug.Assert(
            solution.Cost == Shop.Price(solution.Ends, solution.Modes)
                && Shop.Overrun(solution.Ends, solution.Modes) == 0
        );
        bool better = solution.Cost < BestCost;
        Learn(SearchState.Nothing with { Best = solution });
        offered?.Invoke(solution);
        return better;
    }

    /// <summary>Hands in times that keep every rule, except perhaps deadlines.</summary>
    public void Offer(long[] ends) => Offer(new Draft(ends, Shop.FirstModes));

    /// <inheritdoc cref="Offer(long[])"/>
    public void Offer(Draft times)
    {
        if (times.Overrun(Shop) is var overrun and > 0)
            Learn(SearchState.Nothing with { Attempt = new(overrun, times) });
        else
            Offer(times.Priced(Shop));
    }

    /// <summary>
    /// States that no schedule costs less than <paramref name="bound"/>; with <see cref="SearchState.NoSchedule"/>,
    /// that there is none.
    /// </summary>
    public void Prove(long bound) => Learn(SearchState.Nothing with { Bound = bound });

    /// <summary>
    /// Searches another shop on this thread, from what is known of it, for at most this much of the budget.
    /// </summary>
    public SearchState Solve(Shop other, in SearchState known, long work, Action<Worker> body)
    {
        using var inner = new Search(other, search.Budget.Part(Math.Min(work, WorkLeft)), threads: 1, Halted);
        inner.Share(known, []);
        var worker = new Worker(inner, 0, random) { outer = this };
        body(worker);
        Spend(worker.Work - worker.passedOn);
        return worker.state;
    }

    public void Warn(string warning) => (outer is null ? search.Warn : (Action<string>)outer.Warn)(warning);

    /// <summary>
    /// Waits for this thread's turn at the state that a method's threads share. Dispose the result to end the turn.
    /// </summary>
    public Lock.Scope Turn()
    {
        if (host is not null)
            return Host().Turn();
        search.DeterministicGate?.Enter(index, Work);
        return search.Lock.EnterScope();
    }

    /// <summary>Hands in the last findings, and stops holding up the others.</summary>
    public void Leave()
    {
        search.DeterministicGate?.Enter(index, Work);
        Switch(running);
        Share();
        search.DeterministicGate?.Show(index, long.MaxValue);
    }

    private string Switch(string next)
    {
        string last = running;
        if (Work > runningSince && stage is null)
            search.AddWork(last, Work - runningSince);
        running = next;
        runningSince = Work;
        return last;
    }

    private void Share()
    {
        if (stage is not null)
        {
            ShareInStage();
            return;
        }

        state = search.Share(state, CollectionsMarshal.AsSpan(improvements));
        improvements.Clear();
    }

    private void Learn(in SearchState news)
    {
        SearchState before = state;
        state = state.Merge(news);
        if (state.Cost < before.Cost || state.Bound > before.Bound)
            improvements.Add(new(running, state.Cost, state.Bound));
        if (before is { Best: not null, IsClosed: false })
            Gained += 1 - (((double)state.Cost - state.Bound) / ((double)before.Cost - before.Bound));
        if (state.IsClosed)
            nextVisit = long.MinValue;
    }

    private bool Exchange(Worker? guest = null)
    {
        if (IsStopped)
            return false;
        if (stage is not null)
            return ExchangeInStage();

        search.DeterministicGate?.Enter(index, Work);
        Share();
        guest?.Share();
        Fraction = search.Budget.Fraction(Work);
        bool isOuterStopped = outer?.Spend(Work - passedOn) == false;
        passedOn = Work;
        IsStopped =
            isOuterStopped || state.IsClosed || Fraction >= 1 || Halted.IsCancellationRequested || SecondsLeft <= 0;
        nextVisit = IsStopped ? long.MinValue : Math.Min(Work + WorkPerVisit, search.Budget.WorkPerThread);
        search.DeterministicGate?.Show(index, nextVisit);
        return !IsStopped;
    }

    public readonly struct Scope(Worker worker, string outer) : IDisposable
    {
        public void Dispose() => worker.Switch(outer);
    }
}
