using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

// Batches, and schedules with staff. One member of a batch, its leader, stands for it in the machine's order. The
// others have no machine here, and are tied to the leader's times.
internal sealed partial class ScheduleGraph
{
    /// <summary>Only in a shop with a rule of <see cref="ShopRules.Floor"/>.</summary>
    public FloorArcs? Floor { get; }

    private PassTiming Passes => (PassTiming)Timing;

    /// <summary>The next member of an operation's batch, or itself if it is alone.</summary>
    public int MateOf(int v) => Floor is null ? v : Passes.MateOf(v);

    public int LeaderOf(int v)
    {
        while (Machine(v) == None && MateOf(v) != v)
            v = MateOf(v);
        return v;
    }

    /// <summary>Whether a batch is of an operation's family, and has room for it.</summary>
    public bool MayJoin(int v, int leader)
    {
        BatchPart part = Shop.Steps[v].Batch!;
        if (IsHead(leader) || Shop.Steps[leader].Batch!.Family != part.Family)
            return false;
        long size = part.Size + Shop.Steps[leader].Batch!.Size;
        for (int mate = MateOf(leader); mate != leader; mate = MateOf(mate))
            size += Shop.Steps[mate].Batch!.Size;
        return size <= Shop.Machines[Machine(leader)].BatchCapacity;
    }

    /// <summary>Puts a lifted operation into a batch that it <see cref="MayJoin"/>.</summary>
    public bool Join(int v, int mode, int leader, long limit)
    {
        AddMate(v, mode, leader);
        Floor!.Free(v);
        return Apply(limit);
    }

    /// <summary>
    /// The same orders with everything as early as it can be at no cost. The graph must be loaded anew.
    /// </summary>
    public Solution? Advanced() => Passes.Advance() ? ToSolution() : null;

    private void AddMate(int v, int mode, int leader)
    {
        Become(v, Place.Outside(mode, Shop.Modes[v][mode].Duration));
        fixedCost += Shop.Modes[v][mode].Cost;
        Timing.Apply(NoLimit);
        Passes.SetMate(v, MateOf(leader));
        Passes.SetMate(leader, v);
        Floor!.Define(v);
    }

    // If it leads the batch, the next member takes its place.
    private void LeaveBatch(int v)
    {
        int heir = MateOf(v);
        int last = heir;
        while (MateOf(last) != v)
            last = MateOf(last);
        Passes.SetMate(last, heir);
        Passes.SetMate(v, v);
        Floor!.Define(heir);
        if (Machine(v) == None)
            return;
        Place place = places[v];
        Floor.NoteNeighbour(v, place.Machine);
        Unlink(v, isImplied: false);
        Unlink(place.Next, isImplied: false);
        places.Edit(v) = Place.Outside(place.Mode, place.Duration);
        places.Edit(heir) = places[heir] with { Machine = place.Machine, Family = place.Family };
        Link(place.Previous, heir);
        Link(heir, place.Next);
    }

    // The whole batch of each operation in a run on a machine.
    private void FreeRun(int first, int last)
    {
        for (int leader = first; leader != Next(last); leader = Next(leader))
        {
            int v = leader;
            do Floor!.Free(v);
            while ((v = MateOf(v)) != leader);
            Floor.NoteNeighbour(leader, Machine(leader));
        }
    }

    // The draft keeps every rule. The graph keeps its orders, and has times of its own.
    private bool LoadStaffed(Draft draft, Worker? worker)
    {
        if (worker?.Spend(100 + (5L * Shop.Count)) == false)
            return false;
        Clear(default);
        foreach (int v in Shop.Operations)
        {
            if (draft.Modes[v] == Shop.Rejected)
            {
                Leave(v);
                continue;
            }

            Mode mode = Shop.ModeOf(v, draft.Modes);
            Timing.Define(v, mode, default, NoLimit);
            places.Edit(v) = Place.Outside(Lifted, mode.Duration);
            foreach (int k in arcsInto[v])
                Connect(k);
            Commit();
        }

        for (int k = 0; k < ruleArcs.Length; k++)
        {
            if (ruleArcs[k].Head >= Shop.Count && IsAdmitted(ruleArcs[k].Tail))
                Connect(k);
        }

        Timing.Apply(NoLimit);
        int[] last = [.. Shop.Machines.Select((_, machine) => Head(machine))];
        long[] keys = [.. Shop.Operations.Select(v => (2 * draft.Ends[v]) + (Leads(draft, v) ? 0 : 1))];
        foreach (int v in Sequence.ByKey(keys).Where(IsAdmitted))
        {
            int machine = Shop.ModeOf(v, draft.Modes).Machine;
            if (machine != None && !IsHead(last[machine]) && draft.Ends[last[machine]] == draft.Ends[v])
            {
                AddMate(v, draft.Modes[v], last[machine]);
                continue;
            }

            Enter(v, draft.Modes[v], machine == None ? None : last[machine]);
            Timing.Apply(NoLimit);
            Commit();
            if (machine != None)
                last[machine] = v;
        }

        return Floor!.Adopt(draft) && Settle(NoLimit) && Proceed(worker);
    }

    private static bool Leads(Draft draft, int v) => draft.Staffing!.SetupStarts[v] != Staffing.NoSetup;
}
