namespace Punctual.Checking;

/// <summary>What starts together on a batch machine is of one family, fits, and ends with the longest.</summary>
internal static class BatchRule
{
    /// <summary>Checks a machine's work, by start. Of each batch, it returns the member with the setup.</summary>
    public static Placement[] Check(Inspection inspection, Machine machine, Placement[] line) =>
        [.. line.GroupBy(placed => placed.Start).Select(members => CheckBatch(inspection, machine, [.. members]))];

    private static Placement CheckBatch(Inspection inspection, Machine machine, Placement[] members)
    {
        Placement first = members[0];
        FormattableString batch = $"the batch on {machine.Id} at {first.Start:start}";
        if (Array.Find(members, other => other.Operation.Family != first.Operation.Family) is { } stranger)
        {
            inspection.Add(
                ViolationKind.Batch,
                stranger,
                $"{batch} mixes families: {first} has {Family(first)} and {stranger} has {Family(stranger)}"
            );
        }

        if (Array.Find(members, other => other.End != first.End) is { } straggler)
        {
            inspection.Add(
                ViolationKind.Batch,
                straggler,
                $"{batch} must end together: {first} ends at {first.End:end} and {straggler} at {straggler.End:end}"
            );
        }

        decimal size = Pricing.Trim(members.Sum(member => member.Operation.Size));
        if (size > machine.BatchCapacity)
        {
            inspection.Add(
                ViolationKind.Batch,
                members[^1],
                $"{batch} holds {size} ({ResourceRule.Some(members)}), but has room for {machine.BatchCapacity}"
            );
        }

        if (Array.TrueForAll(members, member => member.Way is not null))
        {
            WorkingTime hours = inspection.Hours.Of(machine.Id, members.SelectMany(member => member.Row.Resources));
            long longest = members.Max(member => member.Way!.Duration);
            AlternativeRule.CheckLength(inspection, first, $"the batch of {first}", hours, longest);
            foreach (Placement member in members)
                ResourceRule.Hold(inspection, member, hours);
        }

        return Array.Find(members, member => member.Row.SetupStart is not null) ?? first;
    }

    private static string Family(Placement placed) => placed.Operation.Family is { } name ? $"'{name}'" : "none";
}
