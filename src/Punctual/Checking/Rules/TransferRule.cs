namespace Punctual.Checking;

/// <summary>An operation that overlaps the one before it gets its first lot and its last in time.</summary>
internal static class TransferRule
{
    public static void Check(Inspection inspection, Placement previous, Placement next, decimal share)
    {
        // Without a fitting alternative there is no share to measure, and that fault is reported already.
        if (previous.Way is not { Duration: var given } || next.Way is not { Duration: var taken })
            return;

        long wait = previous.Operation.MinWait;
        long firstDone = previous.Hours.End(previous.Start, Share(share, given))!.Value;
        long firstReady = checked(firstDone + wait);
        long lastBegins = next.Hours.End(next.Start, taken - Share(share, taken) + 1)!.Value - 1;
        long lastReady = checked(previous.End + wait);
        if (next.Start < firstReady)
        {
            inspection.Add(
                ViolationKind.Route,
                next,
                $"{next} starts at {next.Start:start}, before the first lot of {previous} is ready at {firstReady:end}"
            );
        }
        else if (lastBegins < lastReady)
        {
            inspection.Add(
                ViolationKind.Route,
                next,
                $"{next} begins its last lot at {lastBegins:start}, before {previous} has it ready at {lastReady:end}"
            );
        }
    }

    private static long Share(decimal share, long work) => (long)decimal.Ceiling(share * work);
}
