using Punctual.Shops;

namespace Punctual.Planning;

/// <summary>
/// Puts moved operations back on their earlier rows wherever the schedule stays valid and costs no more. An operation
/// takes along whatever now stands in its earlier place. Groups are tried whole, and halved where that fails.
/// </summary>
internal sealed class PutBack
{
    private readonly Problem problem;
    private readonly ScheduledOperation[] rows;
    private readonly ScheduledOperation?[] before;
    private readonly List<int>[] blockers;
    private readonly Func<bool> goesOn;
    private readonly HashSet<string> failed = [];
    private decimal cost;
    private long checkedRows;

    /// <param name="problem">With any price of moves.</param>
    /// <param name="schedule">A valid schedule of it.</param>
    /// <param name="earlier">The earlier row of a row's operation.</param>
    /// <param name="goesOn">Whether there is time left.</param>
    public PutBack(
        Problem problem,
        IEnumerable<ScheduledOperation> schedule,
        Func<ScheduledOperation, ScheduledOperation?> earlier,
        Func<bool> goesOn
    )
    {
        this.problem = problem;
        this.goesOn = goesOn;
        rows = [.. schedule];
        before = Array.ConvertAll(rows, row => earlier(row));
        blockers = Array.ConvertAll(rows, _ => new List<int>());
        cost = Checker.Check(problem, new(rows)).Cost.Total;
    }

    private bool HasBudget => checkedRows < Tuning.Planning.MostRowsChecked && goesOn();

    private int[] Moved => [.. Enumerable.Range(0, rows.Length).Where(IsMoved).OrderBy(k => before[k]!.Start)];

    public ScheduledOperation[] Run()
    {
        if (Moved.Length == 0 || Try(Moved))
            return rows;
        FindBlockers();
        int count = int.MaxValue;
        while (Moved.Length < count && HasBudget)
        {
            count = Moved.Length;
            failed.Clear();
            Halve(Free());
        }

        return rows;
    }

    private bool IsMoved(int k) => before[k] is not null && before[k] != rows[k];

    // Those that nothing new stands in the way of, however far round.
    private int[] Free()
    {
        ILookup<int, int> blocked = Moved
            .SelectMany(k => blockers[k], (k, other) => (k, other))
            .ToLookup(arc => arc.other, arc => arc.k);
        var pending = new Stack<int>(Enumerable.Range(0, rows.Length).Where(k => before[k] is null));
        HashSet<int> stuck = [.. pending];
        while (pending.TryPop(out int other))
        {
            foreach (int k in blocked[other].Where(stuck.Add))
                pending.Push(k);
        }

        return [.. Moved.Where(k => !stuck.Contains(k))];
    }

    private void Halve(int[] group)
    {
        group = Array.FindAll(group, IsMoved);
        if (group.Length == 0 || !HasBudget)
            return;
        int[] all = WithBlockers(group);
        if ((failed.Add(string.Join(' ', all)) && Try(all)) || group.Length == 1)
            return;
        Halve(group[..(group.Length / 2)]);
        Halve(group[(group.Length / 2)..]);
    }

    private int[] WithBlockers(int[] group)
    {
        HashSet<int> all = [.. group];
        var pending = new Stack<int>(group);
        while (pending.TryPop(out int k))
        {
            foreach (int other in blockers[k].Where(other => IsMoved(other) && all.Add(other)))
                pending.Push(other);
        }

        checkedRows += all.Count / 16;
        return [.. all.Order()];
    }

    private bool Try(int[] group)
    {
        ScheduledOperation[] trial = [.. rows];
        Array.ForEach(group, k => trial[k] = before[k]!);
        checkedRows += rows.Length;
        CheckReport report = Checker.Check(problem, new(trial));
        if (!report.IsValid || report.Cost.Total > cost)
            return false;
        cost = report.Cost.Total;
        trial.CopyTo(rows, 0);
        return true;
    }

    // Only what is sure to be in the way. The checker finds the rest.
    private void FindBlockers()
    {
        HashSet<string> single =
        [
            .. problem.Resources.Where(one => one is { Capacity: 1, Periods.Count: 0 }).Select(one => one.Id),
        ];
        HashSet<string> ovens = [.. problem.Machines.Where(one => one.BatchCapacity is not null).Select(one => one.Id)];
        IEnumerable<(bool IsMachine, string Id)> Held(ScheduledOperation row) =>
            row.End == row.Start
                ? []
                : row
                    .Resources.Where(single.Contains)
                    .Select(id => (false, id))
                    .Concat(row.HasMachine ? [(true, row.Machine)] : []);
        var holders = Enumerable
            .Range(0, rows.Length)
            .Where(k => before[k] != rows[k])
            .SelectMany(k => Held(rows[k]), (k, held) => (k, held))
            .GroupBy(entry => entry.held, entry => entry.k)
            .ToDictionary(line => line.Key, line => line.OrderBy(k => rows[k].End).ToArray());
        var ends = holders.ToDictionary(line => line.Key, line => Array.ConvertAll(line.Value, k => rows[k].End));
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        foreach (int k in Moved)
        {
            ScheduledOperation old = before[k]!;
            foreach ((bool, string) held in Held(old).Where(holders.ContainsKey))
            {
                int first = Periods.LastAtOrBefore(ends[held], old.Start) + 1;
                IEnumerable<int> others = holders[held].Skip(first).TakeWhile(other => rows[other].Start < old.End);
                blockers[k]
                    .AddRange(others.Where(other => !(ovens.Contains(old.Machine) && rows[other].Start == old.Start)));
            }

            bool Breaks(ScheduledOperation first, ScheduledOperation next)
            {
                Operation step = jobs[first.Job].Operations[first.Index];
                long ready = step.MinWait + (step.Transfer is null ? first.End : first.Start + 1);
                return next.Start < ready || next.End < first.End || next.Start - first.End > step.MaxWait;
            }

            if (k > 0 && rows[k - 1].Job == old.Job && Breaks(rows[k - 1], old))
                blockers[k].Add(k - 1);
            if (k + 1 < rows.Length && rows[k + 1].Job == old.Job && Breaks(old, rows[k + 1]))
                blockers[k].Add(k + 1);
        }
    }
}
