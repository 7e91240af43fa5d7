using System.Text;

namespace Punctual.Server;

/// <summary>
/// Plans are stored in the schedule format, whose calendar keeps their dates when a problem's ticks change.
/// </summary>
internal static class PlanJson
{
    public static Schedule Read(byte[] json, Problem problem) =>
        ScheduleJson.Read(Encoding.UTF8.GetString(json), "the stored plan", problem);

    public static byte[] Write(Plan plan) => Bytes(stream => ScheduleJson.Write(stream, plan));

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    /// <summary>Other rows, about which nothing is claimed.</summary>
    public static Schedule WithRows(Schedule schedule, IEnumerable<ScheduledOperation> rows) =>
        new(rows) { Past = schedule.Past, SourceOf = schedule.SourceOf };

    public static Schedule WithClaims(Schedule schedule, decimal? cost, decimal? bound) =>
        new(schedule.Operations)
        {
            Past = schedule.Past,
            SourceOf = schedule.SourceOf,
            Cost = cost,
            LowerBound = bound,
            Status = cost is not null && cost == bound ? ScheduleStatus.Optimal : ScheduleStatus.Feasible,
        };
}
