namespace Punctual.Server;

/// <summary>Brings a scenario up to date with the reports that it has not taken in yet.</summary>
internal sealed class FloorNews(FloorLog log, Scenarios scenarios, Snapshots snapshots)
{
    private static readonly string[] Headings =
    [
        "Order",
        "Step",
        "Status",
        "Machine",
        "Actual start",
        "Actual end",
        "Quantity done",
    ];

    /// <param name="head">A scenario's newest revision.</param>
    /// <param name="now">The time, if it is later than the last report.</param>
    /// <returns>The new revision, or the same if there is no news.</returns>
    public async Task<RevisionRecord> TakeIn(RevisionRecord head, string? now = null)
    {
        Snapshot snapshot = await snapshots.Load(head);
        int taken = snapshot.Input.ReportsTaken;
        StepLog[] news = await log.Since((await scenarios.Find(head.ScenarioId)).PlantId, taken);
        if (news.Length == 0)
            return head;

        // A scenario may lack an order or a machine that the published plan has.
        Problem problem = snapshot.Problem;
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        HashSet<string> machines = [.. problem.Machines.Select(machine => machine.Id)];
        int IndexOf(StepLog step) => jobs.TryGetValue(step.Job, out Job? job) ? WorkList.IndexOf(job, step.Step) : -1;
        StepLog[] known = Array.FindAll(news, step =>
            IndexOf(step) >= 0 && (step.Reports.Length > 0 || step.First <= taken)
        );
        object? Cell(string? time) => time is null ? null : Moments.Cell(problem, time, isEnd: false);
        object?[] Row(StepLog step)
        {
            if (step.Reports is not [.., var last])
                return [step.Job, step.Step, "not started", null, null, null, null];
            bool wasKnown = step.First > taken && snapshot.Schedule?.Past?.Find(step.Job, IndexOf(step)) is not null;
            return
            [
                step.Job,
                step.Step,
                last.Status.ToString(),
                machines.Contains(last.Machine) ? last.Machine : null,
                Cell(step.Reports[0].Status == FloorEvent.Running && !wasKnown ? step.Reports[0].Time : null),
                Cell(last.Status == FloorEvent.Running ? null : last.Time),
                last.QuantityDone,
            ];
        }

        string? latest = known
            .SelectMany(step => step.Reports)
            .Select(report => report.Time)
            .Concat([now, snapshot.NowText])
            .OfType<string>()
            .MaxBy(time => Moments.Tick(problem, time, "now"));
        int newest = news.Max(step => step.Last);
        ScenarioInput input = snapshot.Input with { ReportsTaken = newest };
        var sheet = ChangedShop.SheetOf(new("progress", Headings, [.. known.Select(Row)]));
        var logs = known.ToDictionary(step => (step.Job, IndexOf(step)));
        StepProgress[] Read(Problem today, Action<string> note) =>
            [
                .. ProgressFile
                    .Read("the floor's reports", today, new() { Note = note }, [sheet])
                    .Select(report =>
                        logs.TryGetValue((report.Job, report.Index), out StepLog? step)
                            ? report with
                            {
                                Remaining = WorkLeft(today, report, step.Reports, latest!),
                            }
                            : report
                    ),
            ];
        Snapshot result =
            known.Length == 0 || latest is null
                ? await snapshots.WithInput(snapshot, input)
                : await snapshots.WithProgress(snapshot, input, latest, Read);
        string summary = $"Took in {Reading.Counted(newest - taken, "report")} from the floor";
        return await scenarios.Append(head, await snapshots.Save(result, summary) with { Undo = head.Number });
    }

    // A table's row has one start and one end, so it would count the pauses between them as work.
    private static long? WorkLeft(Problem problem, StepProgress report, ReportRecord[] reports, string now)
    {
        if (report.Status == StepStatus.Done || report.QuantityDone is not null || reports.Length < 3)
            return null;
        Operation step = problem.Jobs.First(job => job.Id == report.Job).Operations[report.Index];
        Alternative way = step.Alternatives.FirstOrDefault(one => one.Machine == report.Machine)
            ?? step.Alternatives[0];
        WorkingTime hours = new WorkingTimes(problem).Of(way.Machine, []);
        long[] ticks =
        [
            .. reports.Select(one => one.Time).Append(now).Select(time => Moments.Tick(problem, time, "a time")),
        ];
        long worked = Enumerable
            .Range(0, reports.Length)
            .Where(k => reports[k].Status == FloorEvent.Running)
            .Sum(k => hours.Between(ticks[k], ticks[k + 1]));
        return Math.Max(1, way.Duration - worked);
    }
}
