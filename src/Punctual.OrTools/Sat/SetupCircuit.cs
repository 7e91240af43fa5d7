using Google.OrTools.Sat;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>An operation in one of its modes. Without a literal, it always runs so.</summary>
internal sealed record Candidate(int Operation, Mode Mode, BoolVar? Runs);

/// <summary>
/// A machine's order as a circuit through its initial state, so that setups apply between direct neighbours only.
/// </summary>
internal static class SetupCircuit
{
    /// <summary>The number of arcs in all of a shop's circuits.</summary>
    public static long Size(Shop shop) =>
        !shop.Has(ShopRules.Setups)
            ? 0
            : shop
                .Modes.SelectMany(modes => modes)
                .Where(mode => mode.Machine != Shop.None && !shop.Setups[mode.Machine].IsFree)
                .CountBy(mode => mode.Machine)
                .Sum(machineOrder => (long)machineOrder.Value * machineOrder.Value);

    /// <param name="model">The model.</param>
    /// <param name="table">The machine's setups.</param>
    /// <param name="candidates">What may run on it.</param>
    /// <param name="ends">By operation.</param>
    /// <param name="known">
    /// The candidates that run in the known schedule, by their places in the list, in order.
    /// </param>
    public static void Add(Hinted model, SetupTable table, Candidate[] candidates, IntVar[] ends, int[] known)
    {
        // Node 0 is the initial state, and node i + 1 the candidate i.
        CircuitConstraint circuit = model.Model.AddCircuit();
        int[] tour = [0, .. known.Select(i => i + 1), 0];
        HashSet<(int, int)> arcs = [.. tour.Zip(tour.Skip(1))];
        BoolVar Arc(int from, int to, long cost)
        {
            BoolVar arc = model.Choice(_ => arcs.Contains((from, to)), cost);
            circuit.AddArc(from, to, arc);
            return arc;
        }

        BoolVar? unused = Array.TrueForAll(candidates, candidate => candidate.Runs is not null) ? Arc(0, 0, 0) : null;
        foreach ((int i, (int v, Mode mode, BoolVar? runs)) in candidates.Index())
        {
            Arc(i + 1, 0, 0);
            Changeover initial = table[table.Initial, mode.Family];
            model.Add(ends[v] >= initial.Time + mode.Duration, Arc(0, i + 1, initial.Cost));
            if (runs is not null)
                circuit.AddArc(i + 1, i + 1, runs.Not());
            if (unused is not null)
                model.Model.AddImplication(unused, runs!.Not());
            foreach ((int k, Candidate before) in candidates.Index().Where(other => other.Item.Operation != v))
            {
                Changeover setup = table[before.Mode.Family, mode.Family];
                model.Add(
                    ends[v] >= ends[before.Operation] + setup.Time + mode.Duration,
                    Arc(k + 1, i + 1, setup.Cost)
                );
            }
        }
    }
}
