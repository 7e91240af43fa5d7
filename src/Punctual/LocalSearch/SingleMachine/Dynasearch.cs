using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// The best sequence that any set of independent SWAP, EBSR and EFSR operators makes of a given one (Sourd, section 3).
/// For each k and each last family, a function gives the least cost of the first k jobs in any such order. The way back
/// needs no marks on the segments: it looks for an operator that, before the jobs already fixed, gives the optimum.
/// </summary>
internal sealed class Dynasearch(SingleMachine machine, Functions functions, Worker worker)
{
    private readonly Profile row = new();
    private readonly Profile trial = new();

    // By k: one profile for each last family.
    private readonly List<Profile>[] states =
    [
        .. Enumerable.Range(0, machine.Count + 1).Select(_ => new List<Profile>()),
    ];
    private readonly Stack<Profile> spare = [];

    /// <summary>
    /// The best neighbour, which may be the sequence itself. Null if none has a timing, or the budget ends.
    /// </summary>
    public int[]? Step(int[] jobs)
    {
        foreach (List<Profile> state in states.Skip(1))
        {
            state.ForEach(spare.Push);
            state.Clear();
        }

        states[0] = [functions.Start];
        for (int i = 0; i < jobs.Length; i++)
        {
            if (!Expand(jobs, i))
                return null;
        }

        long optimum = states[jobs.Length]
            .Select(profile => functions.Join(profile, functions.Finish))
            .DefaultIfEmpty(Piecewise.Infinite)
            .Min();
        return optimum < Piecewise.Infinite ? Trace([.. jobs], optimum) : null;
    }

    // Every operator that starts at place i.
    private bool Expand(int[] jobs, int i)
    {
        Keep(i + 1, Enter(i, jobs[i], row));
        for (int j = i + 1; j < jobs.Length; j++)
        {
            Keep(
                j + 1,
                functions.Append(
                    j == i + 1 ? Enter(i, jobs[j], row) : functions.Append(row, jobs[j], row),
                    jobs[i],
                    trial
                )
            );
        }

        for (int j = i + 2; j < jobs.Length; j++)
        {
            Enter(i, jobs[j], row);
            functions.Append(row, jobs[i], trial);
            for (int k = i + 1; k < j; k++)
            {
                functions.Append(row, jobs[k], row);
                functions.Append(trial, jobs[k], trial);
            }

            Keep(j + 1, trial);
            Keep(j + 1, functions.Append(row, jobs[i], row));
            if (!worker.Spend(functions.TakeWork()))
                return false;
        }

        return true;
    }

    // The first i jobs in their best order, and then this one.
    private Profile Enter(int i, int job, Profile into)
    {
        into.Cost.Clear();
        into.Family = machine.Family[job];
        foreach (Profile profile in states[i])
            functions.Lower(into, functions.Append(profile, job, trial));
        return into;
    }

    private void Keep(int k, Profile profile)
    {
        foreach (Profile known in states[k])
        {
            if (known.Family != profile.Family)
                continue;
            functions.Lower(known, profile);
            return;
        }

        Profile copy = spare.TryPop(out Profile? used) ? used : new();
        copy.Family = profile.Family;
        copy.Cost.SetShift(profile.Cost, 0, 0);
        states[k].Add(copy);
    }

    private int[]? Trace(int[] jobs, long optimum)
    {
        Profile fixedJobs = functions.Finish;
        Profile tail = new();
        for (int stop = jobs.Length, from = stop - 1; stop > 0; from--)
        {
            foreach (
                Operator move in from == stop - 1
                    ? (Operator[])[Operator.None]
                    : [Operator.Swap, Operator.Ebsr, Operator.Efsr]
            )
            {
                int[] part = jobs[from..stop];
                move.Apply(part);
                Profile suffix = Enumerable
                    .Reverse(part)
                    .Aggregate(fixedJobs, (after, job) => functions.Prepend(job, after, trial));
                if (!states[from].Exists(profile => functions.Join(profile, suffix) == optimum))
                    continue;
                part.CopyTo(jobs, from);
                tail.Cost.SetShift(suffix.Cost, 0, 0);
                tail.Family = suffix.Family;
                fixedJobs = tail;
                stop = from;
                break;
            }

            if (!worker.Spend(functions.TakeWork()))
                return null;
        }

        return jobs;
    }
}
