using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>The annealer for each kind of schedule.</summary>
internal static class Annealers
{
    public static Annealer OnGraph(Shop shop, Worker worker, double jobShare = Tuning.Moves.JobShare)
    {
        ScheduleGraph graph = shop.NewGraph();
        jobShare = graph.Timing is PassTiming && jobShare > 0 ? Math.Max(jobShare, Tuning.Passes.JobShare) : jobShare;
        Move moves = GraphRules.Moves(graph, worker.Random, jobShare);

        var settings = new AnnealingSettings(Tuning.Annealing.RunPerOperation * shop.Count)
        {
            WorkBetweenCopies = graph.Floor is null ? 0 : Tuning.Timetables.WorkBetweenCopies * shop.Count,
            PolishesBest = graph.Timing is PassTiming && graph.Floor is null,
        };
        return new(graph, moves, new MetropolisAcceptor(worker.Random), settings, worker);
    }

    public static Annealer OnTimetable(Shop shop, Worker worker)
    {
        var table = new Timetable(shop, worker.Random);
        var settings = new AnnealingSettings(Tuning.Annealing.RunPerOperation * shop.Count)
        {
            WorkBetweenCopies = Tuning.Timetables.WorkBetweenCopies * shop.Count,
        };
        return new(table, new Rebooking(table, worker.Random), new MetropolisAcceptor(worker.Random), settings, worker);
    }

    /// <summary>Random moves in critical blocks.</summary>
    public static Annealer OnPaths(
        PathOrders orders,
        BlockNeighbourhood neighbourhood,
        Worker worker,
        Acceptor? acceptor = null
    ) =>
        new(
            orders,
            new BlockMoves(orders, neighbourhood, worker.Random),
            acceptor ?? new MetropolisAcceptor(worker.Random),
            new(Tuning.Annealing.RunPerOperation * orders.Shop.Count),
            worker
        );

    /// <summary>Most moves are turned down by an estimate in constant time.</summary>
    public static Annealer OnSingleMachine(SingleMachine machine, Worker worker)
    {
        var state = new SingleMachineState(machine);
        Move moves = new SingleMachineMoves(state, worker.Random);
        long pairs = Tuning.SingleMachine.RunPerPair * machine.Count;
        var settings = new AnnealingSettings(machine.Count * Math.Max(Tuning.Annealing.RunPerOperation, pairs))
        {
            Full = new(Tuning.SingleMachine.Hot, Tuning.SingleMachine.Cold),
            Warm = new(Tuning.SingleMachine.Warm, Tuning.SingleMachine.Cold),
            WarmSpread = Tuning.SingleMachine.WarmSpread,
            Quench = Tuning.SingleMachine.Quench,
            MovesPerStep = Tuning.SingleMachine.MovesPerStep,
            RetimesBest = machine.MayWait,
        };
        if (machine.Tour is { } tour)
        {
            var tourMoves = new WeightedMove(
                new TourMoves(state, tour, worker.Random),
                Tuning.Tours.Share,
                IsLarge: true
            );
            moves = new MoveMix(worker.Random, new WeightedMove(moves, 1 - Tuning.Tours.Share), tourMoves);
            settings = settings with
            {
                ShortestRun = machine.Count * Math.Max(Tuning.Tours.RunPerJob, pairs),
                Full = new(Tuning.Tours.Hot, Tuning.Tours.Cold),
                Warm = new(Tuning.Tours.Warm, Tuning.Tours.Cold),
                WarmSpread = Tuning.Tours.WarmSpread,
                Runs = Tuning.Tours.Runs,
            };
        }

        return new(state, moves, new MetropolisAcceptor(worker.Random), settings, worker);
    }

    /// <summary>
    /// On the sequence if the shop is a single machine, and otherwise on the graph if that takes the shop.
    /// </summary>
    public static Annealer For(Shop shop, Worker worker, double jobShare) =>
        SearchKind.SingleMachineAnnealing.Supports(shop) ? OnSingleMachine(shop.AsSingleMachine, worker)
        : SearchKind.GraphAnnealing.Supports(shop) ? OnGraph(shop, worker, jobShare)
        : OnTimetable(shop, worker);
}
