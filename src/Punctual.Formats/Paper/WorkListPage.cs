using System.Globalization;

namespace Punctual.Formats;

/// <summary>Sets the work lists as tables. A list's name and headings repeat if it takes a second sheet.</summary>
internal sealed class WorkListPage(WorkAhead ahead)
{
    private const string Blank = "blank";

    private readonly Plan plan = ahead.Plan;
    private readonly PlantClock? clock = ahead.Plan.Units.Clock;
    private readonly HashSet<string> ovens =
    [
        .. ahead
            .Plan.Problem.Machines.Where(machine => machine.BatchCapacity is not null)
            .Select(machine => machine.Id),
    ];
    private readonly Dictionary<(string, int), ScheduledOperation> rows = ahead
        .Plan.Schedule.Operations.DistinctBy(row => (row.Job, row.Index))
        .ToDictionary(row => (row.Job, row.Index));

    public override string ToString()
    {
        var page = new PlainPage($"Work lists: {ahead.Title}");
        if (ahead.Rosters.Length == 0)
            page.Element("p", $"There is no work from {plan.Units.Start(ahead.From)} on.");
        foreach (Roster roster in ahead.Rosters)
            Write(page, roster);
        return page.ToString();
    }

    private static string Say(DateTime date, string format) => date.ToString(format, CultureInfo.InvariantCulture);

    private void Write(PlainPage page, Roster roster)
    {
        Column[] columns =
        [
            .. ColumnsOf(roster)
                .Where(one => one.Kind == Blank || roster.Duties.Any(duty => one.Text(duty) is not null)),
        ];
        string[] kinds = Array.ConvertAll(columns, column => column.Kind);
        string across = FormattableString.Invariant($"<th colspan=\"{columns.Length}\">");
        page.Markup($"<table class=\"list\"><thead><tr class=\"title\">{across}");
        page.Element("h1", roster.Name);
        page.Element("span", $"{ahead.Title}, {ahead.Window}");
        page.Markup("</th></tr>");
        page.Row("th", Array.ConvertAll(columns, column => column.Heading), kinds);
        page.Markup("</thead>");
        foreach (IGrouping<DateTime?, Duty> day in roster.Duties.GroupBy(DayOf))
        {
            if (day.Key is { } date)
                page.Markup($"<tbody><tr class=\"day\">{across}{Say(date, "dddd d MMMM")}</th></tr></tbody>");
            foreach (Duty duty in day)
            {
                page.Markup(duty is { Row: not null, Setup: null } ? "<tbody>" : "<tbody class=\"aside\">");
                page.Row("td", Array.ConvertAll(columns, column => column.Text(duty) ?? ""), kinds);
                page.Markup("</tbody>");
            }
        }

        page.Markup("</table>");
    }

    private IEnumerable<Column> ColumnsOf(Roster roster)
    {
        // A setup's line names its order, and leaves the rest to the order's own line.
        Func<Duty, string?> OfWork(Func<Job, ScheduledOperation, string?> text) =>
            duty =>
                duty is { Row: { } row, Setup: null } && plan.Jobs.TryGetValue(row.Job, out Job? job)
                    ? text(job, row)
                    : null;

        yield return new("Start", "time", duty => Time(duty, isEnd: false));
        yield return new("End", "time", duty => Time(duty, isEnd: true));
        yield return new("Order", "order", duty => duty.Row?.Job);
        yield return new("Step", "time", duty => duty.Row is { } row ? plan.StepOf(row) : null);
        if (roster.Person is not null)
            yield return new("Machine", "", duty => duty.Row is { HasMachine: true } row ? row.Machine : null);
        yield return new("Product", "", OfWork((job, _) => job.Product));
        yield return new(
            "Quantity",
            "number",
            OfWork((job, _) => job.Quantity is { } pieces ? PlanUnits.Text(pieces) : null)
        );
        yield return new("Due", "time", OfWork((job, _) => Due(job)));
        foreach (string name in ahead.Columns)
            yield return new(name, "", OfWork((job, row) => TagOf(job, row, name)));
        yield return new("With", "", duty => Crew(duty, roster.Person));
        yield return new("Note", "", duty => Note(duty, roster));
        yield return new("Next", "", OfWork(Next));
        yield return new("Done", Blank, _ => null);
    }

    // Work that is under way stands on the first day.
    private DateTime? DayOf(Duty duty) => clock?.StartOf(Math.Max(ahead.From, duty.Span.Start)).Date;

    private string Time(Duty duty, bool isEnd)
    {
        long tick = isEnd ? duty.Span.End : duty.Span.Start;
        if (clock is null)
            return plan.Units.Start(tick);
        DateTime moment = isEnd && tick > duty.Span.Start ? clock.EndOf(tick) : clock.StartOf(tick);
        double daysOff = Math.Abs((moment.Date - DayOf(duty)!.Value).TotalDays);
        return Say(
            moment,
            daysOff == 0 ? "HH:mm"
                : daysOff < 7 ? "ddd HH:mm"
                : "d MMM HH:mm"
        );
    }

    // A due date at the end of a day is that day.
    private string? Due(Job job)
    {
        if (job.Due is not { } due || clock is null || !plan.Units.CanShow(due))
            return job.Due is { } tick ? plan.Units.End(tick) : null;
        DateTime moment = clock.EndOf(due);
        DateTime day = moment.AddTicks(-1).Date;
        bool endsDay = clock.EndOfDay(DateOnly.FromDateTime(day)) == clock.Instant(due, isEnd: true);
        return endsDay ? Say(day, "ddd d MMM") : Say(moment, "ddd d MMM HH:mm");
    }

    private string? TagOf(Job job, ScheduledOperation row, string name) =>
        (plan.OperationOf(row)?.Tags ?? []).Concat(job.Tags).FirstOrDefault(tag => tag.Name == name).Value;

    private static string? Crew(Duty duty, Resource? person) =>
        duty.Row is { } row
            ? PlanCrews.Join([
                .. (duty.Setup is null ? row.Resources : row.SetupResources).Where(id => id != person?.Id).Distinct(),
            ])
            : null;

    private string? Next(Job job, ScheduledOperation row) =>
        rows.GetValueOrDefault((job.Id, row.Index + 1)) switch
        {
            null => null,
            { HasMachine: true } next => next.Machine,
            var next => next.End > next.Start && plan.Problem.Machines.Count > 0 ? "outside" : null,
        };

    private string? Note(Duty duty, Roster roster)
    {
        if (duty.Row is not { } row)
            return "Downtime";
        if (duty.Setup?.Setup is { } setup)
            return $"Changeover from {setup.From ?? "none"} to {setup.To ?? "none"}";

        Operation? step = plan.OperationOf(row);
        int load = ovens.Contains(row.Machine)
            ? roster.Duties.Count(other => other.Setup is null && other.Span == duty.Span)
            : 0;
        string?[] notes =
        [
            duty.Span.Start < ahead.From ? "under way" : null,
            plan.PastOf(row)?.Remaining is { } left ? $"part done, {plan.Units.Span(left)} left" : null,
            plan.Outcomes.GetValueOrDefault(row.Job)?.Lateness > 0 ? "LATE" : null,
            step?.Family,
            load > 1 ? FormattableString.Invariant($"one load of {load} orders") : null,
            duty.People > 1 ? FormattableString.Invariant($"{duty.People} people") : null,
            step?.MaxWait is { } most && Next(plan.Jobs[row.Job], row) is not null
                ? $"next step within {plan.Units.Span(most)}"
                : null,
        ];
        return string.Join("; ", notes.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    private sealed record Column(string Heading, string Kind, Func<Duty, string?> Text);
}
