namespace Punctual.Server;

/// <summary>
/// Puts one operation where the planner wants it, and delays what is then in the way by as little as it must. It goes
/// through the plan once, in the order of time. Work that its route delays gives up its place on its machine, so a far
/// move does not take whole queues with it. Nothing goes earlier, and pinned or started work stays.
/// </summary>
/// <remarks>
/// Routes, machines, changeovers, batches, hours, downtime and resources are kept. Deadlines, longest waits and stocks
/// are not: a delay cannot mend them, or not alone, and the checker reports them.
/// </remarks>
internal sealed class RightShift
{
    private readonly Mover mover;
    private readonly string name;
    private readonly long now;
    private readonly Timeline timeline;
    private readonly Dictionary<string, Line> lines;

    private readonly Slot moved;
    private readonly List<Slot> slots;

    // Fixed work goes first at a time, and then whatever was planned earlier.
    private readonly PriorityQueue<Slot, (long Time, long Planned)> queue = new();
    private long? neededStart;

    public RightShift(Mover mover, Snapshot snapshot, Member subject, WorkingTimes times)
    {
        this.mover = mover;
        now = snapshot.Now ?? 0;
        timeline = new(snapshot.Problem, times, now);
        lines = snapshot.Problem.Machines.ToDictionary(machine => machine.Id, machine => new Line(machine));
        slots = new(mover.ByEnd.Length);
        name = subject.Job.NameOf(subject.Row.Index);
        Group(subject, times);
        moved = subject.Slot;
        moved.IsMoved = true;
    }

    /// <returns>Null once all is placed, or the later start that the moved one needs for its changeover.</returns>
    public long? Run(bool mayGiveUp)
    {
        foreach (Slot slot in slots)
            slot.IsFixed = slot != moved && Array.Exists(slot.Members, one => one.HasStarted || one.Row.IsPinned);
        foreach (Slot slot in slots.Where(slot => slot.IsFixed && slot.Work > 0).OrderBy(slot => slot.End))
            Settle(slot, null);
        Settle(moved, timeline.Fit(moved, LineOf(moved), moved.Start) ?? throw Landing.Nowhere(name));
        moved.IsFixed = true;
        foreach (Slot slot in slots.Where(slot => slot.IsFixed).OrderBy(slot => slot.Start))
            LineOf(slot)?.Fixed.Enqueue(slot);

        queue.EnqueueRange(slots.ConvertAll(slot => (slot, (slot.Start, slot.IsFixed ? long.MinValue : slot.Start))));
        while (queue.TryDequeue(out Slot? slot, out (long Time, long) key))
        {
            if (slot.IsFixed)
                PassFixed(slot);
            else if (Place(slot, key.Time) is { } later)
                queue.Enqueue(slot, (later, slot.Start));
            if (mayGiveUp && neededStart is not null)
                return neededStart;
        }

        return null;
    }

    // What starts together on a batch machine is one slot. The moved operation joins it only if it may.
    private void Group(Member subject, WorkingTimes times)
    {
        List<Member> batched = [];
        long firstChange = mover.IsValid ? Math.Min(subject.PlannedPlace.Start, subject.Row.Start) : long.MinValue;
        foreach (Member member in mover.ByEnd)
        {
            bool isOnOven = lines.GetValueOrDefault(member.Row.Machine)?.Machine.BatchCapacity is not null;
            if (member != subject && member.AsPlanned.End < firstChange)
                Keep(member);
            else if (isOnOven && member.Way?.Duration != 0)
                batched.Add(member);
            else
                slots.Add(new([member], times));
        }

        foreach (var batch in batched.GroupBy(member => (member.Row.Machine, member.Row.Start)))
        {
            bool fits =
                batch.All(member => member.Operation.Family == subject.Operation.Family)
                && batch.Sum(member => member.Operation.Size) <= lines[batch.Key.Machine].Machine.BatchCapacity;
            slots.AddRange(
                batch
                    .GroupBy(member => !fits && member == subject)
                    .Select(part => new Slot([.. part], times) { HasLostMember = batch.Key == subject.PlannedPlace })
            );
        }
    }

    private void Keep(Member member)
    {
        Slot slot = member.Slot = member.AsPlanned;
        Settle(slot, null);
        if (LineOf(slot) is { } line)
            Occupy(line, slot, member.PlannedSetup, keepsSetup: true);
    }

    private Line? LineOf(Slot slot) => slot.Work == 0 ? null : lines.GetValueOrDefault(slot.Machine);

    private void PassFixed(Slot slot)
    {
        if (LineOf(slot) is not { } line)
            return;
        line.Fixed.Dequeue();
        Changeover? setup = timeline.FitSetup(slot, line, slot.Start);
        if (slot == moved && setup?.Span.End > slot.Start && line.Free <= slot.Start)
            neededStart = setup.Span.End;
        Occupy(line, slot, setup, keepsSetup: slot != moved && slot.Members[0].HasStarted);
    }

    /// <returns>The time at which to try again, or null if it is placed or waits for other work.</returns>
    private long? Place(Slot slot, long time)
    {
        if (Ready(slot) is not { } ready)
            return null;
        Line? line = LineOf(slot);
        if (Math.Max(ready, line?.Free ?? 0) is var free && free > time)
            return free;

        Changeover? setup = line is null ? null : timeline.FitSetup(slot, line, time);
        long from = Math.Max(time, setup?.Span.End ?? 0);
        var planned = new Period(slot.Start, slot.End);
        bool stillFits =
            mover.IsValid && from == slot.Start && !slot.HasLostMember && timeline.IsUndisturbed(planned, slot.Holds);
        Period? span = stillFits ? planned : timeline.Fit(slot, line, from);
        if (line is not null && line.Fixed.TryPeek(out Slot? next) && span is { End: var end })
        {
            // Work that is clear of the moved operation stays, and that waits for its changeover instead.
            bool hasRightOfWay = next == moved && end == slot.End;
            long change = hasRightOfWay ? 0 : line.SetupTime(slot.Family, next.Family);
            if ((timeline.FitSetup(next, line, change, end, next.Start)?.Span.End ?? end) > next.Start)
                return Math.Max(time + 1, next.End);
        }

        Settle(slot, span);
        if (line is not null)
            Occupy(line, slot, setup, keepsSetup: false);
        slot.IsPlaced = true;
        slot.Waiting?.ForEach(waiting => queue.Enqueue(waiting, (Math.Max(time, waiting.Start), waiting.Start)));
        return null;
    }

    private void Settle(Slot slot, Period? span)
    {
        (slot.Start, slot.End) = span ?? new(slot.Start, slot.End);
        bool isNew = !slot.IsInPlace || slot.HasLostMember;
        if (slot.Work > 0)
            timeline.Book(new(slot.Start, slot.End), slot.Hours, slot.Holds, isNew);
    }

    private void Occupy(Line line, Slot slot, Changeover? setup, bool keepsSetup)
    {
        if (setup is not null)
        {
            bool isPlanned =
                setup.Span == slot.Members[0].PlannedSetup?.Span && setup.Crew.SequenceEqual(slot.SetupResources);
            timeline.Book(setup.Span, setup.Hours, setup.Holds, isNew: !isPlanned);
        }
        if (!keepsSetup)
        {
            // Only a changeover that needs somebody must say when it starts.
            slot.SetupStart = setup is { Crew: not [] } || slot.SetupStart is not null ? setup?.Span.Start : null;
            slot.SetupResources = setup?.Crew ?? [];
        }

        line.Free = Math.Max(line.Free, slot.End);
        line.Family = slot.Family;
    }

    // When its routes let it start, or null if it has been put aside until that is known.
    private static long? Ready(Slot slot)
    {
        long ready = 0;
        bool IsKnown(Member earlier)
        {
            if (earlier.Slot.IsPlaced || earlier.Slot.IsFixed || earlier.Slot == slot)
                return true;
            (earlier.Slot.Waiting ??= []).Add(slot);
            return false;
        }

        foreach (Member member in slot.Members)
        {
            ready = Math.Max(ready, member.Release);
            foreach (Member earlier in member.Awaited)
            {
                if (!IsKnown(earlier))
                    return null;
                bool overlaps = earlier.HasLots && ReferenceEquals(earlier.Job, member.Job);
                ready = Math.Max(ready, overlaps ? AfterLots(earlier, slot) : earlier.Slot.End + earlier.MinWait);
            }
        }

        return ready;
    }

    // With transfer lots: the first has arrived, and the last will have when its turn comes.
    private static long AfterLots(Member previous, Slot next)
    {
        Slot before = previous.Slot;
        long wait = previous.MinWait;
        decimal share = previous.Operation.Transfer!.Value;
        long Lot(long work) => (long)decimal.Ceiling(share * work);
        long first = (before.Hours.End(before.Start, Lot(before.Work)) ?? before.End) + wait;
        return Math.Max(first, next.Hours.LatestStart(before.End + wait, next.Work - Lot(next.Work) + 1) + 1);
    }
}
