using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// Makes a first schedule of an earlier one, which may be of a problem that has since changed. Operations keep their
/// machines, and their times as far as they can. New ones go where their due dates want them, and push the others on.
/// </summary>
internal static class WarmStart
{
    public static Findings From(Problem problem, ShopCompiler compiler, Schedule earlier)
    {
        Shop shop = compiler.Shop;
        (long End, int Mode)?[] planned = compiler.Match(earlier);
        bool isValid =
            earlier.Operations.All(row => row.End >= 0 && row.End <= shop.Horizon)
            && Checker.Check(problem, new(earlier.Operations)).IsValid;
        Draft times = isValid ? AsPlanned(shop, planned) : Repair(shop, planned);
        return shop.Overrun(times.Ends, times.Modes) is var overrun and > 0
            ? Findings.Nothing with
            {
                Attempt = new(overrun, times),
            }
            : Findings.Nothing with
            {
                Best = new(shop.Price(times.Ends, times.Modes), times.Ends, times.Modes),
            };
    }

    /// <summary>A valid schedule as it stands.</summary>
    public static Draft AsPlanned(Shop shop, (long End, int Mode)?[] planned)
    {
        (long[] ends, int[] modes) = (new long[shop.Count], new int[shop.Count]);
        for (int v = 0; v < shop.Count; v++)
            (ends[v], modes[v]) = planned[v]
                ?? (Sequence.Latest(shop, ends, v, Math.Max(0, shop.Steps[v].Release)) + shop.Duration[v], 0);
        return new(ends, shop.Extras is null ? null : modes);
    }

    private static Draft Repair(Shop shop, (long End, int Mode)?[] planned)
    {
        (Floor floor, Urgency urgency, Extras extras, long[] ends) = (
            new(shop),
            new(shop),
            Extras.Of(shop),
            new long[shop.Count]
        );
        (PriorityQueue<int, (long, bool)> ready, int[] missing) = (
            new(),
            Array.ConvertAll(extras.Before, before => before.Length)
        );
        void Arrive(int v)
        {
            double wanted =
                shop.IsPinned(v) ? 0
                : planned[v] is var (end, mode) ? end - extras.Modes[v][Math.Max(0, mode)].Duration
                : urgency.Waits[v] ? urgency.LatestStart(v) - urgency.Ahead[v]
                : 0;
            ready.Enqueue(
                v,
                (
                    Sequence.Latest(
                        shop,
                        ends,
                        v,
                        Math.Max(
                            shop.Steps[v].Release,
                            (long)Math.Max(0, Math.Min(wanted, shop.LatestEnd[v] - shop.Duration[v]))
                        )
                    ),
                    planned[v] is not null
                )
            );
        }

        floor.Reset();
        bool[] isRejected =
        [
            .. Enumerable.Range(0, shop.JobCount).Select(job => planned[shop.JobStart[job]]?.Mode == Extras.Rejected),
        ];
        foreach (int job in Enumerable.Range(0, shop.JobCount).Where(job => missing[job] == 0 && !isRejected[job]))
            Arrive(shop.JobStart[job]);
        Array.Fill(floor.Modes, Extras.Rejected);
        while (ready.TryDequeue(out int v, out (long Time, bool) key))
        {
            floor.Join(v, key.Time, urgency.Weight[v], () => 0, planned[v]?.Mode);
            ends[v] = floor.Run(v, key.Time);
            if (shop.JobNext[v] != Shop.None)
                Arrive(v + 1);
            foreach (int job in shop.JobNext[v] == Shop.None ? extras.After[shop.Job[v]] : [])
            {
                if (--missing[job] == 0 && !isRejected[job])
                    Arrive(shop.JobStart[job]);
            }
        }

        // Pins may clash with each other, and one that its route has pushed on with any work.
        var times = new Draft(ends, shop.Extras is null ? null : floor.Modes);
        Draft earliest = times.Realise(shop);
        return
            shop.Overrun(ends, times.Modes) > 0
            || shop.Overrun(earliest.Ends, earliest.Modes) > 0
            || earliest.Modes?.SequenceEqual(floor.Modes) == false
            || ends.Max() > shop.Horizon
            ? earliest
            : times;
    }
}
