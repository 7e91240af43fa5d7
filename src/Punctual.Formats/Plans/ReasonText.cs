namespace Punctual.Formats;

/// <summary>A <see cref="Reason"/> in a few sentences.</summary>
internal static class ReasonText
{
    private const int HoldsNamed = 3;
    private const int JobsNamed = 4;

    public static string Of(Reason reason, Job job, PlanUnits units)
    {
        string subject = reason.Index is { } index ? $"Step {job.LabelOf(index)} ends" : "It ends";
        return reason.Lateness < 0
            ? $"{subject} {units.Span(-reason.Lateness)} early{Early(reason.Holds[0], job)}."
            : string.Join(' ', Late(reason, job, units).Prepend($"{subject} {units.Span(reason.Lateness)} late."));
    }

    private static string Names(IReadOnlyList<string> jobs) =>
        jobs.Count == 0 ? "another of its steps"
        : jobs.Count > JobsNamed ? $"{string.Join(", ", jobs.Take(JobsNamed))} and others"
        : jobs.Count == 1 ? jobs[0]
        : $"{string.Join(", ", jobs.SkipLast(1))} and {jobs[^1]}";

    private static string Early(Hold hold, Job job) =>
        hold.Kind switch
        {
            HoldKind.Machine => $", because {hold.Operation.Machine} is needed next for {Names(hold.Jobs)}",
            HoldKind.Downtime => $", because {hold.Operation.Machine} is down from then",
            HoldKind.Break => $", because of the closed hours of {hold.Subject ?? "what it needs"}",
            HoldKind.Resource => hold.Jobs.Count == 0
                ? $", because there is too little of {hold.Subject} from then"
                : $", because {hold.Subject} is needed next for {Names(hold.Jobs)}",
            HoldKind.Material => $", because the {hold.Subject} that it makes is needed then"
                + (hold.Jobs.Count == 0 ? "" : $" for {Names(hold.Jobs)}"),
            HoldKind.Batch => $", because it shares its load on {hold.Subject} with {Names(hold.Jobs)}",
            HoldKind.MaxWait => $", because step {job.LabelOf(hold.Operation.Index)} may wait no longer after "
                + $"step {job.LabelOf(hold.Operation.Index - 1)}",
            HoldKind.Precedence => $", because {Names(hold.Jobs)} must follow it",
            HoldKind.Pin => $", because step {job.LabelOf(hold.Operation.Index)} is fixed in place",
            HoldKind.Past => "; that work is done or running",
            HoldKind.Deadline => ", at its deadline",
            HoldKind.Route => ", because its next step starts then",
            _ => "; no other work holds it there",
        };

    private static IEnumerable<string> Late(Reason reason, Job job, PlanUnits units)
    {
        if (reason.Holds is [{ Kind: HoldKind.Past }])
        {
            yield return "That work is done or running.";
            yield break;
        }

        long? resumed = reason.Holds is [{ Kind: HoldKind.Past } past, ..] ? past.Time : null;
        long release = resumed ?? Math.Max(0, job.Release);
        long route = reason.Holds.Where(hold => hold.Kind == HoldKind.Route).Sum(hold => hold.Time);
        Hold[] waits =
        [
            .. reason
                .Holds.Skip(release > 0 ? 1 : 0)
                .Where(hold => hold.Kind != HoldKind.Route)
                .OrderByDescending(hold => hold.Time),
        ];
        long alone = reason.Lateness - waits.Sum(hold => hold.Time);
        string origin = release > 0 ? $"its release at {units.Start(release)}" : "the plan's start";
        string work = resumed is null ? $"From {origin}, its own route" : $"From {units.Start(release)}, the work left";
        yield return $"{work} takes {units.Span(route)}, "
            + (
                alone > 0 ? $"which alone makes it {units.Span(alone)} late."
                : alone == 0 ? "which leaves no time to spare."
                : $"which leaves {units.Span(-alone)} to spare."
            );
        foreach (Hold hold in waits.Take(HoldsNamed))
            yield return $"Step {job.LabelOf(hold.Operation.Index)} {Wait(hold, job, units)}.";
        if (waits.Length > HoldsNamed)
            yield return $"Other waits add {units.Span(waits.Skip(HoldsNamed).Sum(hold => hold.Time))}.";
    }

    private static string Wait(Hold hold, Job job, PlanUnits units)
    {
        string time = units.Span(hold.Time);
        string? subject = hold.Subject;
        int index = hold.Operation.Index;
        string With(string lead) => hold.Jobs.Count == 0 ? "" : $"{lead} {Names(hold.Jobs)}";
        return hold.Kind switch
        {
            HoldKind.Machine when hold.Jobs.Count == 0 => $"waits {time} for a changeover on {subject}",
            HoldKind.Machine => $"waits {time} for {subject}{With(", behind")}",
            HoldKind.Resource => $"waits {time} for {subject}{With(", busy with")}",
            HoldKind.SetupCrew => $"waits {time} for {subject}{With(", busy with")}{(hold.Jobs.Count == 0 ? "" : ",")} "
                + $"to change {hold.Operation.Machine} over",
            HoldKind.Material when hold.Jobs.Count == 0 => $"waits {time} for a delivery of {subject}",
            HoldKind.Material => $"waits {time} for {subject}{With(" from")}",
            HoldKind.Batch => $"loses {time} by sharing a load on {subject} with {Names(hold.Jobs)}",
            HoldKind.MaxWait => $"is held back {time}, as step {job.LabelOf(index + 1)} must follow within "
                + units.Span(job.Operations[index].MaxWait ?? 0)
                + (subject is null ? "" : $" on {subject}{With(", behind")}"),
            HoldKind.Transfer => $"waits {time}, or it would run out of pieces from step {job.LabelOf(index - 1)}",
            HoldKind.Downtime => $"waits {time} for the downtime of {subject}",
            HoldKind.Break => $"loses {time} to the closed hours of {subject ?? "what it needs"}",
            HoldKind.Precedence => $"waits {time} for {Names(hold.Jobs)} to end",
            HoldKind.Release =>
                $"waits {time}, as it may not start before {units.Start(job.Operations[index].Release)}",
            HoldKind.Pin => $"is fixed in place, {time} after it could start",
            _ => $"starts {time} later than it could",
        };
    }
}
