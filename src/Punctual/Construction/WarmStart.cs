using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>
/// Makes a first schedule of an earlier one, which may be of a problem that has since changed. Operations keep their
/// machines, and their times as far as they can. New ones go where their due dates want them, and push the others on.
/// Where a <see cref="Refit"/> or a new timing is cheaper, that is taken instead.
/// </summary>
internal static class WarmStart
{
    public static SearchState From(Problem problem, ShopCompiler compiler, Schedule earlier)
    {
        Shop shop = compiler.Shop;

        bool isValid =
            earlier.Operations.All(row => row.End >= 0 && row.End <= shop.Horizon)
            && Checker.Check(problem, new(earlier.Operations)).IsValid;
        (long End, int Mode)?[] planned = isValid ? [] : compiler.Match(earlier);
        Draft? times =
            isValid ? compiler.AsPlanned(earlier)
            : shop.Has(ShopRules.Floor) ? ListLoader.Repair(shop, planned)
            : Repair(shop, planned);
        SearchState state = StateOf(shop, times);
        if (shop.Count > Tuning.Planning.MostToRefit || !SearchKind.GraphAnnealing.Supports(shop))
            return state;

        ScheduleGraph graph = shop.NewGraph();
        IEnumerable<Draft> others = isValid ? [] : new Refit(shop, planned).Drafts();
        foreach (Draft draft in others.Prepend(times).OfType<Draft>())
        {
            if (draft.Overrun(shop) == 0 && graph.Load(draft) && graph.Cost < state.Cost)
                state = SearchState.Nothing with { Best = graph.ToSolution() };
        }

        return state;
    }

    private static SearchState StateOf(Shop shop, Draft? times)
    {
        if (times is null)
            return SearchState.Nothing;
        if (shop.Overrun(times.Ends, times.Modes) is var overrun and > 0)
            return SearchState.Nothing with { Attempt = new(overrun, times) };
        return SearchState.Nothing with { Best = times.Priced(shop) };
    }

    private static Draft Repair(Shop shop, (long End, int Mode)?[] planned)
    {
        MachineStates machineStates = new(shop);
        Urgency urgency = new(shop);
        long[] ends = new long[shop.Count];
        var ready = new PriorityQueue<int, (long, bool)>();
        int[] missing = [.. shop.Operations.Select(v => shop.Precedences.Before[v].Count)];
        void Arrive(int v)
        {
            double wanted =
                shop.IsPinned(v) ? 0
                : planned[v] is var (end, mode)
                    ? shop.Modes[v][Math.Max(0, mode)].StartOf(Math.Clamp(end, 0, shop.Horizon))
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

        machineStates.Reset();
        bool IsWanted(int v) => planned[v]?.Mode != Shop.Rejected;
        foreach (int v in shop.Operations.Where(v => missing[v] == 0 && IsWanted(v)))
            Arrive(v);
        Array.Fill(machineStates.Modes, Shop.Rejected);
        while (ready.TryDequeue(out int v, out (long Time, bool) key))
        {
            machineStates.Join(v, key.Time, urgency.Weight[v], () => 0, planned[v]?.Mode);
            ends[v] = machineStates.Run(v, key.Time);
            foreach (int after in shop.Precedences.After[v])
            {
                if (--missing[after] == 0 && IsWanted(after))
                    Arrive(after);
            }
        }

        // Pins may clash with each other, and one that its route has pushed on with any work.
        var times = new Draft(ends, machineStates.Modes);
        Draft earliest = times.Realise(shop);
        bool holds =
            times.Overrun(shop) + earliest.Overrun(shop) == 0 && earliest.Modes.SequenceEqual(machineStates.Modes);
        return holds && ends.Max() <= shop.Horizon ? times : earliest;
    }
}
