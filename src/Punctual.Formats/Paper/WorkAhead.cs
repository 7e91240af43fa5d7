namespace Punctual.Formats;

/// <summary>One line of a work list.</summary>
/// <param name="Span">When it runs.</param>
/// <param name="Row">The operation, or the one that a setup is for. Null for downtime.</param>
/// <param name="Setup">The setup, if the line is one.</param>
internal sealed record Duty(Period Span, ScheduledOperation? Row, ScheduledSetup? Setup = null)
{
    /// <summary>In the list of a crew: how many of them it takes.</summary>
    public long People { get; init; }
}

/// <summary>The work of one machine or person, in the order of time.</summary>
internal sealed record Roster(string Name, Resource? Person, Duty[] Duties);

/// <summary>The part of a plan that goes on paper.</summary>
internal sealed class WorkAhead
{
    private const int UsualColumns = 3;

    public WorkAhead(Plan plan, WorkListOptions options)
    {
        if (options.Days < 1)
            throw new InvalidOptionsException("the lists must cover at least one day");
        Plan = plan;
        Title = options.Title;
        From = options.From ?? plan.Past?.Now ?? plan.Start;
        Until = options.Until ?? EndOfDays(options.Days);

        Roster[] all = [.. OfMachines(), .. OfPeople()];
        HashSet<string>? only = options.Only is null
            ? null
            : [.. Known(options.Only, all.Select(one => one.Name), "machine or person")];
        Roster[] wanted = [.. all.Where(one => only?.Contains(one.Name) ?? true).Select(Ahead)];
        bool HasWork(Roster one) => Array.Exists(one.Duties, duty => duty.Row is not null);
        Rosters = Array.FindAll(wanted, HasWork);
        Idle = [.. wanted.Where(one => !HasWork(one)).Select(one => one.Name)];

        IEnumerable<Tag> tags = plan
            .Problem.Jobs.SelectMany(job => job.Tags)
            .Concat(plan.Problem.Jobs.SelectMany(job => job.Operations).SelectMany(step => step.Tags));
        AllColumns = [.. tags.Select(tag => tag.Name).Distinct()];
        Columns = options.Columns is { } named
            ? Known(named, AllColumns, "column")
            : [.. AllColumns.Take(UsualColumns)];
    }

    public Plan Plan { get; }

    public string Title { get; }

    public long From { get; }

    public long Until { get; }

    /// <summary>Those with work.</summary>
    public Roster[] Rosters { get; }

    /// <summary>The names of those without.</summary>
    public string[] Idle { get; }

    /// <summary>The names of the tags that are shown.</summary>
    public string[] Columns { get; }

    public string[] AllColumns { get; }

    public string Window => $"{Plan.Units.Start(From)} to {Plan.Units.End(Math.Max(From, Math.Min(Until, Plan.End)))}";

    private static string[] Known(IEnumerable<string> names, IEnumerable<string> among, string kind)
    {
        string[] known = [.. among];
        string Find(string name) =>
            Array.Find(known, own => own == name)
            ?? Array.Find(known, own => Header.Fold(own) == Header.Fold(name))
            ?? throw new InvalidOptionsException(
                $"there is no {kind} '{name}'; "
                    + (known.Length == 0 ? "there are none" : $"there are {Reading.List(known, 20)}")
            );
        return [.. names.Select(Find).Distinct()];
    }

    // A weekend does not use up the days, unless work starts on it.
    private long EndOfDays(int days)
    {
        if (Plan.Units.Clock is not { } clock)
            return long.MaxValue;
        DateOnly[] dates =
        [
            .. Plan
                .Schedule.Operations.Where(row => row.End > From && row.HasMachine)
                .Select(row => DateOnly.FromDateTime(clock.StartOf(Math.Max(From, row.Start))))
                .Distinct()
                .Order()
                .Take(days),
        ];
        return dates.Length < days ? long.MaxValue : (long)Math.Ceiling(clock.TicksAt(clock.EndOfDay(dates[^1])));
    }

    private Roster Ahead(Roster roster) =>
        roster with
        {
            Duties =
            [
                .. roster
                    .Duties.Where(duty => (duty.Span.End > From || duty.Span.Start >= From) && duty.Span.Start < Until)
                    .Where(duty => duty.Row is null || Plan.PastOf(duty.Row)?.Status != StepStatus.Done)
                    .OrderBy(duty => duty.Span.Start),
            ],
        };

    // Outside work with hours has a machine for each order. Those of one place share its list.
    private IEnumerable<Roster> OfMachines()
    {
        Dictionary<string, string> places = OutsideWork.PlacesIn(Plan.Problem);
        ILookup<string, ScheduledOperation> lines = Plan.Schedule.Operations.ToLookup(row => row.Machine);
        IEnumerable<Duty> Of(ScheduledOperation row)
        {
            if (Plan.Setups.GetValueOrDefault(row) is { Setup.Time: > 0 } setup)
                yield return new(new(setup.Start, setup.End), row, setup);
            yield return new(new(row.Start, row.End), row);
        }

        foreach (
            var place in Plan.Problem.Machines.GroupBy(machine => places.GetValueOrDefault(machine.Id, machine.Id))
        )
        {
            IEnumerable<Duty> stops = place.First().Downtime.Select(stop => new Duty(stop, null));
            yield return new(place.Key, null, [.. place.SelectMany(one => lines[one.Id]).SelectMany(Of), .. stops]);
        }

        if (lines[Machine.None].Where(row => row.End > row.Start).ToArray() is [_, ..] outside)
            yield return new(Plan.Outside, null, [.. outside.SelectMany(Of)]);
    }

    private IEnumerable<Roster> OfPeople()
    {
        Duty Of(Assignment work) =>
            new(work.Span, work.Row, work.IsSetup ? Plan.Setups[work.Row] : null) { People = work.Amount };
        return Plan
            .ResourceUses.Where(use => !use.Resource.IsKept)
            .Select(use => new Roster(use.Resource.Id, use.Resource, Array.ConvertAll(use.Assignments, Of)));
    }
}
