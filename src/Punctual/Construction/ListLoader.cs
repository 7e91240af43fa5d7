using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>
/// The serial schedule generation scheme (Kolisch 1996) on a <see cref="Timetable"/>: of the operations whose
/// predecessors are booked, the first by a priority goes into the first gap that takes it. Steps that maximum waits tie
/// together go in together. One that lacks a material is tried again after the next operation that makes something.
/// </summary>
internal sealed class ListLoader(Timetable table, RouteLoader loader)
{
    private const int None = Shop.None;

    private readonly Shop shop = table.Shop;

    private readonly PriorityQueue<int, (long, int)> ready = new();
    private readonly List<int> blocked = [];

    /// <summary>
    /// A schedule in which planned operations keep their machines, and their times as far as they can. New ones come
    /// after them. It may miss deadlines, and is null if some work finds no place.
    /// </summary>
    public static Draft? Repair(Shop shop, (long End, int Mode)?[] planned)
    {
        var random = new Rng(0);
        var table = new Timetable(shop, random);
        var wishes = new Draft(
            Array.ConvertAll(planned, row => Math.Clamp(row?.End ?? 0, 0, shop.Horizon)),
            Array.ConvertAll(planned, row => row?.Mode ?? ScheduleRows.NoMode)
        );
        long[] keys =
        [
            .. shop.Operations.Select(v =>
                wishes.Modes[v] >= 0 ? shop.Modes[v][wishes.Modes[v]].StartOf(wishes.Ends[v])
                : shop.Duration[v] == 0 || shop.Modes[v] is [{ Machine: None, Needs: [] }] ? 0
                : shop.Horizon + shop.EarliestEnd[v]
            ),
        ];
        for (int v = 0; v < shop.Count; v++)
            wishes.Ends[v] = Math.Min(wishes.Ends[v], shop.LatestEnd[v]);
        return new ListLoader(table, new(table, random)).Load(keys, wishes) ? table.ToDraft() : null;
    }

    /// <summary>
    /// Fills the timetable anew, and returns whether everything has a place. Deadlines may be missed. Jobs that find no
    /// place stay lifted.
    /// </summary>
    /// <param name="keys">By operation. The lowest goes first.</param>
    /// <param name="wishes">The jobs to reject, and for each operation a least end and perhaps a mode.</param>
    public bool Load(long[] keys, Draft wishes)
    {
        table.Clear();
        table.IsLenient = true;
        blocked.Clear();
        foreach (int job in shop.Jobs.Where(job => IsLeftOut(job, wishes)))
            table.Reject(job);
        BookPins(wishes);
        int[] missing = [.. shop.Operations.Select(v => shop.Links.Before[v].Count)];
        for (int v = shop.Count - 1; v > 0; v--)
        {
            missing[IsTied(v - 1) ? v - 1 : v] +=
                IsTied(v - 1) ? missing[v]
                : shop.JobPrevious[v] == None ? 0
                : 1;
        }
        void Offer(int v)
        {
            if (missing[v] == 0 && table[v].Mode != Shop.Rejected)
                ready.Enqueue(v, (keys[v], v));
        }

        foreach (int v in shop.Operations.Where(v => !IsTied(v - 1)))
            Offer(v);
        while (ready.TryDequeue(out int first, out _))
        {
            int last = first;
            while (IsTied(last))
                last++;
            if (!table.IsBooked(first) && !loader.Forward(first, last, wishes) && !loader.Forward(first, last))
            {
                blocked.Add(first);
                continue;
            }

            table.Commit();
            foreach (int after in shop.Precedences.After[last])
            {
                int head = after;
                while (IsTied(head - 1))
                    head--;
                missing[head]--;
                Offer(head);
            }

            if (
                blocked.Count > 0
                && Enumerable.Range(first, last - first + 1).Any(v => shop.Steps[v].Stock?.Makes.Length > 0)
            )
            {
                blocked.ForEach(Offer);
                blocked.Clear();
            }
        }

        return table.Missing == 0 && table.Close();
    }

    /// <summary>Books the operations that have only one place, so that nothing takes it.</summary>
    public void BookPins(Draft wishes)
    {
        foreach (int v in shop.HasDeadlines ? shop.Operations.Where(IsFixed) : [])
        {
            Timetable.Checkpoint before = table.Save();
            if (loader.Forward(v, v, wishes) && table[v].End > shop.Steps[v].Deadline)
                table.Undo(before);
        }
    }

    private bool IsTied(int v) => v >= 0 && shop.Steps[v].Handover is { IsTied: true };

    private bool IsFixed(int v) => shop.IsPinned(v) && !IsTied(v) && !IsTied(v - 1);

    private bool IsLeftOut(int job, Draft wishes) =>
        !shop.IsRequired(job)
        && (
            wishes.Modes[shop.JobStart[job]] == Shop.Rejected
            || shop.Route(job).SelectMany(v => shop.Links.Before[v]).Any(before => table[before].Mode == Shop.Rejected)
        );
}
