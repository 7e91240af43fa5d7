using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// Simulates the shop: whenever a machine is free, it takes the waiting operation that a rule likes best. O(n log n).
/// </summary>
/// <param name="shop">The shop.</param>
/// <param name="aims">If given, these ends stand in for the due dates, and the jobs that they reject stay out.</param>
internal sealed class Dispatcher(Shop shop, Draft? aims = null)
{
    public const long WorkPerOperation = 30;

    private readonly Urgency urgency = new(shop, aims?.Ends);
    private readonly MachineStates machineStates = shop.Has(ShopRules.Floor)
        ? new BookedMachines(shop, new(0))
        : new MachineStates(shop);
    private readonly FadingQueue[][] queues =
    [
        .. Enumerable
            .Range(0, shop.MachineCount)
            .Select(m =>
                Enumerable
                    .Range(0, Math.Min(Tuning.Dispatch.MostQueues, shop.Setups[m].Families))
                    .Select(_ => new FadingQueue())
                    .ToArray()
            ),
    ];

    private readonly int[] lengths = new int[shop.MachineCount];

    // An arrival of operation v, or ~machine for a machine's choice. At the same time, arrivals come first.
    private readonly PriorityQueue<int, long> events = new();
    private readonly double[] shift = new double[shop.JobCount];

    // By operation: how many of those that it waits for have not started, and when the others end.
    private readonly (int Missing, long Ready)[] parts = new (int, long)[shop.Count];
    private readonly int[] deferrals = new int[shop.Count];
    private double haste;
    private long waiting;

    /// <summary>How many operations a machine had to choose from in the last run, on average.</summary>
    public double MeanQueue => (double)waiting / Math.Max(1, shop.Count);

    /// <summary>The simulated schedule.</summary>
    public Draft Draft(DispatchSettings settings, Rng random) => new(Run(settings, random), machineStates.Modes);

    /// <summary>
    /// The simulated schedule, made to keep every rule but deadlines. It is null if some work finds no place.
    /// </summary>
    public Draft? Schedule(DispatchSettings settings, Rng random, Worker worker)
    {
        Draft times = Draft(settings, random);
        worker.Spend(shop.Count * WorkPerOperation);
        if (machineStates is not BookedMachines booked)
            return shop.HasDeadlines || !shop.IsPlain ? times.Realise(shop) : times;
        Draft? schedule = booked.Finish(times.Ends);
        worker.Spend(booked.Table.TakeWork());
        return schedule;
    }

    /// <summary>The ends of the simulated schedule. It may miss deadlines.</summary>
    public long[] Run(DispatchSettings settings, Rng random)
    {
        var ends = new long[shop.Count];
        var choosing = new bool[shop.MachineCount];
        Func<double> noise = () => Tuning.Dispatch.ModeNoise * settings.Noise * urgency.MeanDuration * random.Signed();
        machineStates.Reset();
        Array.Clear(deferrals);
        for (int v = 0; v < shop.Count; v++)
            parts[v] = (shop.Precedences.Before[v].Count, 0);
        haste = settings.Haste * urgency.MeanDuration;
        waiting = 0;
        for (int j = 0; j < shop.JobCount; j++)
        {
            shift[j] = settings.Noise * urgency.MeanDuration * random.Signed();
            int first = shop.JobStart[j];
            parts[first].Ready = HeldUntil(first, settings);
            if (aims?.Modes[first] == Shop.Rejected)
                machineStates.Modes.AsSpan(first..shop.JobStart[j + 1]).Fill(Shop.Rejected);
            else if (parts[first].Missing == 0)
                Arrive(first, parts[first].Ready);
        }

        while (events.TryDequeue(out int subject, out long stamp))
        {
            long now = stamp >> 1;
            if (subject < 0)
            {
                // A closed machine chooses when it opens, among all that has come by then.
                choosing[~subject] = lengths[~subject] > 0;
                long opens = Math.Min(shop.Machines[~subject].Hours.Earliest(now, 1).Start, shop.Horizon);
                if (choosing[~subject])
                {
                    events.Enqueue(
                        subject,
                        (2 * (opens > now ? opens : StartOrDefer(Choose(~subject, settings, now), now, ends))) + 1
                    );
                }
            }
            else if (
                machineStates.Join(
                    subject,
                    now,
                    urgency.Weight[subject],
                    noise,
                    settings.KeepsModes ? aims?.Modes[subject] : null
                )
                is var machine
                    and not Shop.None
            )
            {
                int family =
                    settings.PriorityRule == PriorityRule.Atc ? shop.ModeOf(subject, machineStates.Modes).Family : 0;
                queues[machine]
                    [family % Tuning.Dispatch.MostQueues]
                    .Enqueue(Rank(subject, settings, now, random), Clock(settings, now));
                lengths[machine]++;
                if (!choosing[machine])
                    events.Enqueue(~machine, stamp + 1);
                choosing[machine] = true;
            }
            else
            {
                Start(subject, now, ends);
            }
        }

        return ends;
    }

    // ATC's priorities fade by e in each of its units.
    private double Clock(in DispatchSettings settings, double time) =>
        time / (settings.Lookahead * urgency.MeanDuration);

    private FadingQueue.Entry Rank(int v, in DispatchSettings settings, long now, Rng random) =>
        settings.PriorityRule switch
        {
            PriorityRule.Random => new(v, random.Unit()),
            PriorityRule.Edd => new(v, urgency.Due[v] + shift[shop.Job[v]]),
            PriorityRule.Slack => new(v, LatestStart(v)),
            PriorityRule.Atc => new(
                v,
                urgency.Rank(settings, v, now, double.PositiveInfinity),
                Clock(settings, LatestStart(v) - (settings.Queueing * urgency.Ahead[v]))
            ),
            _ => new(v, urgency.Rank(settings, v, now, now)),
        };

    private double LatestStart(int v) => urgency.LatestStart(v) + shift[shop.Job[v]];

    private long HeldUntil(int v, DispatchSettings settings) =>
        urgency.Waits[v] && double.IsFinite(settings.Lead) && aims is null
            ? (long)Math.Clamp(LatestStart(v) - (settings.Lead * (urgency.Ahead[v] + urgency.Span[v])), 0, shop.Horizon)
            : 0;

    private void Arrive(int v, long time)
    {
        if (aims is not null)
        {
            time = Math.Max(
                time,
                (long)Math.Max(0, Math.Min(aims.Ends[v], shop.LatestEnd[v]) - shop.Duration[v] - haste)
            );
        }
        else if (double.IsFinite(haste) && shop.Cost[v].HasEarliness && urgency.Ahead[v] == 0)
        {
            time = Math.Max(
                time,
                (long)Math.Max(0, shop.Cost[v].Cheapest(0, shop.LatestEnd[v]) - urgency.Span[v] - haste)
            );
        }
        events.Enqueue(v, 2 * Math.Max(Math.Max(time, machineStates.InStockFrom(v)), shop.Steps[v].Release));
    }

    // Returns when the machine chooses again. Work that lacks material, people or tools does not hold it up, unless it
    // has given way often.
    private long StartOrDefer(int v, long now, long[] ends)
    {
        long patience = 1 + (long)(Tuning.Staffed.Patience * urgency.MeanDuration);
        if (deferrals[v]++ < Tuning.Staffed.MostDeferrals && machineStates.Defer(v, now, patience) is var free and > 0)
        {
            events.Enqueue(v, 2 * free);
            return now;
        }

        bool waits = machineStates.InStockFrom(v) > now;
        long end = Start(v, now, ends);
        return waits ? now : Math.Max(now, end);
    }

    private long Start(int v, long now, long[] ends)
    {
        ends[v] = machineStates.Run(v, now);
        foreach (int after in shop.Precedences.After[v])
        {
            parts[after] = (parts[after].Missing - 1, Math.Max(parts[after].Ready, ends[v]));
            if (parts[after].Missing == 0 && machineStates.Modes[after] != Shop.Rejected)
                Arrive(after, parts[after].Ready);
        }

        return ends[v];
    }

    private int Choose(int machine, DispatchSettings settings, long now)
    {
        FadingQueue best = queues[machine][0];
        double lowest = double.PositiveInfinity;
        double clock = Clock(settings, now);
        waiting += lengths[machine]--;
        foreach (
            FadingQueue queue in settings.PriorityRule == PriorityRule.Atc && queues[machine].Length > 1
                ? queues[machine]
                : []
        )
        {
            if (queue.Count == 0)
                continue;
            FadingQueue.Entry first = queue.Peek(clock);
            Changeover setup = machineStates.Setup(first.Operation, now);
            if (
                first.RankAt(clock)
                    + (settings.Batching * (setup.Time + (setup.Cost / urgency.MeanWeight)) / urgency.MeanDuration)
                    is var rank
                && rank < lowest
            )
            {
                best = queue;
                lowest = rank;
            }
        }

        return best.Dequeue(clock).Operation;
    }
}
