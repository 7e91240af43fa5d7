namespace Punctual.Formats;

/// <summary>Turns what the tables hold into ticks and a problem, and says what it assumes.</summary>
internal sealed class PlantBuilder(
    OrderBook book,
    Workplaces machines,
    Changeovers changeovers,
    Stop[] stops,
    Reading reading
)
{
    private const int FewestPlaces = 3;

    private readonly List<OrderEntry> orders = book.Orders;

    // The seconds that a rate is for, if it names none.
    private decimal RateUnit => reading.Seconds(reading.IsDated ? TimeUnit.Hour : reading.Unit);

    private IEnumerable<decimal> Durations =>
        orders.SelectMany(order => order.Steps.SelectMany(step => step.Ways).Select(order.Seconds));

    /// <param name="calendar">The shifts.</param>
    /// <param name="history">The plan must reach back to this moment.</param>
    public Problem Build(CalendarTables calendar, DateTime? history)
    {
        Timescale scale = reading.IsDated
            ? new(calendar.From(Start(history)), [.. Durations])
            : new(reading.Seconds(reading.Unit), [.. AllTimes()]);
        for (int places = ProblemValidator.CostPlaces; ; places--)
        {
            (Job[] jobs, Machine[] built) = ([.. orders.Select(order => Job(order, scale, places))], Machines(scale));
            reading.Check();
            try
            {
                var objective = new Objective
                {
                    Makespan = orders.Exists(order => order.Due is not null)
                        ? 0
                        : PerTick(new(1, RateUnit), scale, places),
                };
                var problem = new Problem(built, jobs, objective)
                {
                    Calendar = scale.Calendar,
                    TicksPerUnit = scale.TicksPerUnit,
                };
                Describe(problem, scale, places);
                return problem;
            }
            catch (InvalidProblemException fault)
                when (places == FewestPlaces || fault.JobIndex < 0 || fault.Path.Contains('.', StringComparison.Ordinal)
                )
            {
                throw fault.JobIndex < 0
                    ? new FileException(reading.Path, null, fault.Reason)
                    : book.Table.Sheet.Fault(fault.Reason, orders[fault.JobIndex].Row);
            }
            catch (InvalidProblemException)
            {
                // The costs are too fine to add up exactly; the next round has one place fewer.
            }
        }
    }

    // A rate that is not 0 stays so.
    private static decimal PerTick(Rate? rate, Timescale scale, int places) =>
        rate is { Amount: > 0 } given
            ? Math.Max(new decimal(1, 0, 0, false, (byte)places), Math.Round(scale.PerTick(given), places))
            : 0;

    private static long? Tick(Moment? moment, bool isEnd, bool up, Timescale scale, Table table, Row row, Field field)
    {
        try
        {
            return moment is not { } given
                ? null
                : long.CreateSaturating(up ? Math.Ceiling(scale.At(given, isEnd)) : Math.Floor(scale.At(given, isEnd)));
        }
        catch (OverflowException)
        {
            table.Fault(row, field, "the date lies more than 400 years from the plan's start");
            return null;
        }
    }

    private IEnumerable<decimal> AllTimes() =>
        [
            .. Durations,
            .. changeovers.Times,
            .. orders.SelectMany(order => order.Steps).Select(step => step.Wait ?? 0),
            .. stops.Select(stop => stop.Seconds),
            .. orders
                .SelectMany(order => new[] { order.Release, order.Due, order.Deadline })
                .Concat(stops.SelectMany(stop => new Moment?[] { stop.From, stop.To }))
                .Select(moment => moment?.Seconds ?? 0),
        ];

    private DateTime Start(DateTime? history)
    {
        // Systems that need a date write 1900-01-01 or the like for none.
        DateTime start = reading.Settings.Start?.Local
            ?? orders.Select(order => order.Release?.Date?.Local).Where(date => date?.Year is > 1970 and < 2999).Min()
            ?? DateTime.Today;
        return history < start ? history.Value : start;
    }

    private Job Job(OrderEntry order, Timescale scale, int places)
    {
        long? At(Moment? moment, Field field) =>
            Tick(
                moment,
                isEnd: field != Field.Release,
                up: field == Field.Release,
                scale,
                book.Table,
                order.Row,
                field
            );
        Operation Step(RouteStep step) =>
            (
                step.Ways.ConvertAll(way => new Alternative(way.Machine, scale.Length(order.Seconds(way)))
                {
                    Cost = Math.Round(way.Cost, places),
                }) switch
                {
                    [var only] => new Operation(only.Machine, only.Duration) { Cost = only.Cost },
                    var ways => new Operation(ways),
                }
            ) with
            {
                Step = step.Label,
                Family = changeovers.FamilyOf(order, step),
                MinWait = scale.Length(step.Wait ?? 0),
            };

        long? due = At(order.Due, Field.Due);
        return new(order.Id, order.Steps.Select(Step))
        {
            Product = order.Product,
            Quantity = order.Quantity,
            Release = Math.Max(
                Math.Max(0, At(order.Release, Field.Release) ?? 0),
                At(reading.Settings.Start is { } start ? new(start with { Offset = null }) : null, Field.Release) ?? 0
            ),
            Due = due,
            Deadline = At(order.Deadline, Field.Deadline),
            Earliness = due is null
                ? 0
                : PerTick(
                    order.Earliness ?? (HasNoRate(order) ? new(reading.Settings.Earliness, RateUnit) : null),
                    scale,
                    places
                ),
            Tardiness = due is null
                ? 0
                : PerTick(
                    order.Tardiness ?? (order.LateFee is null ? new(reading.Settings.Tardiness, RateUnit) : null),
                    scale,
                    places
                ),
            Penalties =
                due is not null && order.LateFee > 0
                    ? [Penalty.After(due.Value, fee: Math.Round(order.LateFee.Value, places))]
                    : [],
            RejectionCost = order.RejectionCost is { } price ? Math.Round(price, places) : null,
            After = order.After,
        };
    }

    private static bool HasNoRate(OrderEntry order) => order is { Earliness: null, Tardiness: null, LateFee: null };

    private Machine[] Machines(Timescale scale)
    {
        Period Span(Stop stop)
        {
            long start = Tick(stop.From, isEnd: false, up: false, scale, stop.Table, stop.Row, Field.From) ?? 0;
            long end =
                (Tick(stop.To, isEnd: true, up: true, scale, stop.Table, stop.Row, Field.To) ?? start)
                + Math.Min(ProblemValidator.MaxTime, scale.Length(stop.Seconds));
            if (end < start || (stop.To.Date is { HasTime: true } close && close.Local < stop.From.Date?.Local))
                stop.Table.Fault(stop.Row, Field.To, "the downtime ends before it starts");
            return new(Math.Max(0, start), end);
        }

        var downtime = stops
            .Select(stop => (stop.Machines, Period: Span(stop)))
            .Where(stop => stop.Period.End > stop.Period.Start)
            .SelectMany(stop => stop.Machines.Select(machine => (machine, stop.Period)))
            .ToLookup(pair => pair.machine, pair => pair.Period);
        var setups = changeovers.ByMachine();
        return
        [
            .. machines.Machines.Select(id => new Machine(id)
            {
                InitialFamily = machines.InitialFamilies.TryGetValue(id, out string? family)
                    ? changeovers.Spelt(family)
                    : null,
                Setups =
                [
                    .. setups[id]
                        .Select(setup => new Setup(setup.From, setup.To)
                        {
                            Time = scale.Length(setup.Seconds),
                            Cost = Math.Round(setup.Cost, ProblemValidator.CostPlaces),
                        }),
                ],
                Downtime = [.. downtime[id]],
            }),
        ];
    }

    private void Describe(Problem problem, Timescale scale, int places)
    {
        (int Count, string What)[] counts =
        [
            (orders.Count, "order"),
            (problem.OperationCount, "operation"),
            (problem.Machines.Count, "machine"),
            (problem.Machines.Sum(machine => machine.Setups.Count), "changeover"),
            (problem.Machines.Sum(machine => machine.Downtime.Count), "downtime"),
            (scale.Calendar?.Holidays.Count ?? 0, "holiday"),
        ];
        reading.Note(
            $"read {string.Join(", ", counts.Where(count => count.Count > 0).Select(count => Reading.Counted(count.Count, count.What)))}"
        );
        if (scale.Calendar is { } calendar)
            DescribeCalendar(problem, calendar);
        else if (reading.NamedUnit is { } unit)
            reading.Note($"times are {Reading.Name(unit)}s from the plan's start");

        string per =
            $"per {(reading.IsDated ? "working hour" : reading.NamedUnit is { } named ? Reading.Name(named) : "unit of time")}";
        (int unrated, int early) = (
            orders.Count(order => order.Due is not null && HasNoRate(order)),
            orders.Count(order => order is { Due: not null, Earliness: not null, Tardiness: null, LateFee: null })
        );
        if (unrated > 0)
            reading.Note(
                $"no rates for {Reading.Counted(unrated, "order")}: early costs {reading.Settings.Earliness} and late {reading.Settings.Tardiness} {per}; --default-earliness and --default-tardiness set that"
            );
        if (
            book.Table.Has(Field.Earliness)
            && orders.Count(order => order is { Due: not null, Earliness: null } && !HasNoRate(order))
                is > 0
                    and var free
        )
            reading.Note($"no rate for being early for {Reading.Counted(free, "order")}: it costs nothing");
        if (early > 0)
            reading.Note(
                $"no rate for being late for {Reading.Counted(early, "order")}: it costs {reading.Settings.Tardiness} {per}; --default-tardiness sets that"
            );
        if (orders.Count(order => order.Due is null) is > 0 and var open)
            reading.Note(
                open == orders.Count
                    ? $"no order has a due date, so the plan ends all work as soon as it can, at a cost of 1 {per}"
                    : $"no due date for {Reading.Counted(open, "order")}, which may end at any time"
            );
        if (book.Table.Has(Field.Deadline) && !book.Table.Has(Field.Due))
            reading.Note(
                $"{book.Table.HeadingOf(Field.Deadline)} is a hard limit; name the column 'Due' if an order may be late at a cost"
            );
        if (Durations.Count(time => !scale.IsWhole(time)) is > 0 and var rounded)
            reading.Note($"rounded up to a whole {scale.TickName}: {Reading.Counted(rounded, "duration")}");
        if (places < ProblemValidator.CostPlaces)
            reading.Note($"rates per {scale.TickName} are rounded to {places} places, so that costs add up exactly");
    }

    private void DescribeCalendar(Problem problem, PlantCalendar calendar)
    {
        string source =
            reading.Settings.Start is not null ? ""
            : calendar.Start == DateTime.Today ? ", today; --start sets that"
            : ", with the first release; --start sets that";
        reading.Note(
            $"the plan starts on {new PlanUnits(problem).Start(0)}{(calendar.TimeZone is null ? "" : $" ({calendar.TimeZone})")}{source}"
        );
        reading.Note(
            calendar.Shifts.Count == 0
                ? "there are no shifts, so the plant works round the clock"
                : $"the plant works {PlanUnits.Text(Math.Round(reading.WorkingSeconds.Week / 3600, 2))} hours a week; rates and waits count working time only"
        );
        if (orders.Exists(order => order.Due?.Date is { HasTime: false }))
            reading.Note("a due date with no time is the end of that working day");
        if (problem.Jobs.Count(job => job.Due < 0) is > 0 and var overdue)
            reading.Note($"due before the plan starts: {Reading.Counted(overdue, "order")}");
    }
}
