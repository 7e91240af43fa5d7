using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class DynasearchMethod()
    : Method(
        "dynasearch",
        "on one machine: descents from random sequences, and dynasearch on the good ones (Sourd)",
        Threshold
    )
{
    private static readonly MethodOption Threshold = MethodOption.Number(
        "threshold",
        "dynasearch follows a descent that ends within this share above the best cost",
        0.03,
        0,
        1000
    );

    protected override ShopRules Rules => ShopRules.ConstantLags;

    /// <summary>
    /// A descent from the best dispatched schedule and, if there are to be many, then from random sequences.
    /// </summary>
    /// <param name="machine">The machine.</param>
    /// <param name="many">Whether to go on until the limit.</param>
    /// <param name="threshold">Null for no dynasearch.</param>
    public static Action<Worker> Iterate(SingleMachine machine, bool many, double? threshold) =>
        worker =>
        {
            if ((worker.Index > 0 && !many) || !DeadlineRepair.FindSchedule(worker, alone: !many))
                return;
            var descent = new SingleMachineDescent(machine, worker);
            var dynasearch = new Dynasearch(machine, descent.Functions, worker);
            int[] start = machine.SequenceOf(worker.Best!.Draft);
            while (true)
            {
                long reached = SearchState.NoSchedule;
                int[]? jobs = descent.Run(start);
                while (jobs is not null && descent.Functions.Solve(jobs) is { } found && found.Cost < reached)
                {
                    worker.Offer(found);
                    reached = found.Cost;
                    jobs =
                        reached <= worker.BestCost + (threshold * Math.Abs(worker.BestCost))
                            ? dynasearch.Step(jobs)
                            : null;
                }

                if (!many || !worker.Spend(20L * machine.Count))
                    return;
                start = Shuffled(machine, descent.Functions, worker);
            }
        };

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        Iterate(shop.AsSingleMachine, many: true, settings.Number(Threshold));

    protected override string? UnsupportedReason(Shop shop) => SearchKind.Dynasearch.UnsupportedReason(shop);

    // Where deadlines bar a random sequence, ever shorter parts of the best one are shuffled.
    private static int[] Shuffled(SingleMachine machine, Functions functions, Worker worker)
    {
        int[] best = machine.SequenceOf(worker.Best!.Draft);
        for (int length = best.Length; length > 1; length /= 2)
        {
            int[] jobs = [.. best];
            worker.Random.Shuffle(jobs.AsSpan(worker.Random.Below(jobs.Length - length + 1), length));
            if (functions.Solve(jobs) is not null)
                return jobs;
        }

        return best;
    }
}
