using System.Globalization;

namespace Punctual.Formats;

/// <summary>
/// Reads a schedule from a CSV file or a workbook, as we wrote it or as a planner edited it. With a column 'index',
/// times are never dates.
/// </summary>
internal sealed class PlanTable(Table table, Problem problem)
{
    private static readonly Field Crew = new("resources", Content.Name, ["resources"]);
    private static readonly Field SetupCrew = new("setupResources", Content.Name, ["setupresources"]);
    private static readonly Field SetupStart = new("setupStart", Content.Moment, ["setupstart"]);
    private static readonly Role WithCrews = Role.Plan with
    {
        Fields = [Crew, SetupCrew, SetupStart, .. Role.Plan.Fields],
    };

    private readonly PlanCrews crews = new(problem);
    private readonly PlantClock? clock =
        problem.Calendar is { } calendar && !table.Has(Field.Index) ? new(calendar) : null;
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
    private readonly Names orders = new(problem.Jobs.Select(job => job.Id));
    private readonly Names machines = new(problem.Machines.Select(machine => machine.Id));
    private readonly Dictionary<string, int> strangers = [];
    private readonly WorkingTimes times = new(problem);

    public static Schedule Read(List<Sheet> sheets, string path, Problem problem, ReadOptions options)
    {
        var reading = new Reading(path, options);
        if (TableOrigin.Of(problem)?.Dates is <= DateStyle.Ymd and var order)
            reading.Settings.Add([new("dates", $"{order}")], (_, fault) => throw new InvalidOperationException(fault));
        Role role = problem.Resources.Count == 0 ? Role.Plan : WithCrews;
        Table? table = sheets
            .Where(sheet => sheet.Rows.Count > 0)
            .Select(sheet => Headings.Bind(sheet, role, null, reading))
            .MinBy(one => (one.Missing.Length, !one.Has(Field.Pinned)));
        if (table is not { Missing: [] })
        {
            throw new FileException(
                path,
                null,
                "no row names the columns job, index, machine, start, end; nor Order, Step, Machine, Start, End"
            );
        }

        Headings.Adopt(table, null, reading);
        var reader = new PlanTable(table, problem);
        reading.IsDated = reader.clock is not null;
        ScheduledOperation[] rows = [.. table.Rows.Select(reader.Read).OfType<ScheduledOperation>()];
        reading.Check();
        return new(rows);
    }

    private ScheduledOperation? Read(Row row)
    {
        if (
            !(
                table.Require(row, Field.Order)
                & table.Require(row, Field.Index, Field.Step)
                & table.Require(row, Field.From)
            )
        )
        {
            return null;
        }

        string id = orders.Find(table.CellOf(row, Field.Order));
        Job? job = jobs.GetValueOrDefault(id);
        int index = table.Has(Field.Index)
            ? int.CreateSaturating(Whole(row, Field.Index) ?? 0)
            : IndexOf(id, job, table.CellOf(row, Field.Step));
        Operation? operation = job?.Operations.ElementAtOrDefault(index);
        IReadOnlyList<Alternative> ways = operation?.Alternatives ?? [];

        // Only outside work may have no machine. An order that has left the tables may have had some.
        if (ways.Count > 0 && ways.All(way => way.HasMachine) && !table.Require(row, Field.Machine))
            return null;
        Cell named = table.CellOf(row, Field.Machine);
        string machine = named.Text.Length == 0 ? Machine.None : machines.Find(named);
        long start = Time(row, Field.From) ?? 0;
        string[] crew = crews.Split(table.Text(row, Crew));
        string[] setupCrew = crews.Split(table.Text(row, SetupCrew));
        Alternative? taken = ways.OrderBy(way => way.Machine != machine)
            .ThenBy(way => !Checking.AlternativeRule.Meets(crew, operation!.NeedsOf(way)))
            .FirstOrDefault();
        long end = Time(row, Field.To) ?? times.Of(machine, crew).End(start, taken?.Duration ?? 0) ?? start;
        return new(id, index, machine, start, end)
        {
            IsPinned = IsPinned(row),
            Resources = crew,
            SetupResources = setupCrew,

            // The start of a setup that needs nobody follows from the rows, so it moves with its operation.
            SetupStart = setupCrew.Length > 0 ? Time(row, SetupStart) : null,
        };
    }

    // A step that the problem lacks comes after those that it has.
    private int IndexOf(string id, Job? job, Cell step)
    {
        int count = job?.Operations.Count ?? 0;
        string[] labels = [.. Enumerable.Range(0, count).Select(i => job!.LabelOf(i))];
        int index = Array.IndexOf(labels, step.Text) is >= 0 and var exact
            ? exact
            : Array.IndexOf(labels, new Names(labels).Find(step));
        return index >= 0 ? index : count + (strangers[id] = strangers.GetValueOrDefault(id, -1) + 1);
    }

    private bool IsPinned(Row row)
    {
        string text = Header.Plain(table.Optional(row, Field.Pinned) ?? "no");
        bool isYes =
            text is "yes" or "y" or "x" or "true" or "1" or "pin" or "pinned" or "ja" or "wahr" or "oui" or "si";
        if (!isYes && text is not ("no" or "n" or "false" or "0" or "nein" or "falsch" or "non"))
            table.Fault(row, Field.Pinned, $"expected yes, no or nothing, but found '{text}'");
        return isYes;
    }

    private long? Whole(Row row, Field field)
    {
        if (table.Text(row, field) is not { } text)
            return null;
        if (long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long number))
            return number;
        table.Fault(row, field, $"expected a whole number, but found '{text}'");
        return null;
    }

    private long? Time(Row row, Field field)
    {
        if (clock is null && problem.TicksPerUnit == 1)
            return Whole(row, field);
        if (clock is null)
        {
            return table.Number(row, field) is { } number
                ? long.CreateSaturating(Math.Round(number * problem.TicksPerUnit))
                : null;
        }

        try
        {
            return table.Moment(row, field) is not { } moment
                ? null
                : long.CreateSaturating(
                    Math.Round(
                        moment.Date is { } date
                            ? clock.TicksAt(clock.InstantOf(date.Local, date.Offset))
                            : moment.Seconds / problem.Calendar!.TickSeconds
                    )
                );
        }
        catch (OverflowException fault)
        {
            table.Fault(row, field, fault.Message);
            return null;
        }
    }

    // A spreadsheet may have changed a name's spaces, its case, or the way that a number is written.
    private sealed class Names(IEnumerable<string> names)
    {
        private readonly HashSet<string> exact = [.. names];
        private ILookup<string, string>? folded;

        public string Find(Cell cell)
        {
            string text = CsvText.Unguard(cell.Text);
            return Array.Find([text, cell.Text, cell.Trimmed], exact.Contains)
                ?? (
                    (folded ??= exact.ToLookup(Key))[Key(text)].ToArray() is [var only]
                        ? only
                        : CsvText.Unguard(cell.Trimmed)
                );
        }

        private static string Key(string name) =>
            Header.Fold(name) is var key
            && key.Length < 25
            && decimal.TryParse(key, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
                ? PlanUnits.Text(number)
                : key;
    }
}
