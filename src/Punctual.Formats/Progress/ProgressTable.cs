namespace Punctual.Formats;

/// <summary>
/// Reads a table of progress. A row names an order and a step, and so one job, or each lot of that order.
/// </summary>
internal sealed class ProgressTable
{
    private readonly Problem problem;
    private readonly Reading reading;
    private readonly FloorOrigin? origin;
    private readonly Dictionary<string, Job> jobs;
    private readonly ILookup<string, Job> parts;
    private readonly Names orders;
    private readonly Names machines;
    private readonly PlanCrews crews;
    private readonly OrderedDictionary<(string, int), (StepProgress Report, string Place)> reports = [];
    private readonly List<StepProgress> strangers = [];

    private ProgressTable(Problem problem, Reading reading)
    {
        this.problem = problem;
        this.reading = reading;
        origin = FloorOrigin.Of(problem);
        jobs = problem.Jobs.ToDictionary(job => job.Id);
        parts = problem.Jobs.ToLookup(job => origin?.OrderOf(job.Id) ?? job.Id);
        orders = new(jobs.Keys.Concat(parts.Select(order => order.Key)));
        machines = new(problem.Machines.Select(machine => machine.Id));
        crews = new(problem);
    }

    public static StepProgress[] Read(Sheet[] sheets, string path, Problem problem, ReadOptions options)
    {
        Reading reading = FloorOrigin.NewReading(path, problem, options);
        Table[] tables = Array.ConvertAll(sheets, sheet => Headings.Bind(sheet, Role.Progress, null, reading));
        Array.ForEach(tables, table => Headings.Adopt(table, null, reading));
        reading.Check();
        var reader = new ProgressTable(problem, reading);
        Array.ForEach(tables, reader.Read);
        reading.Check();
        reader.FinishBranches();
        return [.. reader.reports.Values.Select(entry => entry.Report), .. reader.strangers];
    }

    private void Read(Table table)
    {
        var cells = new FloorCells(table, problem, reading);
        reading.IsDated = cells.Clock is not null;
        if (table.Unused.Select(cell => cell.Text).ToArray() is [_, ..] unused)
            reading.Note($"{table.Title}: columns left unused: {Reading.List(unused, 20)}");
        string? order = null;
        foreach ((Row row, _) in table.Keyed(Field.Order))
        {
            order = table.CellOf(row, Field.Order).IsBlank ? order : orders.Find(table.CellOf(row, Field.Order));
            string? word = table.Optional(row, Field.Status);
            StepStatus? status = word is null ? null : FloorCells.StatusOf(word);
            if (word is not null && status is null)
                table.Fault(row, Field.Status, $"expected done, running, paused or not started, but found '{word}'");
            if (!table.Require(row, Field.Step, Field.Index))
                continue;
            if (cells.Report(row, order!, 0, status, Field.ActualStart, Field.ActualEnd) is { } report)
                Add(new(table, row), cells, report with { Resources = crews.Split(table.Text(row, Field.Crew)) });
        }
    }

    private void Add(TableRow source, FloorCells cells, StepProgress report)
    {
        (Table table, Row row) = source;
        string? machine = table.Optional(row, Field.Machine) is null
            ? null
            : machines.Find(table.CellOf(row, Field.Machine));
        if (!orders.Has(report.Job))
        {
            strangers.Add(report with { Machine = machine, Family = table.Optional(row, Field.Family) });
            return;
        }

        Job[] candidates = parts.Contains(report.Job) ? [.. parts[report.Job]] : [jobs[report.Job]];
        (Job Job, int Index)[] steps =
        [
            .. candidates.Select(job => (job, IndexIn(job, source, cells))).Where(step => step.Item2 >= 0),
        ];
        if (steps.Length == 0)
        {
            NoSuchStep(source, report, candidates);
            return;
        }

        if (
            steps.Length > 1
            && report.Status is StepStatus.Running or StepStatus.Paused
            && (report.QuantityDone is null || report.Remaining is not null)
        )
        {
            table.Fault(
                row,
                Field.Order,
                $"this order has lots; name one, such as '{steps[0].Job.Id}', or give only the quantity done"
            );
            return;
        }

        // Lots are filled in their order.
        decimal? pieces = report.QuantityDone;
        foreach ((Job job, int index) in steps)
        {
            StepProgress own = report with
            {
                Job = job.Id,
                Index = index,
                Machine = Place(source, job, index, machine),
            };
            if (steps.Length > 1 && report.Status is StepStatus.Running or StepStatus.Paused)
            {
                if (pieces < 0)
                    break;
                decimal size = origin!.Quantity(job.Id, index) ?? 0;
                own = own with { Status = pieces >= size ? StepStatus.Done : own.Status, QuantityDone = pieces };
                pieces -= size;
            }

            string place = table.PlaceOf(row, table);
            if (
                !reports.TryAdd((job.Id, index), (cells.Timed(own), place))
                && reports[(job.Id, index)].Report with { TimeForRest = null } != own
            )
            {
                table.Fault(
                    row,
                    Field.Step,
                    $"{job.NameOf(index)} is also reported in {reports[(job.Id, index)].Place}; "
                        + "keep one row for each step"
                );
            }
        }
    }

    private static int IndexIn(Job job, TableRow source, FloorCells cells)
    {
        if (source.Table.Has(Field.Index))
        {
            return cells.Whole(source.Row, Field.Index) is { } index && index < job.Operations.Count
                ? int.CreateSaturating(index)
                : -1;
        }

        string[] labels = [.. Enumerable.Range(0, job.Operations.Count).Select(job.LabelOf)];
        return Array.IndexOf(labels, new Names(labels).Find(source.Table.CellOf(source.Row, Field.Step)));
    }

    // A finished step may well have left the route. Work under way on an unknown step is more likely a slip.
    private void NoSuchStep(TableRow source, StepProgress report, Job[] candidates)
    {
        string step = source.Table.Text(source.Row, Field.Step) ?? source.Table.Text(source.Row, Field.Index) ?? "";
        string known = Reading.List(
            candidates.SelectMany(job => job.Operations.Select((_, i) => job.LabelOf(i))).Distinct()
        );
        if (report.Status is StepStatus.Running or StepStatus.Paused)
        {
            source.Fault(Field.Step, $"{report.Job} has no step '{step}'; it has {known}");
        }
        else
        {
            reading.Note(
                $"{source.Table.Title}: {report.Job} has no step '{step}' any more, so that row changes nothing"
            );
        }
    }

    // Outside work has no machine, or one of its own. A work centre or a counted machine names several.
    private string? Place(TableRow source, Job job, int index, string? machine)
    {
        if (machine is null || machines.Has(machine))
            return machine;
        IReadOnlyList<Alternative> ways = job.Operations[index].Alternatives;
        string[] members =
        [
            .. ways.Select(way => way.Machine)
                .Where(id => Header.Fold(id).StartsWith(Header.Fold(machine) + " ", StringComparison.Ordinal))
                .Distinct(),
        ];
        if (members.Length > 0)
            return members is [var only] ? only : null;
        if (ways.Any(way => !way.HasMachine))
            return Machine.None;
        source.Fault(Field.Machine, $"there is no machine '{machine}'{Spelling.Hint(machine, machines.All)}");
        return null;
    }

    // The branches before a step that has started are done, like the steps before it.
    private void FinishBranches()
    {
        HashSet<string> reported = [.. reports.Keys.Select(key => key.Item1)];
        var pending = new Stack<string>(
            reports
                .Values.Where(entry => entry.Report.Status != StepStatus.NotStarted)
                .Select(entry => entry.Report.Job)
                .Distinct()
        );
        while (origin is not null && pending.TryPop(out string? id))
        {
            foreach (Job branch in origin.BranchesBefore(id).Select(before => jobs[before]))
            {
                var last = new StepProgress(branch.Id, branch.Operations.Count - 1, StepStatus.Done);
                bool isUnderWay =
                    reported.Contains(branch.Id)
                    && reports.Values.Any(entry =>
                        entry.Report.Job == branch.Id && entry.Report.Status != StepStatus.Done
                    );
                if (!isUnderWay && reports.TryAdd((last.Job, last.Index), (last, "")))
                    pending.Push(branch.Id);
            }
        }
    }
}
