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
internal sealed class Worker(Search search, int index, Rng random)
{
    private const long TicksPerVisit = 100_000;

    private Findings findings = search.Findings;
    private long nextVisit;

    // The search that is running, the work when it took over, and what has been found since the last exchange.
    private string running = search.Name;
    private long runningSince;
    private readonly List<Improvement> improvements = [];

    // In a search within another: that one's worker, and the work that it has been told of.
    private Worker? outer;
    private long passedOn;

    public Shop Shop => search.Shop;

    public int Index => index;

    public int Threads => search.Threads;

    public Rng Random => random;

    public long Ticks { get; private set; }

    /// <summary>The share of the budget that was used at the last exchange.</summary>
    public double Fraction { get; private set; }

    public bool IsStopped { get; private set; }

    public bool IsRepeatable => search.Budget.IsRepeatable;

    /// <summary>While this is set, a halted search does not wait long for the thread.</summary>
    public bool IsInNativeCode { get; set; }

    public Findings Known => findings;

    public Solution? Best => findings.Best;

    /// <summary>The best cost, or <see cref="Findings.NoSchedule"/>.</summary>
    public long BestCost => findings.Cost;

    public Attempt? Attempt => findings.Attempt;

    public long Bound => findings.Bound;

    /// <summary>The sum, over this thread's own findings, of the share of the gap between cost and bound that each one closed.</summary>
    public double Gained { get; private set; }

    /// <inheritdoc cref="Search.Halted"/>
    public CancellationToken Halted => search.Halted;

    /// <summary>About how much more work this thread will get to do.</summary>
    public long TicksLeft =>
        Math.Max(
            0,
            IsRepeatable
                ? search.Budget.TicksPerThread - Ticks
                : (long)Math.Min(1e18, SecondsLeft * Budget.TicksPerSecond)
        );

    /// <summary>For a hard stop in code that cannot call <see cref="Spend"/>. Nothing else may depend on it.</summary>
    public double SecondsLeft => search.Budget.SecondsLeft;

    /// <summary>Counts work, and returns whether to go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(long ticks) => (Ticks += ticks) < nextVisit || Exchange();

    /// <summary>Passes a moment while another thread is busy with something that this one needs, and returns whether to go on.</summary>
    public bool Wait()
    {
        Thread.Yield();
        if (IsRepeatable)
            return Spend(TicksPerVisit / 50);
        Thread.SpinWait(100);
        return Exchange();
    }

    /// <summary>Credits work and findings to a search until the result is disposed.</summary>
    public Scope Running(SearchKind kind) => new(this, Switch(kind.Name()));

    /// <summary>A stint of this much work, or of the rest of the budget if that is less.</summary>
    public Stint For(long ticks) => new(this, ticks, 1);

    /// <summary>A stint up to this share of the budget.</summary>
    public Stint Until(double fraction) => new(this, long.MaxValue, fraction);

    /// <summary>Before code that cannot call <see cref="Spend"/>: counts its work, so that the other threads need not wait for it.</summary>
    public void Prepay(long ticks)
    {
        Ticks += ticks;
        search.Turnstile?.Show(index, Ticks);
    }

    /// <summary>From code that cannot call <see cref="Spend"/>: lets the others and the progress report see the findings, unless that would spoil a repeatable run.</summary>
    public void Publish()
    {
        if (search.Turnstile is null)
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
        Learn(Findings.Nothing with { Best = solution });
        return better;
    }

    /// <summary>Hands in times that keep every rule, except perhaps deadlines.</summary>
    public void Offer(long[] ends) => Offer(new Draft(ends, Shop.FirstModes));

    /// <inheritdoc cref="Offer(long[])"/>
    public void Offer(Draft times)
    {
        if (times.Overrun(Shop) is var overrun and > 0)
            Learn(Findings.Nothing with { Attempt = new(overrun, times) });
        else
            Offer(times.Priced(Shop));
    }

    /// <summary>States that no schedule costs less than <paramref name="bound"/>; with <see cref="Findings.NoSchedule"/>, that there is none.</summary>
    public void Prove(long bound) => Learn(Findings.Nothing with { Bound = bound });

    /// <summary>Searches another shop on this thread, from what is known of it, for at most this much of the budget.</summary>
    public Findings Solve(Shop other, in Findings known, long ticks, Action<Worker> body)
    {
        using var inner = new Search(other, search.Budget.Part(Math.Min(ticks, TicksLeft)), threads: 1, Halted);
        inner.Share(known, []);
        var worker = new Worker(inner, 0, random) { outer = this };
        body(worker);
        Spend(worker.Ticks - worker.passedOn);
        return worker.findings;
    }

    public void Warn(string warning) => (outer is null ? search.Warn : (Action<string>)outer.Warn)(warning);

    /// <summary>Waits for this thread's turn at the state that a method's threads share. Dispose the result to end the turn.</summary>
    public Lock.Scope Turn()
    {
        search.Turnstile?.Enter(index, Ticks);
        return search.Lock.EnterScope();
    }

    /// <summary>Hands in the last findings, and stops holding up the others.</summary>
    public void Leave()
    {
        search.Turnstile?.Enter(index, Ticks);
        Switch(running);
        Share();
        search.Turnstile?.Show(index, long.MaxValue);
    }

    private string Switch(string next)
    {
        string last = running;
        if (Ticks > runningSince)
            search.AddWork(last, Ticks - runningSince);
        (running, runningSince) = (next, Ticks);
        return last;
    }

    private void Share()
    {
        findings = search.Share(findings, CollectionsMarshal.AsSpan(improvements));
        improvements.Clear();
    }

    private void Learn(in Findings news)
    {
        Findings before = findings;
        findings = findings.Merge(news);
        if (findings.Cost < before.Cost || findings.Bound > before.Bound)
            improvements.Add(new(running, findings.Cost, findings.Bound));
        if (before is { Best: not null, IsClosed: false })
            Gained += 1 - (((double)findings.Cost - findings.Bound) / ((double)before.Cost - before.Bound));
        if (findings.IsClosed)
            nextVisit = long.MinValue;
    }

    private bool Exchange()
    {
        if (IsStopped)
            return false;

        search.Turnstile?.Enter(index, Ticks);
        Share();
        Fraction = search.Budget.Fraction(Ticks);
        bool isOuterStopped = outer?.Spend(Ticks - passedOn) == false;
        passedOn = Ticks;
        IsStopped =
            isOuterStopped || findings.IsClosed || Fraction >= 1 || Halted.IsCancellationRequested || SecondsLeft <= 0;
        nextVisit = IsStopped ? long.MinValue : Math.Min(Ticks + TicksPerVisit, search.Budget.TicksPerThread);
        search.Turnstile?.Show(index, nextVisit);
        return !IsStopped;
    }

    public readonly struct Scope(Worker worker, string outer) : IDisposable
    {
        public void Dispose() => worker.Switch(outer);
    }
}
