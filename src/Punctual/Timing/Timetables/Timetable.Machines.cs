using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

// The bars on each machine, with the batches that they form and the setups between those.
internal sealed partial class Timetable
{
    private readonly int[] setupStaff;

    /// <summary>The family that a machine has in the gap before a bar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FamilyBefore(int machine, int index) =>
        index == 0 ? Shop.Setups[machine].Initial : bars[machine][index - 1].Family;

    /// <summary>When the gap before a bar begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FreeBefore(int machine, int index) => index == 0 ? 0 : bars[machine][index - 1].End;

    /// <summary>
    /// The first end of a setup that may begin at a time. The result is beyond the limit if there is none by then.
    /// </summary>
    public long SetupEnd(int machine, long free, long time, long limit)
    {
        MachineRules rules = Shop.Machines[machine];
        long end = rules.SetupEnd(free, time);
        if (time == 0 || rules.SetupNeeds.Length == 0 || end > limit)
            return end;
        end = limit + 1;
        foreach (ReadOnlySpan<int> resources in new StaffChoices(rules.SetupNeeds, setupStaff, random))
        {
            var crew = new Crew(rules.SetupNeeds, resources, Shop.HoursWith(rules.Hours, resources));
            long from = free;
            while (
                from < end && Stops.Earliest(rules.SetupStops, crew.Hours, from, time, true) is var run && run.End < end
            )
            {
                work += Tuning.Timetables.WorkPerLook;
                from = Profiles.FirstClear(crew, run);
                end = from == run.Start ? run.End : end;
            }
        }

        return end;
    }

    /// <summary>
    /// The last start of a setup that must end by a limit. The result is before <paramref name="free"/> if there is
    /// none from then on.
    /// </summary>
    public long SetupStart(int machine, long free, long time, long limit)
    {
        MachineRules rules = Shop.Machines[machine];
        long start = rules.SetupStart(limit, time);
        if (time == 0 || rules.SetupNeeds.Length == 0 || start < free)
            return start;
        start = free - 1;
        foreach (ReadOnlySpan<int> resources in new StaffChoices(rules.SetupNeeds, setupStaff, random))
        {
            var crew = new Crew(rules.SetupNeeds, resources, Shop.HoursWith(rules.Hours, resources));
            start = LastSetup(rules, crew, start + 1, time, limit)?.Start ?? start;
        }

        return start;
    }

    /// <summary>Gives back the crew of an operation's setup, which is then owed.</summary>
    public void ReleaseSetup(int v)
    {
        if (bookings[v].SetupHours is { } hours)
        {
            Demand[] needs = Shop.Machines[Shop.Modes[v][bookings[v].Mode].Machine].SetupNeeds;
            Profiles.Hold(new(needs, StaffOf((2 * v) + 1), hours), bookings[v].Setup, -1);
            work += Tuning.Timetables.WorkPerChange;
        }

        ref Booking booking = ref bookings.Edit(v);
        booking.SetupHours = null;
        booking.OwesSetup = true;
    }

    private Period? LastSetup(MachineRules rules, in Crew crew, long free, long time, long limit)
    {
        while (Stops.Latest(rules.SetupStops, crew.Hours, limit, time, pauses: true) is var run && run.Start >= free)
        {
            work += Tuning.Timetables.WorkPerLook;
            limit = Profiles.LastClear(crew, run);
            if (limit == run.End)
                return run;
        }

        return null;
    }

    // The setup goes as late as it can, so that the machine is not set up long before its work.
    private bool FitSetup(int machine, int index)
    {
        Bar bar = bars[machine][index];
        MachineRules rules = Shop.Machines[machine];
        long time = rules.Setups[FamilyBefore(machine, index), bar.Family].Time;
        long free = FreeBefore(machine, index);
        bookings.Edit(bar.Operation).OwesSetup = false;
        if (time == 0 || rules.SetupNeeds.Length == 0)
            return rules.SetupEnd(free, time) <= bar.Start;
        foreach (ReadOnlySpan<int> resources in new StaffChoices(rules.SetupNeeds, setupStaff, random))
        {
            var crew = new Crew(rules.SetupNeeds, resources, Shop.HoursWith(rules.Hours, resources));
            if (LastSetup(rules, crew, free, time, bar.Start) is not { } run)
                continue;
            BookSetup(bar.Operation, crew, run);
            return true;
        }

        return false;
    }

    private void BookSetup(int v, in Crew crew, Period run)
    {
        SetStaff((2 * v) + 1, crew.Staff);
        Profiles.Hold(crew, run, 1);
        ref Booking booking = ref bookings.Edit(v);
        booking.Setup = run;
        booking.SetupHours = crew.Hours;
        work += Tuning.Timetables.WorkPerChange;
    }

    private bool IsJoined(int machine, int index) =>
        index > 0 && index < bars[machine].Count && bars[machine][index - 1].Start == bars[machine][index].Start;

    // What the setups gain in cost if a batch of this family comes before a bar.
    private long SetupCostOf(int machine, int index, int family)
    {
        SetupTable table = Shop.Setups[machine];
        int before = FamilyBefore(machine, index);
        if (index == bars[machine].Count)
            return table[before, family].Cost;
        int after = bars[machine][index].Family;
        return table[before, family].Cost + table[family, after].Cost - table[before, after].Cost;
    }

    private int AddBar(int machine, in Bar bar)
    {
        int index = IndexAfter(machine, bar.End);
        if (Shop.Setups[machine].HasCosts && FreeBefore(machine, index) < bar.End)
            totals.Cost += SetupCostOf(machine, index, bar.Family);
        bars[machine].Insert(index, bar);
        trail.Add((machine, index, bar, true));
        return index;
    }

    private void RemoveBar(int v, int machine)
    {
        UncheckedList<Bar> list = bars[machine];
        int first = IndexAfter(machine, bookings[v].Start);
        int index = first;
        while (list[index].Operation != v)
            index++;
        Bar bar = list[index];
        list.RemoveAt(index);
        trail.Add((machine, index, bar, false));
        if (first < list.Count && list[first].Start == bar.Start)
            CheckBatch(machine, first);
        else if (Shop.Setups[machine].HasCosts)
            totals.Cost -= SetupCostOf(machine, index, bar.Family);
        if (index > first || index == list.Count || Shop.Setups[machine].IsFree)
            return;
        ReleaseSetup(list[index].Operation);
        doubts.Add(list[index].Operation);
    }

    private void CheckBatch(int machine, int first)
    {
        Bar bar = bars[machine][first];
        (Calendar hours, long longest, int end) = BatchAt(machine, first);
        if (hours.Earliest(bar.Start, longest).End == bar.End)
            return;
        for (int i = first; i < end; i++)
            Stranded.Add(bars[machine][i].Operation);
    }

    /// <summary>The hours and the work of the batch that begins with a bar, and the index after its last.</summary>
    public (Calendar Hours, long Work, int End) BatchAt(int machine, int first)
    {
        Calendar hours = Shop.Machines[machine].Hours;
        long longest = 0;
        int end = first;
        do
        {
            int v = bars[machine][end].Operation;
            ref readonly Mode mode = ref Shop.Modes[v][bookings[v].Mode];
            hours = Shop.HoursWith(hours, StaffOf(2 * v)[..mode.Needs.Length]);
            longest = Math.Max(longest, mode.Duration);
        } while (IsJoined(machine, ++end));
        return (hours, longest, end);
    }

    // Gives each batch its hours, and books the crew of its setup.
    private void AdoptLoads(int machine, Staffing staffing)
    {
        MachineRules rules = Shop.Machines[machine];
        int first = 0;
        while (first < bars[machine].Count)
        {
            (Calendar hours, _, int end) = BatchAt(machine, first);
            Bar leader = bars[machine][first];
            long time = rules.Setups[FamilyBefore(machine, first), leader.Family].Time;
            foreach (Bar bar in bars[machine].Span[first..end])
            {
                bookings.Span[bar.Operation].Hours = hours;
                long start = staffing.SetupStarts[bar.Operation];
                if (start == Staffing.NoSetup || time == 0 || bookings[leader.Operation].SetupHours is not null)
                    continue;
                ReadOnlySpan<int> resources = staffing.OfSetup(bar.Operation)[..rules.SetupNeeds.Length];
                var crew = new Crew(rules.SetupNeeds, resources, Shop.HoursWith(rules.Hours, resources));
                BookSetup(leader.Operation, crew, crew.Hours.Earliest(start, time));
            }

            first = end;
        }
    }
}
