using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>A place for new work on a machine.</summary>
/// <param name="Position">Of the turn in the machine's line.</param>
/// <param name="Turn">The new turn, or the batch with its new member.</param>
/// <param name="Replaced">The turn that stands at that position now, if any.</param>
/// <param name="Follower">That turn with its new setup, unless the work joins it.</param>
internal sealed record Slot(int Position, Turn Turn, Turn? Replaced = null, Turn? Follower = null)
{
    public Turn[] Old => Replaced is null ? [] : [Replaced];

    public Turn[] New => Follower is null ? [Turn] : [Turn, Follower];
}

/// <summary>One machine's turns in the order of time, and the gaps between them. No turn ever moves.</summary>
internal sealed class MachineLine(Machine machine, List<Turn> turns, Bookings bookings, long now)
{
    private readonly Dictionary<(string?, string?), long> setupTimes = machine.Setups.ToDictionary(
        setup => (setup.From, setup.To),
        setup => setup.Time
    );

    public List<Turn> Turns => turns;

    /// <summary>The first place for an operation, in a gap or in a batch that has room.</summary>
    /// <param name="step">The operation with its way and its crew.</param>
    /// <param name="work">What it needs alone.</param>
    /// <param name="ready">Its earliest start.</param>
    /// <param name="latest">No later start is of use.</param>
    public Slot? Find(Placement step, Work work, long ready, long latest)
    {
        if (step.Operation.Size > machine.BatchCapacity)
            return null;
        int first = turns.FindIndex(turn => turn.Span.Start >= ready);
        for (int k = first < 0 ? turns.Count : first; k <= turns.Count; k++)
        {
            if (k > 0 && turns[k - 1].Span.End > latest)
                break;
            if ((Before(k, step, work, ready, latest) ?? Joining(k, step)) is { } slot)
                return slot;
        }

        return null;
    }

    private Slot? Before(int position, Placement step, Work work, long ready, long latest)
    {
        Turn? previous = position > 0 ? turns[position - 1] : null;
        Turn? next = turns.ElementAtOrDefault(position);
        long free = Math.Max(now, previous?.Span.End ?? 0);
        long taken = next?.Span.Start ?? ProblemValidator.MaxTime;
        if (Math.Max(free, ready) + work.Duration > taken || next?.Setup?.Span.Start < now)
            return null;

        // The next turn gets another setup, so the crew of its old one is free.
        next?.Setup?.Book(-1);
        try
        {
            string? family = step.Operation.Family;
            string? before = previous is null ? machine.InitialFamily : previous.Family;
            if (!TryChange(before, family, new(free, taken), out Changeover? setup))
                return null;
            long start = Math.Max(ready, setup?.Span.End ?? free);
            if (work.Earliest(start, Math.Min(latest, taken - work.Duration)) is not { } span || span.End > taken)
                return null;

            var turn = new Turn([step.At(span)], work) { Setup = setup };
            if (next is null)
                return new(position, turn);
            return TryChange(family, next.Family, new(span.End, taken), out Changeover? back)
                ? new(position, turn, next, next with { Setup = back })
                : null;
        }
        finally
        {
            next?.Setup?.Book();
        }
    }

    private Slot? Joining(int position, Placement step)
    {
        if (machine.BatchCapacity is not { } room || turns.ElementAtOrDefault(position) is not { } batch)
            return null;
        Placement[] members = [.. batch.Members, step.At(batch.Span)];
        if (batch.Family != step.Operation.Family || members.Sum(member => member.Operation.Size) > room)
            return null;

        Work joint = bookings.WorkOf(members);
        batch.Work.Book(batch.Span, -1);
        bool staysPut = joint.Earliest(batch.Span.Start, latest: batch.Span.Start) == batch.Span;
        batch.Work.Book(batch.Span);
        return staysPut ? new(position, batch with { Members = members, Work = joint }, batch) : null;
    }

    // The setup that ends first within a gap. It is null if it takes no time.
    private bool TryChange(string? from, string? to, Period gap, out Changeover? setup)
    {
        setup = null;
        long time = setupTimes.GetValueOrDefault((from, to));
        if (time == 0)
            return true;
        foreach (string[] crew in Bookings.Crews(machine.SetupNeeds))
        {
            Work work = bookings.SetupWork(machine, time, crew);
            if (work.Earliest(gap.Start, gap.End - time) is { } span && span.End <= (setup?.Span.End - 1 ?? gap.End))
                setup = new(work, span, crew);
        }

        return setup is not null;
    }
}
