using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The jobs now at places <paramref name="From"/> up to <paramref name="To"/>. The first will not start before
/// <paramref name="Hold"/>.
/// </summary>
internal readonly record struct Run(int From, int To, long Hold = 0);

/// <summary>
/// Three runs take the place of those from <paramref name="From"/> up to <paramref name="To"/>. They may come from the
/// rejected jobs, and what they leave out is rejected. <paramref name="Fixed"/> is what that adds in rejection costs.
/// </summary>
internal readonly record struct Splice(int From, int To, Run First, Run Second, Run Third, long Fixed = 0);

/// <summary>
/// A timed sequence for fast local search. Each job starts as soon as it can, but not before its place's hold.
/// Where no idle time can pay, there are no holds and that timing is the best. Elsewhere <see cref="Retime"/> sets
/// them from the best timing, and a move is priced with them as they are. The rejected jobs follow the sequence.
/// </summary>
internal sealed class SingleMachineState : ICurrentSchedule
{
    public const long Barred = Piecewise.Infinite;

    private readonly SingleMachine machine;
    private readonly SetupTable setups;
    private readonly UncheckedArray<Item> items;

    // One more than there are jobs. A place's sums and its Free and Family are of those before it.
    private readonly UncheckedArray<Place> places;
    private readonly UncheckedArray<int> placeOf;
    private readonly (int Job, long Hold)[] spliced;
    private readonly int[] sequence;
    private readonly long[] ends;
    private readonly Functions? functions;
    private readonly ConvexTiming timing;
    private long rejection;
    private (int[] Jobs, long[] Ends)? remembered;
    private int rememberedCount;
    private long rememberedCost;
    private long visits;

    public SingleMachineState(SingleMachine machine)
    {
        this.machine = machine;
        setups = machine.Setups;
        places = new(machine.Count + 1);
        placeOf = new(machine.Count);
        timing = new(machine);
        spliced = new (int, long)[machine.Count];
        sequence = new int[machine.Count];
        ends = new long[machine.Count];
        functions = machine.IsConvex ? null : new(machine);
        items = new([.. Enumerable.Range(0, machine.Count).Select(j => Item.Of(machine, j))]);
        places[0].Family = setups.Initial;
    }

    public SingleMachine SingleMachine => machine;

    public Shop Shop => machine.Shop;

    /// <summary>The number of admitted jobs.</summary>
    public int Count { get; private set; }

    public long Cost => places[Count].Cost + (machine.MakespanWeight * places[Count].Free) + rejection;

    public int Job(int place) => places[place].Job;

    public int PlaceOf(int job) => placeOf[job];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Hold(int place) => place < Count ? places[place].Hold : 0;

    public long Start(int place) => places[place + 1].Free - items[Job(place)].Duration;

    /// <summary>
    /// The first place after this one that has another family or, without setups, another kind of job; or the count.
    /// </summary>
    public int NextChange(int place) => places[place].NextChange;

    /// <summary>The first place from this one on with idle time before it, or the count.</summary>
    public int NextIdle(int place) => places[place].NextIdle;

    /// <summary>Counts the work of a move.</summary>
    public void Charge(long work) => visits += work << 1;

    public bool Load(Draft draft, Worker? worker) =>
        Load(machine.SequenceOf(draft)) & worker?.Spend(TakeWork()) != false;

    public void Commit() { }

    public void Remember()
    {
        remembered ??= (new int[machine.Count], new long[machine.Count]);
        rememberedCount = Count;
        rememberedCost = Cost;
        CopyTo(remembered.Value.Jobs, remembered.Value.Ends);
    }

    public Solution Recall() =>
        machine.ToSolution(rememberedCost, remembered!.Value.Jobs.AsSpan(0, rememberedCount), remembered.Value.Ends);

    public long TakeWork()
    {
        long work = visits >> 1;
        visits &= 1;
        return work + (functions?.TakeWork() ?? 0);
    }

    /// <summary>Returns false if the sequence cannot meet the deadlines.</summary>
    public bool Load(int[] jobs)
    {
        foreach ((int k, int job) in jobs.Concat(Enumerable.Range(0, machine.Count).Except(jobs)).Index())
        {
            places[k].Job = job;
            places[k].Hold = 0;
            placeOf[job] = k;
        }
        Count = jobs.Length;
        rejection = machine.RejectionOf(jobs);
        visits += 40L * machine.Count;
        if (!Refresh(0))
            return false;
        Retime();
        return true;
    }

    /// <summary>Gives the sequence its best timing.</summary>
    public void Retime()
    {
        if (!machine.MayWait)
            return;
        CopyTo(sequence, ends);
        if (functions is null)
            timing.Time(sequence.AsSpan(0, Count), ends);
        else
            functions.Time(sequence.AsSpan(0, Count), ends);
        for ((int k, long free, int family) = (0, 0, setups.Initial); k < Count; free = ends[k++])
        {
            ref Item item = ref items[sequence[k]];
            places[k].Hold =
                ends[k] > Math.Max(item.Earliest, free + setups[family, family = item.Family].Time + item.Duration)
                    ? ends[k] - item.Duration
                    : 0;
        }

        visits += 16L * Count;
        Refresh(0);
    }

    public void CopyTo(int[] jobs, long[] times)
    {
        for (int k = 0; k < Count; k++)
        {
            jobs[k] = places[k].Job;
            times[k] = places[k + 1].Free;
        }
        visits += Count / 2;
    }

    /// <summary>
    /// In constant time, about what a splice would add: all but the first job of each run are priced by their slopes
    /// as they are. With convex costs and no idle time it is a lower bound.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Estimate(in Splice splice)
    {
        var head = new Head(
            places[splice.From].Free,
            places[splice.From].Family,
            splice.Fixed + places[splice.From].Cost - places[Count].Cost
        );
        visits += 8;
        return
            Guess(splice.First, ref head)
            && Guess(splice.Second, ref head)
            && Guess(splice.Third, ref head)
            && Guess(Rest(splice), ref head)
            ? head.Cost + (machine.MakespanWeight * (head.Free - places[Count].Free))
            : Barred;
    }

    /// <summary>
    /// Of the places from low to high, all on one side of a job's own, the one before which it would add least, by the
    /// slopes as they are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Scan(int place, int low, int high)
    {
        ref Item item = ref items[places[place].Job];
        long least = long.MaxValue;
        int best = low;
        long allSlopes = places[Count].Slope;
        long ahead = low > place ? 0 : item.Duration;
        for (int k = low; k <= high; k++)
        {
            ref Place at = ref places[k];
            long late = Math.Max(at.Free + ahead, item.Earliest) - item.Due;
            long rise =
                (late * (item.SlopeAfter - (item.Step & (late >> 63))))
                + ((late + item.Due - at.Free - ahead + item.Duration) * (allSlopes - at.Slope));
            if (!setups.IsFree && k < Count)
            {
                Changeover into = setups[at.Family, item.Family];
                Changeover onward = setups[item.Family, places[k + 1].Family];
                Changeover old = setups[at.Family, places[k + 1].Family];
                rise +=
                    into.Cost
                    + onward.Cost
                    - old.Cost
                    + ((into.Time + onward.Time - old.Time) * (allSlopes - at.Slope));
            }

            (least, best) = rise < least ? (rise, k) : (least, best);
        }

        visits += (high - low) / (setups.IsFree ? 3 : 1);
        return best;
    }

    /// <summary>What a splice would add, or <see cref="Barred"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Price(in Splice splice)
    {
        var head = new Head(
            places[splice.From].Free,
            places[splice.From].Family,
            splice.Fixed + places[splice.From].Cost - places[Count].Cost
        );
        return
            Follow(splice.First, ref head)
            && Follow(splice.Second, ref head)
            && Follow(splice.Third, ref head)
            && Follow(Rest(splice), ref head)
            ? head.Cost + (machine.MakespanWeight * (head.Free - places[Count].Free))
            : Barred;
    }

    /// <summary>Two runs trade places. The first lies before the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Splice Exchange((int From, int To) a, (int From, int To) b) =>
        new(
            a.From,
            b.To,
            new(b.From, b.To, Hold(a.From)),
            new(a.To, b.From, Hold(a.To)),
            new(a.From, a.To, a.To < b.From ? Hold(b.From) : 0)
        );

    /// <summary>Makes a splice if it adds at most this much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryMake(in Splice splice, long allowance, int dropped = -1)
    {
        if ((machine.IsConvex && Estimate(splice) > allowance) || Price(splice) > allowance)
            return false;
        Make(splice, dropped);
        return true;
    }

    /// <summary>Makes a splice that has a price. It may admit one job, and reject the one at this place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make(in Splice splice, int dropped = -1)
    {
        int length = 0;
        int admitted = -1;
        foreach (Run run in (ReadOnlySpan<Run>)[splice.First, splice.Second, splice.Third])
        {
            admitted = run.From >= Count && run.To > run.From ? run.From : admitted;
            for (int k = run.From; k < run.To; k++)
                spliced[length++] = (places[k].Job, k == run.From ? run.Hold : places[k].Hold);
        }

        int count = Count + length - (splice.To - splice.From);
        if (dropped >= 0 || admitted >= 0)
        {
            for (int k = splice.To; k < machine.Count; k++)
            {
                if (k != admitted)
                    spliced[length++] = (places[k].Job, Hold(k));
            }

            if (dropped >= 0)
                spliced[length++] = (places[dropped].Job, 0);
        }

        for (int k = 0; k < length; k++)
        {
            places[splice.From + k].Job = spliced[k].Job;
            places[splice.From + k].Hold = spliced[k].Hold;
            placeOf[spliced[k].Job] = splice.From + k;
        }
        Count = count;
        rejection += splice.Fixed;
        visits += length;
        Refresh(splice.From);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Run Rest(in Splice splice) => new(splice.To, Count, Hold(splice.To));

    // Puts a job after the head. Returns false if it has no end left.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(int job, long hold, ref Head head)
    {
        ref Item item = ref items[job];
        ref readonly Changeover setup = ref setups[head.Family, item.Family];
        long end = Math.Max(Math.Max(head.Free + setup.Time, hold) + item.Duration, item.Earliest);
        if (end > item.Latest)
            return false;
        if (item.IsGeneral)
        {
            Segment segment = SegmentFrom(job, end);
            head = new(
                Math.Max(end, segment.From),
                item.Family,
                head.Cost + setup.Cost + segment.At(Math.Max(end, segment.From))
            );
            return true;
        }

        long late = end - item.Due;
        head = new(
            end,
            item.Family,
            head.Cost + setup.Cost + item.AtDue + (late * (item.SlopeAfter - (item.Step & (late >> 63))))
        );
        return true;
    }

    private Segment SegmentFrom(int job, long end) => machine.Costs[job].Segments[machine.Costs[job].IndexFrom(end)];

    // Once a job ends as it did before, so do those after it in the run.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Follow(in Run run, ref Head head)
    {
        for (int k = run.From; k < run.To; visits++)
        {
            if (!Add(places[k].Job, k == run.From ? run.Hold : places[k].Hold, ref head))
                return false;
            if (++k < run.To && head.Free == places[k].Free)
            {
                head = new(
                    places[run.To].Free,
                    places[run.To].Family,
                    head.Cost + places[run.To].Cost - places[k].Cost
                );
                break;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Guess(in Run run, ref Head head)
    {
        if (run.From >= run.To)
            return true;
        if (!Add(places[run.From].Job, run.Hold, ref head))
            return false;
        if (run.From + 1 == run.To)
            return true;

        ref Place next = ref places[run.From + 1];
        ref Place stop = ref places[run.To];
        long shift = head.Free - next.Free;
        long slope = places[Math.Min(next.NextIdle, run.To)].Slope;
        long idle = stop.Idle - next.Idle;
        long beyond = idle == 0 ? shift : Math.Max(0, shift - idle);
        head = new(
            stop.Free + beyond,
            stop.Family,
            head.Cost + stop.Cost - next.Cost + (shift * (slope - next.Slope)) + (beyond * (stop.Slope - slope))
        );
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Refresh(int from)
    {
        var head = new Head(places[from].Free, places[from].Family, places[from].Cost);
        for (int k = from; k < Count; k++)
        {
            ref Place place = ref places[k];
            ref Place next = ref places[k + 1];
            ref Item item = ref items[place.Job];
            if (!Add(place.Job, place.Hold, ref head))
                return false;
            (next.Free, next.Family, next.Cost) = head;
            next.Idle = place.Idle + (head.Free - item.Duration - setups[place.Family, item.Family].Time - place.Free);
            next.Slope =
                place.Slope
                + (
                    item.IsGeneral
                        ? SegmentFrom(place.Job, head.Free).Slope
                        : item.SlopeAfter - (item.Step & ((head.Free - item.Due) >> 63))
                );
        }

        places[Count].NextIdle = Count;
        places[Count].NextChange = Count;
        int last = Count - 1;
        while (last >= 0)
        {
            ref Place place = ref places[last];
            ref Place next = ref places[last + 1];
            int idle = next.Idle > place.Idle ? last : next.NextIdle;
            int change =
                last + 1 < Count && items[next.Job].Group == items[place.Job].Group ? next.NextChange : last + 1;
            if (last < from - 1 && idle == place.NextIdle && change == place.NextChange)
                break;
            place.NextIdle = idle;
            place.NextChange = change;
            last--;
        }

        visits += (2 * (Count - from)) + (Count - last);
        return true;
    }

    private readonly record struct Head(long Free, int Family, long Cost);

    // Unless it is general, a job's cost has one step in slope, at Due.
    private readonly record struct Item(
        long Duration,
        long Earliest,
        long Latest,
        long Due,
        long AtDue,
        long SlopeAfter,
        long Step,
        int Family,
        int Group,
        bool IsGeneral
    )
    {
        public static Item Of(SingleMachine machine, int job)
        {
            ConvexCost cost = machine.Shop.Cost[job];
            Piecewise exact = machine.Costs[job];
            long due = cost.Breakpoints is [var only] ? only : 0;
            return new(
                machine.Shop.Duration[job],
                machine.Shop.EarliestEnd[job],
                exact.Count == 0 ? -1 : exact.Segments[^1].To,
                due,
                cost.At(due),
                cost.Slopes[^1],
                cost.Slopes[^1] - cost.Slopes[0],
                machine.Family[job],
                machine.Setups.IsFree ? machine.Kind[job] : machine.Family[job],
                !machine.IsConvex || cost.Breakpoints.Length > 1
            );
        }
    }

    private struct Place
    {
        public long Hold;
        public long Free;
        public long Cost;
        public long Slope;
        public long Idle;
        public int Job;
        public int Family;
        public int NextIdle;
        public int NextChange;
    }
}
