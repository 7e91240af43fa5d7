namespace Punctual.Formats;

/// <summary>
/// Reads a schedule from a CSV file or a workbook, as we wrote it or as a planner edited it. With a column 'index',
/// times are never dates.
/// </summary>
internal sealed class PlanTable(Table table, Problem problem, Reading reading)
{
    /// <summary>The status of a row that only gives a machine's family.</summary>
    public const string SetUp = "set up";

    private static readonly Field SetupCrew = new("setupResources", Content.Name, ["setupresources"]);
    private static readonly Field SetupStart = new("setupStart", Content.Moment, ["setupstart"]);
    private static readonly Field SetupEnd = new("setupEnd", Content.Moment, ["setupend"]);
    private static readonly Field AsOf = new("asOf", Content.Moment, ["asof"]);
    private static readonly Field MissedWait = new("longestWait", Content.Name, ["longestwait"]);

    // Beside a plan's own start and end, only these headings are actual times.
    private static readonly Field ActualStart = new(
        "actualStart",
        Content.Moment,
        Field.ActualStart.Usual[..Field.ActualNames]
    );
    private static readonly Field ActualEnd = new(
        "actualEnd",
        Content.Moment,
        Field.ActualEnd.Usual[..Field.ActualNames]
    );
    private static readonly Role WithPast = Role.Plan with
    {
        Fields =
        [
            SetupStart,
            SetupEnd,
            AsOf,
            MissedWait,
            ActualStart,
            ActualEnd,
            .. Role.Plan.Fields,
            Field.Status,
            Field.Remaining,
            Field.QuantityDone,
            Field.Family,
        ],
    };
    private static readonly Role WithCrews = WithPast with { Fields = [Field.Crew, SetupCrew, .. WithPast.Fields] };

    private readonly PlanCrews crews = new(problem);
    private readonly FloorCells cells = new(table, problem, reading);
    private readonly SavedRows saved = new(problem);
    private readonly Names orders = new(problem.Jobs.Select(job => job.Id));
    private readonly Names machines = new(problem.Machines.Select(machine => machine.Id));
    private readonly WorkingTimes times = new(problem);
    private long? now;

    public static Schedule Read(List<Sheet> sheets, string path, Problem problem, ReadOptions options)
    {
        Reading reading = FloorOrigin.NewReading(path, problem, options);
        Role role = problem.Resources.Count == 0 ? WithPast : WithCrews;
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
        return new PlanTable(table, problem, reading).Read();
    }

    private Schedule Read()
    {
        reading.IsDated = cells.Clock is not null;
        now = table.Rows.DistinctBy(row => table.CellOf(row, AsOf).Text).Max(row => cells.Time(row, AsOf)?.Tick);
        foreach (Row row in table.Rows)
        {
            if (table.CellOf(row, Field.Order).IsBlank && table.Text(row, Field.Status) == SetUp)
                ReadMachine(row);
            else
                Read(row);
        }

        reading.Check();
        return saved.ToSchedule(now);
    }

    private void ReadMachine(Row row)
    {
        long start = cells.Time(row, Field.From)?.Tick ?? now ?? 0;
        saved.Machines.Add(
            new(
                machines.Find(table.CellOf(row, Field.Machine)),
                Family(row),
                start,
                cells.Time(row, Field.To)?.Tick ?? start
            )
            {
                Resources = crews.Split(table.Text(row, SetupCrew)),
            }
        );
    }

    private void Read(Row row)
    {
        if (
            !(
                table.Require(row, Field.Order)
                & table.Require(row, Field.Index, Field.Step)
                & table.Require(row, Field.From)
            )
        )
        {
            return;
        }

        string id = orders.Find(table.CellOf(row, Field.Order));
        (int index, string? name) = StepOf(row, id);
        Operation? operation = saved.Job(id)?.Operations.ElementAtOrDefault(index);
        IReadOnlyList<Alternative> ways = operation?.Alternatives ?? [];

        // Only outside work may have no machine. An order that has left the tables may have had some.
        if (ways.Count > 0 && ways.All(way => way.HasMachine) && !table.Require(row, Field.Machine))
            return;
        Cell named = table.CellOf(row, Field.Machine);
        string machine = named.Text.Length == 0 ? Machine.None : machines.Find(named);
        string[] crew = crews.Split(table.Text(row, Field.Crew));
        string[] setupCrew = crews.Split(table.Text(row, SetupCrew));
        StepStatus? status = Status(row);
        StepProgress? report = cells.Report(row, id, index, status, ActualStart, ActualEnd);
        CellTime? from = cells.Time(row, Field.From);
        CellTime? to = cells.Time(row, Field.To);
        long start = from?.Tick ?? 0;
        Alternative? taken = ways.OrderBy(way => way.Machine != machine)
            .ThenBy(way => !Checking.AlternativeRule.Meets(crew, operation!.NeedsOf(way)))
            .FirstOrDefault();
        long work = (status == StepStatus.Paused ? report?.Remaining : null) ?? taken?.Duration ?? 0;
        var read = new ScheduledOperation(
            id,
            index,
            machine,
            start,
            to?.Tick ?? times.Of(machine, crew).End(start, work) ?? start
        )
        {
            IsPinned = IsPinned(row),
            Resources = crew,
            SetupResources = setupCrew,

            // The start of a setup that needs nobody follows from the rows, so it moves with its operation.
            SetupStart = setupCrew.Length > 0 ? cells.Time(row, SetupStart)?.Tick : null,
        };
        saved.Add(read, name, Family(row));
        OffHours? dates = CellTime.OffHours(from, to);
        if (dates is not null)
            saved.OffHours.TryAdd((id, index), dates);
        PastStep? past = report is null ? null : Past(read, report, dates);
        if (past is not null)
            saved.Started.Add(past with { IsWaitMissed = table.Optional(row, MissedWait) is not null });
        else if (report is not null && (report.Status != StepStatus.NotStarted || start < now))
            saved.Reports.Add(Fresh(report, read, operation));
        if (
            start >= now
            && past?.Status is null or StepStatus.Paused
            && cells.Time(row, SetupStart)?.Tick is { } begun
            && begun < now
        )
        {
            long end = cells.Time(row, SetupEnd)?.Tick ?? start;
            saved.Machines.Add(new(machine, operation?.Family ?? Family(row), begun, end) { Resources = setupCrew });
        }
    }

    // What a replan wrote of its own past. Anything else was written in afterwards.
    private PastStep? Past(ScheduledOperation row, StepProgress report, OffHours? dates)
    {
        row = row with { IsPinned = false };
        bool isBare = report is { Start: null, End: null, Remaining: null, QuantityDone: null };
        return report.Status switch
        {
            StepStatus.Done or StepStatus.Running when isBare && row.End <= now => new(row, StepStatus.Done)
            {
                Dates = dates,
            },
            StepStatus.Running when isBare && row.Start <= now => new(row, StepStatus.Running) { Dates = dates },
            StepStatus.Paused
                when report is { Start: { } start, End: { } end, Remaining: > 0, QuantityDone: null } && end <= now =>
                new(row with { Start = start, End = end, SetupStart = null, SetupResources = [] }, StepStatus.Paused)
                {
                    Remaining = report.Remaining,
                },
            _ => null,
        };
    }

    // An actual end says that the step is done, though its status may still say otherwise.
    private StepProgress Fresh(StepProgress report, ScheduledOperation row, Operation? operation)
    {
        report = report with { Machine = machines.Has(row.Machine) ? row.Machine : null };
        report = report is { Status: StepStatus.Running, End: not null }
            ? report with
            {
                Status = StepStatus.Done,
            }
            : report;
        report = report.Status == StepStatus.Done ? report with { Remaining = null } : report;
        return operation is null ? report : cells.Timed(report);
    }

    private string? Family(Row row) => table.Optional(row, Field.Family) is { } text ? CsvText.Unguard(text) : null;

    // A plan may have a column of that name for another purpose.
    private StepStatus? Status(Row row)
    {
        if (table.Optional(row, Field.Status) is not { } text)
            return null;
        StepStatus? status = FloorCells.StatusOf(text);
        if (status is null)
        {
            reading.Note(
                $"{table.Title}: '{text}' under {table.HeadingOf(Field.Status)} is not done, running or paused, "
                    + "and changes nothing"
            );
        }

        bool hasTimes = table.Optional(row, ActualStart) is not null || table.Optional(row, ActualEnd) is not null;
        return status == StepStatus.NotStarted && hasTimes ? null : status;
    }

    private (int Index, string? Name) StepOf(Row row, string id)
    {
        Cell step = table.CellOf(row, Field.Step);
        bool isNamed = !step.IsBlank && table.Columns[Field.Step].Header.Key == "step" && saved.HasNames(id);
        return table.Has(Field.Index) && !isNamed
            ? (int.CreateSaturating(cells.Whole(row, Field.Index) ?? 0), null)
            : saved.Find(id, labels => labels.Contains(step.Text) ? step.Text : new Names(labels).Find(step));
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
}
