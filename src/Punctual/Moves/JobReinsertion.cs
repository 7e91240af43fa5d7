using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Lifts one job or two off their machines, whole or from one operation on, and puts each operation back in its
/// cheapest mode and place. Half the time the first one is forced past a rival, and the rest of its job follows it.
/// Lifted operations make the cost a lower bound, so a hopeless move ends early.
/// </summary>
internal class JobReinsertion(ScheduleGraph graph, Rng random) : GraphMove(graph, random)
{
    private const int Reach = Tuning.Moves.JobReach;
    private readonly int[] seeds = graph.Shop.Unpinned is [_, ..] free ? free : [0];
    private readonly Placer placer = new(graph, random);

    // In the order in which they go back.
    private readonly UncheckedList<int> lifted = new();

    /// <summary>The operation that the move starts from.</summary>
    protected int Seed { get; private set; }

    protected override bool Draw(long limit)
    {
        Seed = Pick(seeds);
        lifted.Count = 0;
        return true;
    }

    protected override bool Apply(long limit)
    {
        if (!Graph.IsAdmitted(Seed))
            return false;
        int mode = Random.Below(Shop.Modes[Seed].Length);
        bool earlier = Random.Chance(0.5);
        int rival = Rival(mode, earlier);
        bool forces = rival != None && Random.Chance(Tuning.Moves.Force);
        bool movesRival = rival != None && Random.Chance(Tuning.Moves.RivalMoves);
        (int back, int ahead) =
            Random.Chance(Tuning.Moves.WholeRoute) ? (Reach, Reach)
            : Random.Chance(0.5) ? (Reach, 0)
            : (0, Reach);
        if (!Lift(Seed, back, ahead, fromSeed: forces))
            return false;
        int gap =
            !forces ? None
            : earlier || movesRival ? Graph.Previous(rival)
            : rival;
        while (movesRival && gap != None && !Graph.IsHead(gap) && Shop.Job[gap] == Shop.Job[rival])
            gap = Graph.Previous(gap);
        return (!movesRival || Lift(rival, back, ahead, fromSeed: false))
            && (!forces || placer.Put(Seed, mode, gap, limit))
            && PutBack(limit);
    }

    /// <summary>An operation of another job, a few places from the seed's time on the machine of a mode.</summary>
    protected int Rival(int mode, bool earlier)
    {
        int machine = Shop.Modes[Seed][mode].Machine;
        if (machine == None)
            return None;
        int rival = machine == Graph.Machine(Seed) ? Seed : Graph.GapAt(machine, Graph.Middle(Seed));
        if (rival == Seed || !earlier)
            rival = Graph.Neighbour(rival, earlier);
        if (rival == None || Graph.IsHead(rival))
            return None;
        while (Random.Chance(Tuning.Moves.RivalFurther) && Graph.Neighbour(rival, earlier) is var next and not None)
            rival = next;
        return Shop.Job[rival] == Shop.Job[Seed] ? None : rival;
    }

    /// <summary>Lifts a part of an operation's job, to go back outwards from it, or from one end of the part.</summary>
    protected bool Lift(int seed, int back, int ahead, bool fromSeed)
    {
        int first = Math.Max(Shop.JobStart[Shop.Job[seed]], seed - back);
        int last = Math.Min(Shop.LastOf(Shop.Job[seed]), seed + ahead);
        int from =
            fromSeed ? seed
            : Random.Chance(0.5) ? first
            : last;
        for (int i = 0; i <= last - first; i++)
        {
            int v = from + i <= last ? from + i : last - i;
            if (v != seed && Shop.HasDeadlines && Shop.IsPinned(v))
                continue;
            lifted.Add(v);
            if (Graph.ModeOf(v) != ScheduleGraph.Lifted && !Graph.Lift(v))
                return false;
        }

        return true;
    }

    /// <summary>Puts back all that is still lifted.</summary>
    protected bool PutBack(long limit)
    {
        foreach (int v in lifted.Span)
        {
            if (Graph.ModeOf(v) == ScheduleGraph.Lifted && !placer.PutBest(v, limit))
                return false;
        }

        return true;
    }
}
