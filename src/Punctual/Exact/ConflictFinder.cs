using Punctual.Bounds;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// The jobs, the operations with deadlines and the machines that are infeasible even with all else left out.
/// </summary>
internal sealed record InfeasibleCore(int[] Jobs, int[] Deadlines, int[] Machines);

/// <summary>
/// Shrinks an infeasible shop: leaves out jobs, then machines, then deadlines, in ever smaller groups, wherever the
/// rest is still proved infeasible. If every test is decided in time, nothing more can be left out.
/// </summary>
internal sealed class ConflictFinder(Shop shop, Worker worker)
{
    /// <summary>For a shop that is not known to be infeasible. Null unless that can be proved.</summary>
    public InfeasibleCore? FindIfAny() =>
        shop.EarliestEnd.Any(end => end > shop.Horizon) ? null
        : !shop.RoutesFit || IsInfeasible(Whole()) ? Find()
        : null;

    public InfeasibleCore Find()
    {
        InfeasibleCore core = Whole();
        int[] deadlines = core.Deadlines;

        // A job that misses a deadline on its own needs no search, so it is named even when no time is left.
        int alone = Array.FindIndex(deadlines, v => shop.EarliestEnd[v] > shop.Steps[v].Deadline);
        if (alone >= 0)
            return new([shop.Job[deadlines[alone]]], [deadlines[alone]], []);

        core = core with { Jobs = Shrink(core.Jobs, jobs => core with { Jobs = jobs }) };
        core = core with { Machines = Shrink(core.Machines, machines => core with { Machines = machines }) };
        HashSet<int> kept = [.. core.Jobs];
        return core with
        {
            Deadlines = Shrink([.. deadlines.Where(v => kept.Contains(shop.Job[v]))], some =>
                core with
                {
                    Deadlines = some,
                }
            ),
        };
    }

    private InfeasibleCore Whole()
    {
        int[] deadlines = [.. Enumerable.Range(0, shop.Count).Where(v => shop.Steps[v].Deadline < shop.Horizon)];
        return new(
            [.. deadlines.Select(v => shop.Job[v]).Distinct()],
            deadlines,
            [.. Enumerable.Range(0, shop.MachineCount)]
        );
    }

    private int[] Shrink(int[] items, Func<int[], InfeasibleCore> keeping)
    {
        for (int group = (items.Length + 1) / 2; group > 0; group = group == 1 ? 0 : (group + 1) / 2)
        {
            int start = 0;
            while (start < items.Length && !worker.IsStopped)
            {
                int[] rest = [.. items[..start], .. items[Math.Min(items.Length, start + group)..]];
                if (IsInfeasible(keeping(rest)))
                    items = rest;
                else
                    start += group;
            }
        }

        return items;
    }

    private bool IsInfeasible(InfeasibleCore core)
    {
        HashSet<int> deadlines = [.. core.Deadlines];
        HashSet<int> machines = [.. core.Machines];
        Step Keep(int v) =>
            shop.Steps[v].OnlyOn(machines.Contains(shop.Machine[v]) ? shop.Machine[v] : Shop.None) with
            {
                Cost = ConvexCost.Zero,
                Deadline = deadlines.Contains(v) ? shop.Steps[v].Deadline : Shop.NoDeadline,
            };

        var part = new Shop(
            [.. core.Jobs.Select(job => new Route([.. shop.Route(job).Select(Keep)]))],
            shop.Machines,
            [],
            shop.Horizon
        );
        worker.Spend(100L * part.Count);
        if (OneMachineBound.MissesDeadline(part))
            return true;
        if (part.Movable.Length == 0 || !SearchKind.RisingLimit.Supports(part))
            return false;

        var solver = new ClauseSolver(part, edgeFinding: true) { Guide = part.LatestEnd };
        solver.Open(ClauseSolver.NoLimit, worker.Random);
        return solver.Search(worker, long.MaxValue, Tuning.Repair.ConflictsPerTest) == Verdict.Exhausted;
    }
}
