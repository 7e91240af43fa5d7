using System.Globalization;

namespace Punctual.Formats;

/// <summary>A problem's times and money as its planner knows them: dates and hours, or else numbers.</summary>
internal sealed class PlanUnits : TimeWords
{
    private readonly Problem problem;
    private readonly string pattern;
    private Dictionary<string, Job>? jobs;

    public PlanUnits(Problem problem)
    {
        this.problem = problem;
        Clock = problem.Calendar is { } calendar ? new(calendar) : null;
        HasSeconds =
            problem.Calendar is { } plant
            && (
                plant.TickSeconds % 60 != 0
                || plant.Start.Second != 0
                || plant.Shifts.Any(shift => shift.From.Second + shift.To.Second != 0)
            );
        pattern = HasSeconds ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd HH:mm";
    }

    public PlantClock? Clock { get; }

    public bool HasSeconds { get; }

    /// <summary>Whether a tick is shown as itself.</summary>
    public bool IsPlain => Clock is null && problem.TicksPerUnit == 1;

    /// <summary>The ticks in an hour, or in a unit of time.</summary>
    public decimal TicksPerUnit =>
        problem.Calendar is { } calendar ? 3600m / calendar.TickSeconds : problem.TicksPerUnit;

    public string UnitName => Clock is null ? "unit of time" : "hour";

    /// <summary>For the checker. Without a calendar or a scale, its messages stay as they are.</summary>
    public TimeWords Words => IsPlain ? Ticks : this;

    public static string Text(decimal number) => Pricing.Trim(number).ToString(CultureInfo.InvariantCulture);

    /// <summary>In hours, or in units of time.</summary>
    public decimal Length(long ticks) => Pricing.Trim(Math.Round(ticks / TicksPerUnit, 6));

    /// <summary>With a calendar, to the cent: rates by the hour are seldom whole millionths by the tick.</summary>
    public decimal Round(decimal money) => Pricing.Trim(Clock is null ? money : Math.Round(money, 2));

    public string Money(decimal money) =>
        Clock is null ? Text(money) : Round(money).ToString("0.00", CultureInfo.InvariantCulture);

    public bool CanShow(long tick) => Clock is null || !End(tick).StartsWith("tick", StringComparison.Ordinal);

    public override string Start(long tick) => Moment(tick, isEnd: false);

    public override string End(long tick) => Moment(tick, isEnd: true);

    /// <summary>An operation that takes no time ends when it starts.</summary>
    public string End(ScheduledOperation row) => Moment(row.End, row.End > row.Start || FollowsWork(row));

    public string Start(ScheduledOperation row) => Moment(row.Start, FollowsWork(row));

    /// <summary>
    /// Whether an operation takes no time and comes after other work. At a closing time it then stands on that evening,
    /// where its order may end, and not on the next morning.
    /// </summary>
    public bool FollowsWork(ScheduledOperation row)
    {
        if (row.End > row.Start || Clock is null)
            return false;
        jobs ??= problem.Jobs.ToDictionary(job => job.Id);
        return jobs.GetValueOrDefault(row.Job) is { } job
            && (row.Index > 0 || job.Operations.Count == 1)
            && row.Start > Math.Max(job.Release, job.Operations.ElementAtOrDefault(row.Index)?.Release ?? 0);
    }

    public override string Span(long ticks)
    {
        if (problem.Calendar is not { } calendar)
            return Text(Length(ticks));
        Int128 seconds = Int128.Abs(ticks) * calendar.TickSeconds;
        string[] parts =
        [
            .. new[] { (seconds / 3600, "h"), (seconds / 60 % 60, "min"), (seconds % 60, "s") }
                .Where(part => part.Item1 > 0)
                .Select(part => $"{part.Item1} {part.Item2}"),
        ];
        return parts.Length == 0 ? "0 min" : (ticks < 0 ? "-" : "") + string.Join(' ', parts);
    }

    /// <summary>A number, a date, or text with its offset for the hour that the clocks repeat.</summary>
    public object Value(long tick, bool isEnd)
    {
        if (Clock is null)
            return Length(tick);
        long instant = Clock.Instant(tick, isEnd);
        DateTime local = Clock.Local(instant);
        return Clock.InstantOf(local) == instant
            ? local
            : new DateTimeOffset(local, Clock.OffsetAt(instant)!.Value).ToString(
                pattern + " zzz",
                CultureInfo.InvariantCulture
            );
    }

    public string Text(object? value) =>
        value switch
        {
            DateTime date => date.ToString(pattern, CultureInfo.InvariantCulture),
            decimal number => Text(number),
            _ => value as string ?? "",
        };

    private string Moment(long tick, bool isEnd)
    {
        try
        {
            return Text(Value(tick, isEnd));
        }
        catch (OverflowException)
        {
            return $"tick {Text(tick)}";
        }
    }
}
