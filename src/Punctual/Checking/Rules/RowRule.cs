namespace Punctual.Checking;

/// <summary>Each operation has one row, and each row one operation.</summary>
internal static class RowRule
{
    /// <summary>Finds each operation's row. The jobs come in the problem's order.</summary>
    public static PlacedJob[] Match(Inspection inspection, Schedule schedule)
    {
        PlacedJob[] jobs =
        [
            .. inspection.Problem.Jobs.Select(job => new PlacedJob(job, new Placement?[job.Operations.Count])),
        ];
        var byId = jobs.ToDictionary(job => job.Job.Id, StringComparer.Ordinal);
        foreach (ScheduledOperation row in schedule.Operations)
        {
            if (!byId.TryGetValue(row.Job, out PlacedJob? job))
            {
                inspection.Add(
                    ViolationKind.UnknownOperation,
                    row.Job,
                    $"{row.Job}[{row.Index}] is scheduled, but the problem has no job '{row.Job}'"
                );
            }
            else if (row.Index < 0 || row.Index >= job.Route.Length)
            {
                inspection.Add(
                    ViolationKind.UnknownOperation,
                    row.Job,
                    $"{row.Job}[{row.Index}] is scheduled, but its job has only operations 0 to {job.Route.Length - 1}"
                );
            }
            else if (job.Route[row.Index] is { } first)
            {
                inspection.Add(ViolationKind.Duplicate, first, $"{first} is scheduled twice");
            }
            else
            {
                job.Route[row.Index] = Place(inspection, job.Job, row);
            }
        }

        return jobs;
    }

    public static void ReportMissing(Inspection inspection, Job job, int index) =>
        inspection.Add(
            ViolationKind.Missing,
            job.Id,
            $"{job.NameOf(index)} on {AlternativeRule.Machines(job.Operations[index])} is not scheduled"
        );

    private static Placement Place(Inspection inspection, Job job, ScheduledOperation row)
    {
        WorkingTime hours = inspection.Hours.Of(row.Machine, row.Resources);
        bool isBatch = inspection.IsBatchMachine(row.Machine);
        return new(job, row, hours, AlternativeRule.Chosen(job.Operations[row.Index], row, hours, isBatch));
    }
}
