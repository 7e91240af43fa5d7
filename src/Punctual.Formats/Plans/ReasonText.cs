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
        jobs.Count > JobsNamed ? $"{string.Join(", ", jobs.Take(JobsNamed))} and others"
        : jobs.Count == 1 ? jobs[0]
        : $"{string.Join(", ", jobs.SkipLast(1))} and {jobs[^1]}";

    private static string Early(Hold hold, Job job) =>
        hold.Kind switch
        {
            HoldKind.Machine => $", because {hold.Operation.Machine} is needed next for "
                + (hold.Jobs.Count == 0 ? "another of its steps" : Names(hold.Jobs)),
            HoldKind.Downtime => $", because {hold.Operation.Machine} is down from then",
            HoldKind.Break => $", because of the closed hours of {hold.Operation.Machine}",
            HoldKind.Precedence => $", because {Names(hold.Jobs)} must follow it",
            HoldKind.Pin => $", because step {job.LabelOf(hold.Operation.Index)} is fixed in place",
            HoldKind.Deadline => ", at its deadline",
            HoldKind.Route => ", because its next step starts then",
            _ => "; no other work holds it there",
        };

    private static IEnumerable<string> Late(Reason reason, Job job, PlanUnits units)
    {
        long release = Math.Max(0, job.Release);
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
        yield return $"From {origin}, its own route takes {units.Span(route)}, "
            + (
                alone > 0 ? $"which alone makes it {units.Span(alone)} late."
                : alone == 0 ? "which leaves no time to spare."
                : $"which leaves {units.Span(-alone)} to spare."
            );
        foreach (Hold hold in waits.Take(HoldsNamed))
        {
            string time = units.Span(hold.Time);
            string machine = hold.Operation.Machine;
            yield return $"Step {job.LabelOf(hold.Operation.Index)} "
                + hold.Kind switch
                {
                    HoldKind.Machine => hold.Jobs.Count == 0
                        ? $"waits {time} for a changeover on {machine}."
                        : $"waits {time} for {machine}, behind {Names(hold.Jobs)}.",
                    HoldKind.Downtime => $"waits {time} for the downtime of {machine}.",
                    HoldKind.Break => $"loses {time} to the closed hours of {machine}.",
                    HoldKind.Precedence => $"waits {time} for {Names(hold.Jobs)} to end.",
                    HoldKind.Release => $"waits {time}, as it may not start before "
                        + $"{units.Start(job.Operations[hold.Operation.Index].Release)}.",
                    HoldKind.Pin => $"is fixed in place, {time} after it could start.",
                    _ => $"starts {time} later than it could.",
                };
        }

        if (waits.Length > HoldsNamed)
            yield return $"Other waits add {units.Span(waits.Skip(HoldsNamed).Sum(hold => hold.Time))}.";
    }
}
