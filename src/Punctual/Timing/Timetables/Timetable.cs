using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// A schedule as explicit times, with what it leaves free of each machine, resource and material. Work is booked into
/// gaps and pushes nothing aside, so it takes every rule exactly. Nothing allocates once the lists have grown.
/// <para>
/// Lifting work can leave a setup that does not fit, a batch that is too long, or a material that runs out. So a change
/// lifts all that is <see cref="Stranded"/>, and ends with <see cref="Close"/>.
/// </para>
/// </summary>
internal sealed partial class Timetable : ICurrentSchedule
{
    /// <summary>The mode of an operation that is neither booked nor rejected.</summary>
    public const int Lifted = ScheduleGraph.Lifted;
    private const int None = Shop.None;

    private readonly Rng random;
    private readonly UndoArray<Booking> bookings;

    // As in a Staffing.
    private readonly UndoArray<int> staff;

    // By machine, in order of time. The members of a batch stand together, and the first has the setup.
    private readonly UncheckedList<Bar>[] bars;
    private readonly UncheckedList<(int Machine, int Index, Bar Bar, bool WasAdded)> trail = new();

    // Since the last commit: operations whose setups, or whose products' stocks, are to be checked.
    private readonly UncheckedList<int> doubts = new();
    private readonly Booking[] remembered;
    private readonly int[] rememberedStaff;
    private Totals totals;
    private long work;

    public Timetable(Shop shop, Rng random)
    {
        Shop = shop;
        this.random = random;
        Profiles = new(shop);
        bookings = new(shop.Count);
        staff = new(2 * shop.Count * shop.MostDemands);
        setupStaff = new int[shop.MostDemands];
        bars = [.. shop.Machines.Select(_ => new UncheckedList<Bar>())];
        remembered = new Booking[shop.Count];
        rememberedStaff = new int[staff.Span.Length];
        Clear();
    }

    public Shop Shop { get; }

    public Profiles Profiles { get; }

    /// <summary>If set, work may miss its deadlines, and the cost is by how much it does.</summary>
    public bool IsLenient { get; set; }

    /// <summary>Members of batches that have lost the member that set their length.</summary>
    public UncheckedList<int> Stranded { get; } = new();

    /// <summary>How many operations are lifted.</summary>
    public int Missing => totals.Missing;

    /// <summary>Exact while nothing is lifted.</summary>
    public long Cost => IsLenient ? Overrun : totals.Cost + MaxTermCost();

    /// <summary>What the booked and the rejected work costs, without the max terms.</summary>
    public long SumCost => totals.Cost;

    /// <summary>The ticks by which deadlines are missed, with a large number for each lifted operation.</summary>
    public long Overrun => totals.Overrun + (totals.Missing * Tuning.Timetables.OverrunIfMissing);

    public ref readonly Booking this[int v] => ref bookings[v];

    public bool IsBooked(int v) => v != None && bookings[v].Mode >= 0;

    public ReadOnlySpan<Bar> BarsOn(int machine) => bars[machine].Span;

    /// <summary>The first bar on a machine that ends after this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexAfter(int machine, long time)
    {
        UncheckedList<Bar> list = bars[machine];
        int low = 0;
        for (int length = list.Count + 1; length > 1; length -= length >> 1)
            low += (length >> 1) & -(list[low + (length >> 1) - 1].End <= time ? 1 : 0);
        return low;
    }

    public Crew CrewOf(int v) => new(Shop.Modes[v][bookings[v].Mode].Needs, StaffOf(2 * v), bookings[v].Hours);

    public void Charge(long amount) => work += amount;

    public long TakeWork()
    {
        long taken = work;
        work = 0;
        return taken;
    }

    /// <summary>Lifts everything.</summary>
    public void Clear()
    {
        bookings.Span.Fill(new() { Mode = Lifted });
        Array.ForEach(bars, list => list.Count = 0);
        Profiles.Clear();
        totals = new() { Missing = Shop.Count };
        Commit();
    }

    /// <summary>Takes times that keep every rule, except perhaps deadlines.</summary>
    public bool Load(Draft draft, Worker? worker)
    {
        Clear();
        Staffing staffing = draft.Staffing ?? new(Shop);
        foreach (int v in Sequence.ByKey(draft.Ends))
        {
            if (draft.Modes[v] != Shop.Rejected)
                Enter(v, draft.Modes[v], staffing.Of(v), new(draft.Start(Shop, v), draft.Ends[v]));
            else if (Shop.JobPrevious[v] == None)
                Reject(Shop.Job[v]);
        }

        for (int machine = 0; machine < Shop.MachineCount; machine++)
            AdoptLoads(machine, staffing);
        foreach (int v in Shop.Operations.Where(IsBooked))
            Hold(v, 1);
        Commit();
        return worker?.Spend(TakeWork() + (20L * Shop.Count)) != false;
    }

    /// <summary>Books a lifted operation into a place that is free. After a false, it must be undone.</summary>
    /// <param name="v">The operation.</param>
    /// <param name="number">Its mode.</param>
    /// <param name="crew">With the batch's hours, if it joins one.</param>
    /// <param name="run">A gap, or the run of a batch.</param>
    public bool Book(int v, int number, in Crew crew, Period run)
    {
        int machine = Shop.Modes[v][number].Machine;
        int index = Enter(v, number, crew.Staff, run);
        bookings.Span[v].Hours = crew.Hours;
        Hold(v, 1);
        if (machine == None || IsJoined(machine, index) || Shop.Setups[machine].IsFree)
            return true;
        if (index + 1 == bars[machine].Count)
            return FitSetup(machine, index);
        ReleaseSetup(bars[machine][index + 1].Operation);
        return FitSetup(machine, index) && FitSetup(machine, index + 1);
    }

    public void Lift(int v)
    {
        Hold(v, -1);
        ReleaseSetup(v);
        ref readonly Mode mode = ref Shop.Modes[v][bookings[v].Mode];
        Count(v, -1);
        if (Shop.Steps[v].Stock?.Makes.Length > 0)
            doubts.Add(v);
        if (mode.Machine != None)
            RemoveBar(v, mode.Machine);
        bookings.Edit(v).Mode = Lifted;
    }

    /// <summary>Leaves out a job whose operations are all lifted.</summary>
    public void Reject(int job) => SetAll(job, Shop.Rejected, 1);

    /// <summary>Makes the operations of a rejected job lifted.</summary>
    public void Admit(int job) => SetAll(job, Lifted, -1);

    /// <summary>
    /// Fits the setups that lifting has changed, and returns whether what is booked keeps every rule.
    /// </summary>
    public bool Close()
    {
        foreach (int v in doubts.Span)
        {
            if (Shop.Steps[v].Stock is { } moves && Profiles.RunsOutAt(moves.Makes) != ResourceProfile.NoStart)
                return false;
            if (!IsBooked(v) || !bookings[v].OwesSetup)
                continue;
            int machine = Shop.Modes[v][bookings[v].Mode].Machine;
            if (!FitSetup(machine, IndexAfter(machine, bookings[v].Start)))
                return false;
        }

        return true;
    }

    /// <summary>Marks a state to come back to. Checkpoints nest.</summary>
    public Checkpoint Save() =>
        new(bookings.ChangeCount, staff.ChangeCount, trail.Count, Profiles.ChangeCount, doubts.Count, totals);

    public void Undo(in Checkpoint checkpoint)
    {
        work +=
            Tuning.Timetables.WorkPerChange
            * (Profiles.ChangeCount - checkpoint.Profiles + trail.Count - checkpoint.Bars);
        bookings.Rewind(checkpoint.Bookings);
        staff.Rewind(checkpoint.Staff);
        Profiles.Rewind(checkpoint.Profiles);
        while (trail.Count > checkpoint.Bars)
        {
            (int machine, int index, Bar bar, bool wasAdded) = trail[--trail.Count];
            if (wasAdded)
                bars[machine].RemoveAt(index);
            else
                bars[machine].Insert(index, bar);
        }

        doubts.Count = checkpoint.Unchecked;
        totals = checkpoint.Totals;
    }

    public void Commit()
    {
        bookings.Commit();
        staff.Commit();
        Profiles.Commit();
        trail.Count = doubts.Count = 0;
    }

    public void Remember()
    {
        work += Shop.Count / 2;
        bookings.Span.CopyTo(remembered);
        staff.Span.CopyTo(rememberedStaff);
    }

    public Solution Recall() => DraftOf(remembered, rememberedStaff).Priced(Shop);

    /// <summary>Nothing may be lifted.</summary>
    public Draft ToDraft() => DraftOf(bookings.Span, staff.Span);

    private Draft DraftOf(ReadOnlySpan<Booking> booked, ReadOnlySpan<int> crews)
    {
        var staffing = new Staffing(Shop);
        var draft = new Draft(new long[Shop.Count], new int[Shop.Count]) { Staffing = staffing };
        int width = Shop.MostDemands;
        for (int v = 0; v < Shop.Count; v++)
        {
            draft.Modes[v] = booked[v].Mode;
            if (booked[v].Mode < 0)
                continue;
            draft.Ends[v] = booked[v].End;
            staffing.Starts[v] = booked[v].Start;
            staffing.SetupStarts[v] = booked[v].SetupHours is null ? Staffing.NoSetup : booked[v].Setup.Start;
            crews.Slice(2 * v * width, width).CopyTo(staffing.Of(v));
            crews.Slice(((2 * v) + 1) * width, width).CopyTo(staffing.OfSetup(v));
        }

        return draft;
    }

    private ReadOnlySpan<int> StaffOf(int row) => staff.Span.Slice(row * Shop.MostDemands, Shop.MostDemands);

    private void SetStaff(int row, ReadOnlySpan<int> resources)
    {
        for (int k = 0; k < resources.Length; k++)
            staff.Edit((row * Shop.MostDemands) + k) = resources[k];
    }

    // Everything but the profiles and the setups' crews. Returns the index of its bar.
    private int Enter(int v, int number, ReadOnlySpan<int> resources, Period run)
    {
        ref readonly Mode mode = ref Shop.Modes[v][number];
        resources = resources[..mode.Needs.Length];
        SetStaff(2 * v, resources);
        bookings.Edit(v) = new()
        {
            Mode = number,
            Start = run.Start,
            End = run.End,
            Hours = Shop.HoursWith(mode.Hours, resources),
        };
        Count(v, 1);
        return mode.Machine == None ? None : AddBar(mode.Machine, new(run.Start, run.End, v, mode.Family));
    }

    private void Hold(int v, int sign)
    {
        int changes = Profiles.ChangeCount;
        Profiles.Hold(CrewOf(v), bookings[v].Run, sign);
        if (Shop.Steps[v].Stock is { } moves)
            Profiles.Move(moves, bookings[v].Run, sign);
        work += Tuning.Timetables.WorkPerChange * (2 + Profiles.ChangeCount - changes);
    }

    private void Count(int v, int sign)
    {
        long end = bookings[v].End;
        totals.Missing -= sign;
        totals.Cost += sign * (Shop.CostAt(v, end) + Shop.Modes[v][bookings[v].Mode].Cost);
        totals.Overrun += sign * Math.Clamp(end - Shop.Steps[v].Deadline, 0, Tuning.Timetables.OverrunIfMissing / 2);
    }

    private void SetAll(int job, int mode, int sign)
    {
        for (int v = Shop.JobStart[job]; v <= Shop.LastOf(job); v++)
        {
            bookings.Edit(v).Mode = mode;
            totals.Missing -= sign;
        }

        totals.Cost += sign * Shop.Rejection[job];
    }

    private long MaxTermCost()
    {
        long cost = 0;
        foreach (MaxTerm term in Shop.MaxTerms)
        {
            long level = long.MinValue;
            for (int i = 0; i < term.Operations.Length; i++)
            {
                if (IsBooked(term.Operations[i]))
                    level = Math.Max(level, bookings[term.Operations[i]].End - term.Offsets[i]);
            }

            work += term.Operations.Length / 4;
            cost += level == long.MinValue ? 0 : term.Weight * level;
        }

        return cost;
    }

    /// <summary>An operation's time on a machine.</summary>
    public readonly record struct Bar(long Start, long End, int Operation, int Family);

    public readonly record struct Checkpoint(
        int Bookings,
        int Staff,
        int Bars,
        int Profiles,
        int Unchecked,
        Totals Totals
    );

    public record struct Totals(long Cost, long Overrun, int Missing);

    public struct Booking
    {
        public long Start;
        public long End;

        /// <summary>In which it works: in an oven, those of the batch.</summary>
        public Calendar Hours;
        public Period Setup;

        /// <summary>Null unless a crew is booked for its setup.</summary>
        public Calendar? SetupHours;
        public int Mode;

        /// <summary>Whether the work before it has changed since its setup was fitted.</summary>
        public bool OwesSetup;

        public readonly Period Run => new(Start, End);
    }
}
