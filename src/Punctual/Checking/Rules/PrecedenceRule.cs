namespace Punctual.Checking;

/// <summary>A job or an operation starts after the jobs that it waits for, and none of those is rejected.</summary>
internal static class PrecedenceRule
{
    public static void Check(Inspection inspection, PlacedJob[] jobs)
    {
        foreach ((PlacedJob job, int[] awaited) in jobs.Zip(inspection.Problem.JobOrder.Awaited))
        {
            if (awaited.Length == 0 || job.IsRejected)
                continue;

            var others = awaited.Select(j => jobs[j]).ToDictionary(other => other.Job.Id);
            foreach (string id in job.Job.After.Distinct())
                Check(inspection, job.Job, job.Job.Id, job.Route[0]?.Start, others[id]);
            foreach (Placement placed in job.Placements)
            {
                foreach (string id in placed.Operation.After.Distinct())
                    Check(inspection, job.Job, placed, placed.Start, others[id]);
            }
        }
    }

    private static void Check(Inspection inspection, Job job, object name, long? start, PlacedJob other)
    {
        if (other.IsRejected)
        {
            inspection.Add(
                ViolationKind.Precedence,
                job.Id,
                $"{name} runs, but waits for {other.Job.Id}, which is rejected"
            );
        }
        else if (start < other.End)
        {
            inspection.Add(
                ViolationKind.Precedence,
                job.Id,
                $"{name} starts at {start:start}, before {other.Job.Id} ends at {other.End:end}"
            );
        }
    }
}
