using System.Globalization;

namespace Punctual.Formats;

/// <summary>A time in a cell.</summary>
/// <param name="Tick">The nearest tick.</param>
/// <param name="Date">As it is written, on the plant's clocks.</param>
/// <param name="IsClosed">Whether it lies in hours that ticks do not count.</param>
internal sealed record CellTime(long Tick, WrittenDate? Date = null, bool IsClosed = false)
{
    public static OffHours? OffHours(CellTime? start, CellTime? end) =>
        start?.IsClosed == true || end?.IsClosed == true ? new(start?.Date?.Local, end?.Date?.Local) : null;
}

/// <summary>Reads the times and the states that plans and tables of progress have in common.</summary>
internal sealed class FloorCells(Table table, Problem problem, Reading reading)
{
    private static readonly (StepStatus Status, string Words)[] Statuses =
    [
        (
            StepStatus.Done,
            "done finished complete completed closed ended confirmed fertig erledigt beendet termine terminado"
        ),
        (
            StepStatus.Running,
            "running inprogress started active wip inprocess lauft inarbeit gestartet encours encurso"
        ),
        (
            StepStatus.Paused,
            "paused interrupted stopped onhold hold suspended partial partdone unterbrochen enpause pausado"
        ),
        (
            StepStatus.NotStarted,
            "notstarted open planned scheduled waiting pending queued released ready new offen geplant"
        ),
    ];

    /// <summary>With a column 'index', times are never dates.</summary>
    public PlantClock? Clock { get; } =
        problem.Calendar is { } calendar && !table.Has(Field.Index) ? new(calendar) : null;

    public static string Name(StepStatus status) =>
        status == StepStatus.NotStarted ? "not started" : status.ToString().ToLowerInvariant();

    public static StepStatus? StatusOf(string text)
    {
        string key = string.Concat(Header.Plain(text).Where(char.IsLetter));
        return Statuses
            .Where(entry => entry.Words.Split(' ').Contains(key))
            .Select(entry => (StepStatus?)entry.Status)
            .FirstOrDefault();
    }

    public long? Whole(Row row, Field field)
    {
        if (table.Text(row, field) is not { } text)
            return null;
        if (long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long number))
            return number;
        table.Fault(row, field, $"expected a whole number, but found '{text}'");
        return null;
    }

    public CellTime? Time(Row row, Field field)
    {
        if (Clock is null && problem.TicksPerUnit == 1)
            return Whole(row, field) is { } tick ? new(tick) : null;
        if (Clock is null)
            return table.Number(row, field) is { } number ? new(Nearest(number * problem.TicksPerUnit)) : null;
        try
        {
            if (table.Moment(row, field) is not { } moment)
                return null;
            if (moment.Date is not { } date)
                return new(Nearest(moment.Seconds / problem.Calendar!.TickSeconds));
            long instant = Clock.InstantOf(date.Local, date.Offset);
            decimal ticks = Clock.TicksAt(instant);
            bool isClosed =
                !Clock.CountsClock && date.HasTime && Clock.TicksAt(instant - 1) == Clock.TicksAt(instant + 1);
            return new(Nearest(ticks), date, isClosed);
        }
        catch (OverflowException fault)
        {
            table.Fault(row, field, fault.Message);
            return null;
        }
    }

    /// <summary>Rounded up, unless it is whole but for the places that a cell shows.</summary>
    public long Ticks(decimal seconds) =>
        long.CreateSaturating(
            Math.Ceiling(
                Math.Round(
                    problem.Calendar is { } calendar
                        ? seconds / calendar.TickSeconds
                        : seconds * problem.TicksPerUnit / reading.Seconds(reading.Unit),
                    3
                )
            )
        );

    public long? Remaining(Row row) =>
        Clock is null && problem.Calendar is not null ? Whole(row, Field.Remaining)
        : table.Seconds(row, Field.Remaining) is { } seconds ? Ticks(seconds)
        : null;

    /// <summary>
    /// What a row's cells report, or null if they say nothing. Without a status, an end means done, a start running,
    /// and a quantity or a remaining time paused.
    /// </summary>
    public StepProgress? Report(Row row, string job, int index, StepStatus? status, Field from, Field to)
    {
        CellTime? start = Time(row, from);
        CellTime? end = Time(row, to);
        long? left = Remaining(row);
        decimal? done = table.Number(row, Field.QuantityDone);
        status ??=
            end is not null ? (left > 0 ? StepStatus.Paused : StepStatus.Done)
            : start is not null ? StepStatus.Running
            : done > 0 ? StepStatus.Paused
            : null;
        if (status is null && left is not null)
            table.Fault(row, Field.Remaining, "say under Status whether the step is running or paused");
        if (status is null)
            return null;

        bool isDay = end?.Date is { HasTime: false, Shown: TimeShown.None };
        if (isDay)
            end = new(Nearest(Clock!.TicksAt(Clock.EndOfDay(DateOnly.FromDateTime(end!.Date!.Value.Local)))));
        if (end?.Tick < start?.Tick || (end?.IsClosed == true && end.Date?.Local < start?.Date?.Local))
        {
            table.Fault(
                row,
                to,
                $"the step cannot end at {table.Text(row, to)}, before it starts at {table.Text(row, from)}"
            );
        }

        if (status == StepStatus.NotStarted && done > 0)
            table.Fault(row, Field.QuantityDone, "the step is reported as not started, but with pieces done");
        return new(job, index, status.Value)
        {
            Start = start?.Tick,
            End = end?.Tick,
            IsEndALimit = isDay,
            Remaining = status == StepStatus.NotStarted ? null : left,
            QuantityDone = done,
            Dates = CellTime.OffHours(start, end),
        };
    }

    /// <summary>Gives a report of one of the problem's steps the tables' time for its pieces.</summary>
    public StepProgress Timed(StepProgress report) =>
        report.QuantityDone is { } done && FloorOrigin.Of(problem) is { } origin
            ? report with
            {
                TimeForRest = machine =>
                    origin.SecondsForRest(report.Job, report.Index, machine, done) is { } seconds
                        ? Ticks(seconds)
                        : null,
            }
            : report;

    private static long Nearest(decimal ticks) => long.CreateSaturating(Math.Round(ticks));
}
