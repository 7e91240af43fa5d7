using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Exact;

/// <summary>
/// An exact dynamic programme for one machine with few jobs, or few kinds of job. A state says how many of each kind
/// have run. For each last family, it holds the least cost of that as a function of time, where that can still beat the
/// best schedule.
/// </summary>
internal sealed class KindCounts(SingleMachine machine, Worker worker)
{
    private readonly Functions functions = new(machine);
    private readonly Profile trial = new();
    private readonly int[] strides = new int[machine.Kinds.Length + 1];
    private readonly int[] counts = new int[machine.Kinds.Length];

    // By kind: the least that a job costs if it ends at −t or later.
    private readonly Piecewise[] floors = [.. machine.Kinds.Select(kind => Floor(machine.Costs[kind[0]]))];

    /// <summary>Offers the best schedule and proves it, unless the slice or the memory runs out.</summary>
    public void Run(BudgetSlice slice)
    {
        strides[0] = 1;
        for (int kind = 0; kind < counts.Length; kind++)
            strides[kind + 1] = strides[kind] * (machine.Kinds[kind].Length + 1);
        var states = new List<Profile>?[strides[^1]];
        states[0] = [functions.Start];
        long limit = worker.BestCost;
        int best = -1;
        long optimum = 0;
        long segments = 0;
        for (int state = 0; state < states.Length; state++)
        {
            if (states[state] is not { } profiles)
                continue;
            for (int kind = 0; kind < counts.Length; kind++)
                counts[kind] = state % strides[kind + 1] / strides[kind];
            foreach (Profile profile in profiles)
            {
                if (
                    Rest(Stretch.Never) is var rest and < Piecewise.Infinite
                    && functions.Join(profile, functions.Finish) is var cost
                    && cost + rest < limit
                )
                {
                    limit = cost + rest;
                    best = state;
                    optimum = cost;
                }
                segments += Expand(states, state, profile, limit);
            }

            worker.Spend(functions.TakeWork());
            if (slice.IsOver || segments > Tuning.SingleMachine.MostSegments)
                return;
        }

        if (best >= 0)
            worker.Offer(functions.Solve(Trace(states, best, optimum))!);
        worker.Prove(limit);
    }

    private static Piecewise Floor(Piecewise cost)
    {
        var floor = new Piecewise();
        floor.SetRunningMinimum(cost.Mirrored(0));
        return floor;
    }

    // The least that the jobs which have not run can cost from this time on, rejected or not.
    private long Rest(long time)
    {
        long rest = 0;
        for (int kind = 0; kind < counts.Length; kind++)
        {
            int job = machine.Kinds[kind][0];
            int left = machine.Kinds[kind].Length - counts[kind];
            long each =
                left == 0 ? 0 : Math.Min(machine.Rejection[job], floors[kind].At(-time - machine.Shop.Duration[job]));
            if (each >= Piecewise.Infinite)
                return Piecewise.Infinite;
            rest += left * each;
        }

        worker.Spend(counts.Length);
        return rest;
    }

    // Returns about how many segments of memory that took.
    private long Expand(List<Profile>?[] states, int state, Profile profile, long limit)
    {
        long segments = 0;
        if (profile.Cost.Segments[^1].Value + Rest(profile.Cost.Segments[0].From) >= limit)
            return segments;
        for (int kind = 0; kind < counts.Length; kind++)
        {
            if (
                counts[kind] == machine.Kinds[kind].Length
                || functions.Append(profile, machine.Kinds[kind][0], trial).Cost.Count == 0
            )
            {
                continue;
            }

            List<Profile> next = states[state + strides[kind]] ??= [];
            if (next.Find(known => known.Family == trial.Family) is not { } same)
            {
                next.Add(same = new() { Family = trial.Family });
                segments += 8;
            }

            segments -= same.Cost.Count;
            functions.Lower(same, trial);
            segments += same.Cost.Count;
            worker.Spend(10);
        }

        return segments;
    }

    private int[] Trace(List<Profile>?[] states, int state, long optimum)
    {
        var jobs = new List<int>();
        Profile suffix = functions.Finish;
        while (state > 0)
        {
            int Taken(int kind) => state % strides[kind + 1] / strides[kind];
            int last = Enumerable
                .Range(0, counts.Length)
                .First(kind =>
                    Taken(kind) > 0
                    && states[state - strides[kind]]
                        ?.Exists(profile =>
                            functions.Join(profile, functions.Prepend(machine.Kinds[kind][0], suffix, trial)) == optimum
                        ) == true
                );
            jobs.Add(machine.Kinds[last][Taken(last) - 1]);
            suffix = functions.Prepend(jobs[^1], suffix, new());
            state -= strides[last];
        }

        return [.. Enumerable.Reverse(jobs)];
    }
}
