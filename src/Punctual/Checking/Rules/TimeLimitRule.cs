namespace Punctual.Checking;

/// <summary>Releases, deadlines and forbidden ends, of operations and of jobs.</summary>
internal static class TimeLimitRule
{
    public static void Check(Inspection inspection, Placement placed)
    {
        Operation operation = placed.Operation;
        CheckStart(inspection, placed.Job, placed, placed.Start, operation.Release);
        if (placed.Start < 0 && operation.Release <= 0)
        {
            string origin = inspection.Words == TimeWords.Ticks ? "time 0" : "the plan's start";
            inspection.Add(ViolationKind.Release, placed, $"{placed} starts at {placed.Start:start}, before {origin}");
        }

        CheckEnd(inspection, placed.Job, placed, placed.End, operation.Deadline, operation.ForbiddenEnds);
    }

    public static void Check(Inspection inspection, PlacedJob placed)
    {
        Job job = placed.Job;
        if (placed.Route[0] is { } first)
            CheckStart(inspection, job, job.Id, first.Start, job.Release);
        if (placed.End is { } end)
            CheckEnd(inspection, job, job.Id, end, job.Deadline, job.ForbiddenEnds);
    }

    private static void CheckStart(Inspection inspection, Job job, object name, long start, long release)
    {
        if (start >= release || release <= 0)
            return;
        inspection.Add(
            ViolationKind.Release,
            job.Id,
            $"{name} starts at {start:start}, before its release at {release:start}"
        );
    }

    private static void CheckEnd(
        Inspection inspection,
        Job job,
        object name,
        long end,
        long? deadline,
        IReadOnlyList<Period> forbidden
    )
    {
        if (end > deadline)
        {
            inspection.Add(
                ViolationKind.Deadline,
                job.Id,
                $"{name} ends at {end:end}, after its deadline at {deadline:end}"
            );
        }

        for (int i = 0; i < forbidden.Count; i++)
        {
            (long from, long to) = forbidden[i];
            if (end < from || end >= to)
                continue;
            inspection.Add(
                ViolationKind.ForbiddenEnd,
                job.Id,
                $"{name} ends at {end:end}, in the forbidden period from {from:start} to {to:end}"
            );
        }
    }
}
