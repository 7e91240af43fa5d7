using System.Diagnostics;
using Google.OrTools.Sat;
using Punctual.Construction;
using Punctual.Exact;
using Punctual.Generating;
using Punctual.LocalSearch;
using Punctual.Methods;
using Punctual.Moves;
using Punctual.OrTools;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Bench;

/// <summary>
/// Solves the same large neighbourhoods with our own search and with CP-SAT, each on one thread and for about half a
/// second at most.
/// </summary>
internal sealed class SubSolverStudy() : Method("study", "")
{
    private const int Samples = 50;
    private const int Size = 50;

    public static void Run() =>
        new Solver([new SubSolverStudy()])
            .Solve(
                Generators.BeckRefalo(15, 10, 1, 1),
                new()
                {
                    Method = "study",
                    Threads = 1,
                    TimeLimit = TimeSpan.FromMinutes(5),
                }
            )
            .Warnings.ToList()
            .ForEach(Console.Error.WriteLine);

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        worker =>
        {
            Starts.Dispatch(worker, shop.NewGraph());
            new AdaptiveLns(shop, worker).Run(work: 30_000_000);
            Solution start = worker.Best!;
            Fragments fragments = new(shop, worker.Random);
            ClauseSolver prover = new(shop, edgeFinding: true);
            fragments.LookAt(start);
            List<double> ours = [];
            List<double> theirs = [];
            for (int i = 0; i < Samples; i++)
            {
                fragments.Pick((Fragment)(i % (int)Fragment.Period), Size);
                long? own = Timed(ours, () => Own(prover, fragments, start, worker));
                long? peer = Timed(theirs, () => CpSat(shop, fragments, start));
                if (own is not null && peer is not null && own != peer)
                    throw new InvalidOperationException("the two sub-solvers disagree");
            }

            Console.WriteLine(
                $"Median of {Samples} neighbourhoods: ours {ours.Order().ElementAt(Samples / 2):0.00} ms, "
                    + $"CP-SAT {theirs.Order().ElementAt(Samples / 2):0.00} ms"
            );
        };

    private static long? Timed(List<double> times, Func<long?> solve)
    {
        long started = Stopwatch.GetTimestamp();
        long? cost = solve();
        times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        return cost;
    }

    // This and the next return the optimum, if they prove it.
    private static long? Own(ClauseSolver prover, Fragments fragments, Solution start, Worker worker)
    {
        prover.Guide = start.Ends;
        prover.Open(start.Cost - 1, worker.Random, fragments.ByEnd, fragments.MachineOrders, fragments.Released);
        Verdict verdict = Verdict.Found;
        long until = worker.Work + 50_000_000;
        while (verdict == Verdict.Found)
            verdict = prover.Search(worker, until - worker.Work);
        return verdict == Verdict.Exhausted ? prover.Limit + 1 : null;
    }

    private static long? CpSat(Shop shop, Fragments fragments, Solution start)
    {
        var model = new IntervalModel(shop, start);
        foreach (int[] kept in fragments.MachineOrders.Select(line => Array.FindAll(line, v => !fragments.Released[v])))
        {
            foreach ((int before, int after) in kept.Zip(kept.Skip(1)))
                model.Model.Add(model.Ends[after] >= model.Ends[before] + shop.Duration[after]);
        }

        using var solver = new CpSolver { StringParameters = "num_workers:1 max_time_in_seconds:0.5" };
        return solver.Solve(model.Model) == CpSolverStatus.Optimal
            ? shop.Price(Array.ConvertAll(model.Ends, solver.Value))
            : null;
    }
}
