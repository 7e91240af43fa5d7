using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>Finds places for lifted operations. After a false, the graph must be undone.</summary>
internal sealed class Placer(ScheduleGraph graph, Rng random)
{
    private const int None = Shop.None;
    private readonly Shop shop = graph.Shop;

    /// <summary>A gap some places away, each further one with this chance.</summary>
    public int Stray(int gap, double further)
    {
        bool earlier = random.Chance(0.5);
        while (gap != None && random.Chance(further) && Step(gap, earlier) is var next and not None)
            gap = next;
        return gap;
    }

    /// <summary>Puts the operation in a gap, in a stretch near its present time.</summary>
    public bool Put(int v, int mode, int gap, long limit) =>
        graph.Insert(v, mode, StretchFor(v, mode, gap), gap, limit);

    /// <summary>Puts the operation in the cheapest place near its present time.</summary>
    public bool PutBest(int v, long limit)
    {
        if (!graph.Settle(ScheduleGraph.NoLimit))
            return false;
        ScheduleGraph.Checkpoint free = graph.Save();
        long floor = graph.Cost;
        long middle = graph.Middle(v);
        Mode[] modes = shop.Modes[v];
        int patience = shop.IsPlain ? Tuning.Moves.PlainPatience : Tuning.Moves.Patience;
        (int Mode, Stretch Stretch, int Gap) best = (None, default, None);
        for (int i = 0, first = random.Below(modes.Length); i < Math.Min(modes.Length, Tuning.Moves.MostModes); i++)
        {
            int mode = (first + i) % modes.Length;
            var scan = new GapScan(graph, graph.GapAt(modes[mode].Machine, middle), patience);
            do
            {
                Stretch stretch = StretchFor(v, mode, scan.Gap);
                if (graph.Insert(v, mode, stretch, scan.Gap, limit))
                {
                    if (graph.Cost <= floor)
                        return true;
                    best = (mode, stretch, scan.Gap);
                    limit = graph.Cost - 1;
                    scan.NoteGain();
                }

                graph.Undo(free);
            } while (scan.MoveOn());
        }

        return best.Mode != None && graph.Insert(v, best.Mode, best.Stretch, best.Gap, limit + 1);
    }

    /// <summary>The clipped stretch after or before this one, at random. It may be empty.</summary>
    public Stretch Beside(int v, in Mode mode, in Stretch stretch)
    {
        var availability = new Availability(shop, v, mode);
        bool later = stretch.High < Stretch.Never && random.Chance(0.5);
        return graph.Clip(v, mode, later ? availability.From(stretch.High + 1) : availability.UpTo(stretch.Low - 1));
    }

    private int Step(int gap, bool earlier) => earlier ? graph.Previous(gap) : graph.Next(gap);

    private Stretch StretchFor(int v, int number, int gap)
    {
        Mode mode = shop.Modes[v][number];
        var availability = new Availability(shop, v, mode);
        if (availability.IsWhole || !graph.Timing.HoldsStretches)
            return graph.Clip(v, mode, new(0, Stretch.Never, shop.Cost[v]));
        long low = gap == None ? 0 : graph.End(gap) + mode.Duration;
        long high = gap == None || graph.Next(gap) == None ? Stretch.Never : graph.Start(graph.Next(gap));
        long time =
            low <= high ? Math.Clamp(graph.End(v), low, high)
            : random.Chance(0.5) ? low
            : high;
        Stretch later = graph.Clip(v, mode, availability.From(time));
        Stretch earlier = graph.Clip(v, mode, availability.UpTo(time));
        Stretch near = earlier.IsEmpty || (!later.IsEmpty && random.Chance(0.5)) ? later : earlier;
        bool strays = near.IsEmpty || random.Chance(Tuning.Moves.OtherStretch);
        return strays && Beside(v, mode, near) is { IsEmpty: false } other ? other : near;
    }

    // Goes outwards from a gap to either side in turn, on each until so many in a row have gained nothing.
    private struct GapScan(ScheduleGraph graph, int centre, int patience)
    {
        private (int Gap, int Misses) side = (centre, 0);
        private (int Gap, int Misses) other = (centre, 0);
        private bool earlier;

        public readonly int Gap => side.Gap;

        public void NoteGain() => side.Misses = 0;

        public bool MoveOn() => Gap != None && (Turn() || Turn());

        private bool Turn()
        {
            (side, other) = (other, side);
            earlier = !earlier;
            int next = earlier ? graph.Previous(side.Gap) : graph.Next(side.Gap);
            if (next == None || side.Misses == patience)
                return false;
            side = (next, side.Misses + 1);
            return true;
        }
    }
}
