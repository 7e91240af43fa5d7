namespace Punctual.Checking;

/// <summary>A row has the machine, the resources and the working time of one of its operation's alternatives.</summary>
internal static class AlternativeRule
{
    /// <summary>
    /// The alternative that a row stands for: of those that fit it, the cheapest, then the shortest, then the one
    /// that needs least. In a batch, the row's length is for <see cref="BatchRule"/> to judge.
    /// </summary>
    public static Alternative? Chosen(Operation operation, ScheduledOperation row, WorkingTime hours, bool isBatch)
    {
        Alternative? best = null;
        IReadOnlyList<Alternative> ways = operation.Alternatives;
        for (int i = 0; i < ways.Count; i++)
        {
            Alternative way = ways[i];
            bool fits =
                way.Machine == row.Machine
                && Meets(row.Resources, operation.NeedsOf(way))
                && ((isBatch && way.Duration > 0) || Runs(row, hours, way.Duration));
            if (fits && (best is null || IsPreferred(way, best)))
                best = way;
        }

        return best;
    }

    /// <summary>Whether the row starts in an open tick, and ends after so many of them.</summary>
    public static bool Runs(ScheduledOperation row, WorkingTime hours, long work) =>
        hours.End(row.Start, work) == row.End && (work == 0 || hours.IsAlwaysOpen || hours.IsOpen(row.Start));

    /// <summary>Whether there is one id for each need, and each can meet its need.</summary>
    public static bool Meets(IReadOnlyList<string> ids, IReadOnlyList<Need> needs)
    {
        bool meets = ids.Count == needs.Count;
        for (int k = 0; meets && k < ids.Count; k++)
            meets = needs[k].AnyOf.Contains(ids[k]);
        return meets;
    }

    public static string Machines(Operation operation) =>
        string.Join(" or ", operation.Alternatives.Select(way => MachineName(way.Machine)).Distinct());

    public static string Describe(IReadOnlyList<string> ids) => ids.Count == 0 ? "no resource" : string.Join(", ", ids);

    public static string Describe(IReadOnlyList<Need> needs) =>
        needs.Count == 0 ? "none" : string.Join(", and ", needs.Select(need => string.Join(" or ", need.AnyOf)));

    public static void Check(Inspection inspection, Placement placed)
    {
        if (placed.Way is not null)
            return;

        Operation operation = placed.Operation;
        ScheduledOperation row = placed.Row;
        IReadOnlyList<Alternative> ways = [.. operation.Alternatives.Where(way => way.Machine == row.Machine)];
        if (ways.Count == 0)
        {
            inspection.Add(
                ViolationKind.Machine,
                placed,
                $"{placed} runs on {MachineName(row.Machine)}, but needs {Machines(operation)}"
            );
            ways = operation.Alternatives;
        }

        Alternative[] staffed = [.. ways.Where(way => Meets(row.Resources, operation.NeedsOf(way)))];
        if (staffed.Length == 0)
        {
            string needs = string.Join("; or ", ways.Select(way => Describe(operation.NeedsOf(way))).Distinct());
            inspection.Add(ViolationKind.Need, placed, $"{placed} has {Describe(row.Resources)}, but needs {needs}");
        }

        long[] durations = [.. (staffed.Length > 0 ? staffed : ways).Select(way => way.Duration).Distinct()];
        if (!inspection.IsBatchMachine(row.Machine) || durations is [0])
            CheckLength(inspection, placed, placed.ToString(), placed.Hours, durations);
    }

    /// <summary>Says why the row does not run for any of these durations, if it does not.</summary>
    public static void CheckLength(
        Inspection inspection,
        Placement placed,
        string name,
        WorkingTime hours,
        params long[] durations
    )
    {
        if (Array.Exists(durations, duration => Runs(placed.Row, hours, duration)))
            return;

        long start = placed.Start;
        long end = placed.End;
        string takes = string.Join(" or ", durations.Select(inspection.Words.Span));
        if (hours.NextClosed(start, end) >= end)
        {
            inspection.Add(
                ViolationKind.Duration,
                placed,
                $"{name} runs from {start:start} to {end:end}, but takes {takes}"
            );
            return;
        }

        long worked = hours.Between(start, end);
        if (!hours.IsOpen(start))
        {
            inspection.Add(
                ViolationKind.Break,
                placed,
                $"{name} starts at {start:start}, {InBreak(inspection, placed, start)}"
            );
        }
        else if (durations.Contains(worked))
        {
            inspection.Add(
                ViolationKind.Break,
                placed,
                $"{name} ends at {end:end}, but is done at {hours.End(start, worked):end}, before a break"
            );
        }
        else
        {
            inspection.Add(
                ViolationKind.Duration,
                placed,
                $"{name} works {worked:span} between {start:start} and {end:end}, but takes {takes}"
            );
        }
    }

    /// <summary>Words such as "in a break of mill", for a tick in which the row cannot work.</summary>
    public static string InBreak(Inspection inspection, Placement placed, long tick)
    {
        string? owner = inspection.Hours.Of(placed.Row.Machine).IsOpen(tick)
            ? placed.Row.Resources.FirstOrDefault(id => !inspection.Hours.Of(Machine.None, id).IsOpen(tick))
            : placed.Row.Machine;
        return owner is null ? "in a break" : $"in a break of {owner}";
    }

    private static string MachineName(string id) => id == Machine.None ? "no machine" : id;

    /// <summary>Whether a row that fits both, which have as many needs, stands for the first.</summary>
    public static bool IsPreferred(Alternative way, Alternative other)
    {
        int order = (way.Cost, way.Duration).CompareTo((other.Cost, other.Duration));
        for (int i = 0; order == 0 && i < way.Needs.Count; i++)
            order = way.Needs[i].Amount.CompareTo(other.Needs[i].Amount);
        return order < 0;
    }
}
