namespace Punctual.Checking;

/// <summary>A machine runs one operation or batch at a time, and is held through pauses.</summary>
internal static class OverlapRule
{
    /// <summary>
    /// Goes through a machine's work by start, and gives each with the time since when the machine is free for it.
    /// Work that starts on a busy machine has none, and is reported with the work that holds the machine longest.
    /// </summary>
    public static IEnumerable<(Placement Placed, long? Free)> Check(Inspection inspection, Placement[] line)
    {
        Placement? holder = null;
        foreach (Placement placed in line)
        {
            long? free = holder?.End ?? 0;
            if (holder is not null && placed.Start < holder.End)
            {
                inspection.Add(
                    ViolationKind.Overlap,
                    placed,
                    $"{WithTimes(placed)} overlaps {WithTimes(holder)} on {placed.Row.Machine}"
                );
                free = null;
            }

            yield return (placed, free);
            if (holder is null || placed.End > holder.End)
                holder = placed;
        }
    }

    public static FormattableString WithTimes(Placement placed) =>
        $"{placed} ({placed.Start:start} to {placed.End:end})";
}
