using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>
/// Puts new jobs into the gaps of a plan, each operation where it ends first. No other operation moves; only the setup
/// after a new one may change. Where a maximum wait is passed, the operation before it is tried again later.
/// </summary>
internal sealed class GapInsertion
{
    // Maximum waits that can never hold would be tried again in every week to come.
    private const int MostRetries = 200;

    private readonly Bookings bookings;
    private readonly long now;
    private readonly StockLedger stock;
    private readonly Dictionary<string, MachineLine> lines;
    private readonly Dictionary<string, long> ends;
    private readonly Stack<Entry> booked = [];

    private GapInsertion(Problem problem, Schedule plan, CheckReport report, long now)
    {
        this.now = now;
        bookings = new(problem, plan, report.Setups);
        stock = new(problem);
        ends = report.Jobs.ToDictionary(job => job.Job, job => job.End);
        ILookup<string, Turn> turns = bookings.Turns.Where(turn => turn.HoldsMachine).ToLookup(turn => turn.Machine);
        lines = problem.Machines.ToDictionary(
            one => one.Id,
            one => new MachineLine(one, [.. turns[one.Id]], bookings, now)
        );
        foreach (Turn turn in bookings.Turns)
            Book(turn, 1);
    }

    /// <summary>
    /// The plan with the jobs in it, or null if one finds no place. Their deadlines are not looked at.
    /// </summary>
    /// <param name="problem">With the new jobs.</param>
    /// <param name="plan">Valid, but without them.</param>
    /// <param name="report">The checker's, of that plan.</param>
    /// <param name="jobs">The ids of the new jobs.</param>
    /// <param name="now">Nothing new starts earlier.</param>
    public static Schedule? Into(
        Problem problem,
        Schedule plan,
        CheckReport report,
        IReadOnlySet<string> jobs,
        long now
    )
    {
        var insertion = new GapInsertion(problem, plan, report, now);
        List<Job> open = [.. problem.JobOrder.Sorted.Select(j => problem.Jobs[j]).Where(job => jobs.Contains(job.Id))];

        // One new job may need the material that another makes.
        while (open.Count > 0)
        {
            if (open.RemoveAll(insertion.TryInsert) == 0)
                return null;
        }

        return insertion.Added(plan);
    }

    private bool TryInsert(Job job)
    {
        int others = booked.Count;
        var leastEnds = new long[job.Operations.Count];
        int retries = 0;
        while (booked.Count - others is var index && index < leastEnds.Length)
        {
            Handover? previous = index == 0 ? null : booked.Peek().Handover;
            Entry? next = retries < MostRetries ? Earliest(job, index, previous, leastEnds[index]) : null;
            if (next is null)
            {
                while (booked.Count > others)
                    Apply(booked.Pop(), -1);
                return false;
            }

            if (previous?.WaitsTooLongFor(next.Placed.Start) == true)
            {
                leastEnds[index - 1] = next.Placed.Start - previous.Value.Operation.MaxWait!.Value;
                Apply(booked.Pop(), -1);
                retries++;
                continue;
            }

            Apply(next, 1);
            booked.Push(next);
        }

        ends[job.Id] = booked.Peek().Placed.End + job.Operations[^1].MinWait;
        return true;
    }

    private Entry? Earliest(Job job, int index, Handover? previous, long leastEnd)
    {
        if (Released(job, index) is not { } released)
            return null;
        Operation operation = job.Operations[index];
        Entry? best = null;
        foreach (Alternative way in operation.Alternatives.OrderBy(way => way.Cost))
        {
            foreach (string[] crew in Bookings.Crews(operation.NeedsOf(way)))
            {
                var row = new ScheduledOperation(job.Id, index, way.Machine, 0, 0) { Resources = crew };
                var step = new Placement(job, row, bookings.Hours.Of(way.Machine, crew), way);
                Work work = bookings.WorkOf([step]);
                long ready = Math.Max(released, previous?.EarliestStart(work, way.Duration) ?? 0);
                if (leastEnd > 0)
                    ready = Math.Max(ready, work.StartToEndFrom(leastEnd, way.Duration));
                long latest = best?.Placed.End ?? ProblemValidator.MaxTime;
                if (
                    Place(step, work, ready, latest) is { } found
                    && found.Placed.End < latest
                    && IsReadAsItself(found.Placed)
                )
                {
                    best = found;
                }
            }
        }

        return best;
    }

    // A row does not name its alternative, so the checker takes the cheapest that fits it.
    private bool IsReadAsItself(Placement placed)
    {
        bool isBatch = bookings.Machines.GetValueOrDefault(placed.Row.Machine)?.BatchCapacity is not null;
        return AlternativeRule.Chosen(placed.Operation, placed.Row, placed.Hours, isBatch) == placed.Way;
    }

    private Entry? Place(Placement step, Work work, long ready, long latest)
    {
        if (work.Duration == 0 || !step.Row.HasMachine)
            return work.Earliest(ready, latest) is { } span ? new(null, new(0, new([step.At(span)], work))) : null;
        MachineLine line = lines[step.Row.Machine];
        return line.Find(step, work, ready, latest) is { } slot ? new(line, slot) : null;
    }

    // Null while it waits for a job that has no place, or for material that never comes.
    private long? Released(Job job, int index)
    {
        Operation operation = job.Operations[index];
        string[] awaited = [.. operation.After, .. index == 0 ? job.After : []];
        if (!awaited.All(ends.ContainsKey) || stock.EarliestStart(operation) is not { } supplied)
            return null;
        return awaited.Select(id => ends[id]).Concat([now, job.Release, operation.Release, supplied]).Max();
    }

    private void Apply(Entry entry, int sign)
    {
        Slot slot = entry.Slot;
        Turn[] leaving = sign > 0 ? slot.Old : slot.New;
        Turn[] coming = sign > 0 ? slot.New : slot.Old;
        Array.ForEach(leaving, turn => Book(turn, -1));
        Array.ForEach(coming, turn => Book(turn, 1));
        entry.Line?.Turns.RemoveRange(slot.Position, leaving.Length);
        entry.Line?.Turns.InsertRange(slot.Position, coming);
    }

    private void Book(Turn turn, int sign)
    {
        turn.Work.Book(turn.Span, sign);
        turn.Setup?.Book(sign);
        foreach (Placement member in turn.Members)
            stock.Book(member, sign);
    }

    private Schedule Added(Schedule plan)
    {
        // Where a turn was changed twice, the later entry comes first.
        Dictionary<(string, int), ScheduledOperation> changed = [];
        foreach (Turn turn in booked.SelectMany(entry => entry.Slot.New))
        {
            foreach ((int k, Placement member) in turn.Members.Index())
            {
                Changeover? setup = k == 0 && turn.Setup is { Crew.Count: > 0 } ? turn.Setup : null;
                ScheduledOperation row = member.Row with
                {
                    SetupStart = setup?.Span.Start,
                    SetupResources = setup?.Crew ?? [],
                };
                changed.TryAdd((row.Job, row.Index), row);
            }
        }

        IEnumerable<ScheduledOperation> rows = plan.Operations.Concat(
            booked.Reverse().Select(entry => entry.Placed.Row)
        );
        return new(rows.Select(row => changed.GetValueOrDefault((row.Job, row.Index), row)));
    }

    /// <summary>A new operation, which is the last member of its slot's turn.</summary>
    private sealed record Entry(MachineLine? Line, Slot Slot)
    {
        public Placement Placed => Slot.Turn.Members[^1];

        public Handover Handover => new(Placed.Operation, Placed.Hours, Slot.Turn.Span, Placed.Way!.Duration);
    }
}
