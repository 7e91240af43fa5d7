using System.Runtime.InteropServices;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Sourd's descent. For each place in turn it takes the best SWAP, EBSR or EFSR that starts there, priced exactly from
/// the prefix before it and a suffix after it. It also rejects a job there, admits one, or does both.
/// </summary>
internal sealed class SingleMachineDescent(SingleMachine machine, Worker worker)
{
    private readonly Functions functions = new(machine);
    private readonly Profile[] prefixes = [.. Enumerable.Range(0, machine.Count + 1).Select(_ => new Profile())];
    private readonly Profile[] suffixes = [.. Enumerable.Range(0, machine.Count + 1).Select(_ => new Profile())];
    private readonly Profile row = new();
    private readonly Profile trial = new();
    private readonly List<int> jobs = [];
    private readonly List<int> rejected = [];

    // The cost without rejections; and of the best move so far, the same plus what it adds in rejections.
    private long cost;
    private (long Cost, Operator Operator, int From, int To) best;

    public Functions Functions => functions;

    /// <summary>Descends from a sequence to a local optimum, or until the budget ends.</summary>
    public int[] Run(int[] start)
    {
        jobs.Clear();
        jobs.AddRange(start);
        rejected.Clear();
        rejected.AddRange(Enumerable.Range(0, machine.Count).Except(start));
        Refresh();
        for (
            int place = 0, quiet = 0;
            quiet <= jobs.Count && worker.Spend(functions.TakeWork() + 1);
            place = (place + 1) % (jobs.Count + 1)
        )
        {
            best = (Math.Min(cost, Piecewise.Infinite / 2), Operator.None, 0, 0);
            Scan(place);
            quiet = best.Operator == Operator.None ? quiet + 1 : 0;
            if (quiet == 0)
                Make();
        }

        return [.. jobs];
    }

    private Profile Prefix(int place) => place == 0 ? functions.Start : prefixes[place];

    private Profile Suffix(int place) => place == jobs.Count ? functions.Finish : suffixes[place];

    private void Refresh()
    {
        for (int k = 0; k < jobs.Count; k++)
        {
            functions.Append(Prefix(k), jobs[k], prefixes[k + 1]);
            functions.Prepend(jobs[^(k + 1)], Suffix(jobs.Count - k), suffixes[jobs.Count - k - 1]);
        }

        cost = functions.Join(Prefix(jobs.Count), functions.Finish);
    }

    private void Scan(int i)
    {
        for (int r = 0; r < rejected.Count; r++)
        {
            Consider(
                functions.Append(Prefix(i), rejected[r], trial),
                Suffix(i),
                -machine.Rejection[rejected[r]],
                Operator.Admit,
                i,
                r
            );
        }

        if (i == jobs.Count)
            return;
        if (machine.Rejection[jobs[i]] is var price and not Shop.Required)
        {
            Consider(Prefix(i), Suffix(i + 1), price, Operator.Reject, i, 0);
            for (int r = 0; r < rejected.Count; r++)
            {
                Consider(
                    functions.Append(Prefix(i), rejected[r], trial),
                    Suffix(i + 1),
                    price - machine.Rejection[rejected[r]],
                    Operator.Replace,
                    i,
                    r
                );
            }
        }

        Profile passed = Prefix(i);
        for (int j = i + 1; j < jobs.Count; j++)
        {
            Consider(
                functions.Append(passed = functions.Append(passed, jobs[j], row), jobs[i], trial),
                Suffix(j + 1),
                0,
                Operator.Efsr,
                i,
                j
            );
        }

        passed = Suffix(i + 1);
        for (int h = i - 1; h >= 0; h--)
        {
            Consider(
                Prefix(h),
                functions.Prepend(jobs[i], passed = functions.Prepend(jobs[h], passed, row), trial),
                0,
                Operator.Ebsr,
                h,
                i
            );
        }

        for (int j = i + 2; j < jobs.Count && worker.Spend(functions.TakeWork()); j++)
        {
            if (machine.Kind[jobs[i]] == machine.Kind[jobs[j]])
                continue;
            functions.Append(Prefix(i), jobs[j], trial);
            for (int k = i + 1; k < j; k++)
                functions.Append(trial, jobs[k], trial);
            Consider(functions.Append(trial, jobs[i], trial), Suffix(j + 1), 0, Operator.Swap, i, j);
        }
    }

    private void Consider(Profile prefix, Profile suffix, long change, Operator move, int from, int to)
    {
        if (functions.Join(prefix, suffix) + change is var priced && priced < best.Cost)
            best = (priced, move, from, to);
    }

    private void Make()
    {
        (_, Operator move, int from, int to) = best;
        if (move is Operator.Reject or Operator.Replace)
        {
            rejected.Add(jobs[from]);
            jobs.RemoveAt(from);
        }

        if (move is Operator.Admit or Operator.Replace)
        {
            jobs.Insert(from, rejected[to]);
            rejected.RemoveAt(to);
        }

        if (move is Operator.Swap or Operator.Ebsr or Operator.Efsr)
            move.Apply(CollectionsMarshal.AsSpan(jobs)[from..(to + 1)]);
        Refresh();
    }
}
