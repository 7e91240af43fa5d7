namespace Punctual.Checking;

/// <summary>An operation follows the one before it in its job, within the least and the longest wait.</summary>
internal static class RouteRule
{
    public static void Check(Inspection inspection, Placement previous, Placement next)
    {
        Operation operation = previous.Operation;
        long start = next.Start;
        long end = previous.End;
        Int128 waited = (Int128)start - end;
        bool areNeighbours = previous.Row.Index + 1 == next.Row.Index;
        if (operation.Transfer is { } share)
        {
            if (areNeighbours)
                TransferRule.Check(inspection, previous, next, share);
        }
        else if (waited < 0)
        {
            inspection.Add(
                ViolationKind.Route,
                next,
                $"{next} starts at {start:start}, before {previous} ends at {end:end}"
            );
        }
        else if (waited < operation.MinWait)
        {
            long wait = operation.MinWait;
            inspection.Add(
                ViolationKind.Route,
                next,
                $"{next} starts at {start:start}, but must wait {wait:span} after {previous} ends at {end:end}"
            );
        }

        if (areNeighbours && operation.MaxWait is { } most && waited > most)
        {
            inspection.Add(
                ViolationKind.MaxWait,
                next,
                $"{next} starts at {start:start}, but may wait only {most:span} after {previous} ends at {end:end}"
            );
        }
    }
}
