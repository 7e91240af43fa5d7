namespace Punctual.Formats;

/// <summary>Reads who works on each row of a plan's table and on its setup, and when such a setup starts.</summary>
internal sealed class PlanCrews(Table table, Problem problem)
{
    private static readonly Field Crew = new("resources", Content.Name, ["resources"]);
    private static readonly Field SetupCrew = new("setupResources", Content.Name, ["setupresources"]);
    private static readonly Field SetupStart = new("setupStart", Content.Moment, ["setupstart"]);
    private static readonly Role Columns = Role.Plan with
    {
        Fields = [Crew, SetupCrew, SetupStart, .. Role.Plan.Fields],
    };

    private readonly PlantClock? clock =
        problem.Calendar is { } calendar && !table.Has(Field.Index) ? new(calendar) : null;
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
    private readonly WorkingTimes times = new(problem);
    private readonly string[] ids =
    [
        .. problem.Resources.Select(resource => resource.Id).OrderByDescending(id => id.Length),
    ];

    /// <summary>The resources of a row, as one cell.</summary>
    public static string? Join(IReadOnlyList<string> ids) => ids.Count == 0 ? null : string.Join(", ", ids);

    /// <summary>Completes the schedule that <see cref="PlanTable"/> has read from the same sheets.</summary>
    public static Schedule Add(Schedule schedule, List<Sheet> sheets, string path, Problem problem, ReadOptions options)
    {
        if (problem.Resources.Count == 0)
            return schedule;

        var reading = new Reading(path, options with { Note = null });
        if (TableOrigin.Of(problem)?.Dates is <= DateStyle.Ymd and var order)
            reading.Settings.Add([new("dates", $"{order}")], (_, fault) => throw new InvalidOperationException(fault));
        Table table = sheets
            .Where(sheet => sheet.Rows.Count > 0)
            .Select(sheet => Headings.Bind(sheet, Columns, null, reading))
            .MinBy(one => (one.Missing.Length, !one.Has(Field.Pinned)))!;
        Headings.Adopt(table, null, reading);
        var reader = new PlanCrews(table, problem);
        reading.IsDated = reader.clock is not null;
        ScheduledOperation[] rows = [.. table.Rows.Zip(schedule.Operations, reader.Complete)];
        reading.Check();
        return new(rows);
    }

    // The start of a setup that needs nobody follows from the rows, so moving an operation need not move it too.
    private ScheduledOperation Complete(Row line, ScheduledOperation row)
    {
        row = row with { Resources = Split(line, Crew), SetupResources = Split(line, SetupCrew) };
        if (row.SetupResources.Count > 0)
            row = row with { SetupStart = Time(line, SetupStart) };
        if (!Table.IsNothing(table.CellOf(line, Field.To).Trimmed) || row.Resources.Count == 0)
            return row;

        Operation? operation = jobs.GetValueOrDefault(row.Job)?.Operations.ElementAtOrDefault(row.Index);
        Alternative? way = operation?.Alternatives.FirstOrDefault(way =>
            way.Machine == row.Machine && Checking.AlternativeRule.Meets(row.Resources, operation.NeedsOf(way))
        );
        return way is null
            ? row
            : row with
            {
                End = times.Of(row.Machine, row.Resources).End(row.Start, way.Duration) ?? row.End,
            };
    }

    // A resource's own name may hold a comma, so known names are taken off the front before the text is split.
    private string[] Split(Row line, Field field)
    {
        var found = new List<string>();
        string rest = CsvText.Unguard(table.Text(line, field) ?? "");
        while (rest.Length > 0)
        {
            bool Leads(string id, StringComparison comparison) =>
                rest.StartsWith(id.Trim(), comparison)
                && rest[id.Trim().Length..].TrimStart() is "" or [',' or ';', ..];
            string name = Array.Find(ids, id => Leads(id, StringComparison.Ordinal))
                ?? Array.Find(ids, id => Leads(id, StringComparison.OrdinalIgnoreCase))
                ?? rest.Split(',', ';')[0].Trim();
            if (name.Length > 0)
                found.Add(name);
            rest = rest[name.Trim().Length..].TrimStart();
            rest = rest.Length == 0 ? rest : rest[1..].TrimStart();
        }

        return [.. found];
    }

    private long? Time(Row line, Field field)
    {
        try
        {
            decimal? ticks = clock is null
                ? table.Number(line, field) * problem.TicksPerUnit
                : table.Moment(line, field) switch
                {
                    { Date: { } date } => clock.TicksAt(clock.InstantOf(date.Local, date.Offset)),
                    var moment => moment?.Seconds / problem.Calendar!.TickSeconds,
                };
            return ticks is { } exact ? long.CreateSaturating(Math.Round(exact)) : null;
        }
        catch (OverflowException fault)
        {
            table.Fault(line, field, fault.Message);
            return null;
        }
    }
}
