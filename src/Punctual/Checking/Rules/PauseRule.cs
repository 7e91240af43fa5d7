namespace Punctual.Checking;

/// <summary>An operation that is not pausable meets no break of its machine or of its own resources.</summary>
internal static class PauseRule
{
    public static void Check(Inspection inspection, Placement placed)
    {
        if (placed.Operation.IsPausable)
            return;
        long closed = placed.Hours.NextClosed(placed.Start, placed.End);
        if (closed >= placed.End)
            return;
        inspection.Add(
            ViolationKind.Break,
            placed,
            $"{placed} must not pause, but does at {closed:end}, {AlternativeRule.InBreak(inspection, placed, closed)}"
        );
    }
}
