using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Carlier and Pinson's edge finding, in Nuijten's quadratic form. If an operation and a set of others do not all fit
/// before the set's latest end, the operation goes after the whole set. The same runs backwards on the negative views.
/// </summary>
internal sealed class EdgeFinder
{
    private readonly Trail trail;
    private readonly int[] machineOf;
    private readonly bool[] touched;
    private readonly UncheckedList<int> queue = new();

    // For each machine and direction, its operations by earliest start. The order changes little between calls.
    private readonly Task[][] machineOrders;

    public EdgeFinder(Variables variables, Trail trail)
    {
        this.trail = trail;
        Shop shop = variables.Shop;
        machineOf =
        [
            .. variables.Node.Select(node => node == Shop.None || node >= shop.Count ? Shop.None : shop.Machine[node]),
        ];
        touched = new bool[shop.MachineCount];
        machineOrders =
        [
            .. from machineOrder in shop.OnMachine
            from side in (int[])[0, Literal.Lanes]
            select Array.ConvertAll(machineOrder, v => new Task
            {
                View = variables.View[v] + side,
                Length = (int)shop.Duration[v],
                Lead = side == 0 ? (int)shop.Duration[v] : 0,
            }),
        ];
    }

    public bool HasWork => queue.Count > 0;

    public long Work { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch(int view)
    {
        if (machineOf[view] is var machine and not Shop.None && !touched[machine])
        {
            touched[machine] = true;
            queue.Add(machine);
        }
    }

    public void TouchAll()
    {
        for (int view = 0; view < machineOf.Length; view++)
            Touch(view);
    }

    /// <summary>Looks at one touched machine. Returns false if the trail refuses a bound.</summary>
    public bool Propagate()
    {
        int machine = queue[--queue.Count];
        touched[machine] = false;
        return Propagate(machineOrders[2 * machine]) && Propagate(machineOrders[(2 * machine) + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Propagate(Span<Task> machineOrder)
    {
        int longest = 0;
        for (int i = 0; i < machineOrder.Length; i++)
        {
            Task task = machineOrder[i];
            task.Start = trail.Bounds[task.View] - task.Lead;
            task.End = trail.Upper(task.View) - task.Lead + task.Length;
            longest = Math.Max(longest, task.Length);
            int k = i;
            while (k > 0 && machineOrder[k - 1].Start > task.Start)
            {
                machineOrder[k] = machineOrder[k - 1];
                k--;
            }
            machineOrder[k] = task;
        }

        Work += 2 * machineOrder.Length;
        for (int i = 0; i < machineOrder.Length; i++)
        {
            if (i > 0 && machineOrder[i].End == machineOrder[i - 1].End)
                continue;
            Work += (machineOrder.Length + 1) / 2;
            if (!Propagate(machineOrder, machineOrder[i].End))
                return false;
        }

        return true;
    }

    // The sets are the operations that end by the deadline and start no earlier than one of them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Propagate(Span<Task> machineOrder, int deadline)
    {
        int load = 0;
        int finish = int.MinValue;
        int from = -1;
        for (int i = machineOrder.Length - 1; i >= 0; i--)
        {
            ref Task task = ref machineOrder[i];
            load += task.End <= deadline ? task.Length : 0;
            if (task.End <= deadline && task.Start + load > finish)
            {
                finish = task.Start + load;
                from = i;
            }
            task.Load = load;
            task.Finish = finish;
            task.From = from;
        }

        if (finish > deadline)
            return Overload(machineOrder, from, deadline);

        // The set's first operation, among those passed, that leaves the least room.
        int fullest = int.MinValue;
        int first = -1;
        for (int i = 0; i < machineOrder.Length; i++)
        {
            ref Task task = ref machineOrder[i];
            if (task.Start + task.Load > fullest && task.End <= deadline)
            {
                fullest = task.Start + task.Load;
                first = i;
            }
            if (task.End <= deadline || task.Start >= finish)
                continue;

            bool holds =
                fullest + task.Length > deadline
                    ? After(machineOrder, i, first, from, deadline)
                    : task.Start + task.Load + task.Length <= deadline
                        || task.Finish <= task.Start
                        || After(machineOrder, i, i, task.From, deadline);
            if (!holds)
                return false;
        }

        return true;
    }

    // Operation i does not fit with the set from `first` on, so it starts after the set from `from` on is done.
    private bool After(Span<Task> machineOrder, int i, int first, int from, int deadline)
    {
        first = Math.Min(first, from);
        Literal pushed = machineOrder[i].StartsFrom(machineOrder[from].Start + machineOrder[from].Load);
        if (trail.IsTrue(pushed))
            return true;

        int notes = trail.Notes.Count;
        int end = machineOrder[first].Start + machineOrder[first].Load + machineOrder[i].Length - 1;
        trail.Notes.Add(machineOrder[i].StartsFrom(machineOrder[first].Start));
        for (int k = first; k < machineOrder.Length; k++)
        {
            if (machineOrder[k].End <= deadline)
                Note(machineOrder[k], machineOrder[k < from ? first : from].Start, end);
        }

        return trail.Raise(pushed, Cause.Notes, new(notes, trail.Notes.Count - notes));
    }

    // The set needs more time than it has. Its first operation would have to end later than it may.
    private bool Overload(Span<Task> machineOrder, int from, int deadline)
    {
        int notes = trail.Notes.Count;
        int finish = machineOrder[from].Start + machineOrder[from].Load;
        trail.Notes.Add(machineOrder[from].StartsFrom(machineOrder[from].Start));
        for (int k = from + 1; k < machineOrder.Length; k++)
        {
            if (machineOrder[k].End <= deadline)
                Note(machineOrder[k], machineOrder[from].Start, finish - 1);
        }

        return trail.Raise(
            machineOrder[from].StartsFrom(finish - machineOrder[from].Length),
            Cause.Notes,
            new(notes, trail.Notes.Count - notes)
        );
    }

    private void Note(in Task task, int start, int end)
    {
        trail.Notes.Add(task.StartsFrom(start));
        trail.Notes.Add(task.StartsFrom(end - task.Length + 1).Not);
    }

    private struct Task
    {
        // The view's value is the start plus the lead.
        public int View;
        public int Lead;
        public int Length;
        public int Start;
        public int End;

        // For the set from here on: its work, its earliest finish, and where the subset that gives that finish begins.
        public int Load;
        public int Finish;
        public int From;

        public readonly Literal StartsFrom(int start) => new(View, start + Lead);
    }
}
