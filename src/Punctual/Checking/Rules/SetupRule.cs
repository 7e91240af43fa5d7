namespace Punctual.Checking;

/// <summary>Between neighbours on a machine there is working time for their setup, with what it needs.</summary>
internal sealed class SetupRule(Inspection inspection, Machine machine, DowntimeRule downtime)
{
    private readonly Dictionary<(string?, string?), Setup> setups = machine
        .Setups.Where(setup => setup.Time > 0 || setup.Cost > 0)
        .ToDictionary(setup => (setup.From, setup.To));

    private string? family = machine.InitialFamily;

    /// <summary>Takes the machine's next work, and returns the setup before it if there is one.</summary>
    /// <param name="next">The operation, or the member of a batch that carries the setup.</param>
    /// <param name="free">When the work before it ends, or null if the two overlap.</param>
    public ScheduledSetup? Check(Placement next, long? free)
    {
        if (setups.Count == 0)
            return null;
        Setup? setup = setups.GetValueOrDefault((family, next.Operation.Family));
        family = next.Operation.Family;
        if (setup is null)
            return null;
        if (setup.Time == 0)
            return new(setup, next.Row, new(next.Start, next.Start));

        bool isStaffed = CheckNeeds(next);
        WorkingTime hours = inspection.Hours.Of(machine.Id, isStaffed ? next.Row.SetupResources : []);
        if (next.Row.SetupStart is not { } start)
            return new(setup, next.Row, PlaceLate(setup, next, free, hours));

        Period span = CheckStated(setup, next, start, free, hours);
        if (isStaffed)
        {
            foreach ((Need need, string id) in machine.SetupNeeds.Zip(next.Row.SetupResources))
                inspection.Holdings.Add(new(next, IsSetup: true, id, need.Amount, span, hours));
        }

        return new(setup, next.Row, span);
    }

    private static Period Latest(Setup setup, long end, WorkingTime hours)
    {
        long start = hours.LatestStart(end, setup.Time);
        return new(start, hours.End(start, setup.Time)!.Value);
    }

    private static FormattableString Needs(Setup setup) =>
        $"needs {setup.Time:span} to change from '{setup.From}' to '{setup.To}'";

    private bool CheckNeeds(Placement next)
    {
        ScheduledOperation row = next.Row;
        if (!AlternativeRule.Meets(row.SetupResources, machine.SetupNeeds))
        {
            string has = AlternativeRule.Describe(row.SetupResources);
            string needs = AlternativeRule.Describe(machine.SetupNeeds);
            inspection.Add(ViolationKind.Need, next, $"the setup of {next} has {has}, but needs {needs}");
            return false;
        }

        if (machine.SetupNeeds.Count > 0 && row.SetupStart is null)
            inspection.Add(ViolationKind.Need, next, $"the setup of {next} has needs, so it must have a start");
        return true;
    }

    private Period CheckStated(Setup setup, Placement next, long start, long? free, WorkingTime hours)
    {
        long? end = hours.End(start, setup.Time);
        if (start < free)
        {
            inspection.Add(
                ViolationKind.Setup,
                next,
                $"the setup of {next} starts at {start:start}, but {machine.Id} is free only from {free:end}"
            );
        }

        if (end is null || end > next.Start)
        {
            inspection.Add(
                ViolationKind.Setup,
                next,
                $"{next} starts at {next.Start:start}, but its setup starts at {start:start} and {Needs(setup)}"
            );
        }
        else if (
            machine.SetupsAvoidDowntime && downtime.FirstWithin(hours.NextOpen(start)!.Value, end.Value) is { } stop
        )
        {
            downtime.Report(next, $"the setup of {next} ({start:start} to {end:end})", stop);
        }

        return new(start, end ?? Math.Max(start, next.Start));
    }

    // If the latest place for the setup begins too early, so does every other.
    private Period PlaceLate(Setup setup, Placement next, long? free, WorkingTime hours)
    {
        Period latest = Latest(setup, next.Start, hours);
        if (free is null)
            return latest;

        Period span = latest;
        while (
            machine.SetupsAvoidDowntime && span.Start >= free && downtime.FirstWithin(span.Start, span.End) is { } stop
        )
        {
            span = Latest(setup, stop.Start, hours);
        }

        if (span.Start >= free)
            return span;

        string where = span != latest ? " outside its downtime" : "";
        if (span == latest && (Int128)next.Start - free >= setup.Time)
            where = " outside its breaks";
        inspection.Add(
            ViolationKind.Setup,
            next,
            $"{next} starts at {next.Start:start}, but {machine.Id} is free from {free:end} and {Needs(setup)}{where}"
        );
        return latest;
    }
}
