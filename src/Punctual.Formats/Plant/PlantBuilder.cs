namespace Punctual.Formats;

/// <summary>Turns what the tables hold into ticks and a problem, and says what it assumes.</summary>
internal sealed class PlantBuilder(
    OrderBook book,
    List<OrderEntry> jobs,
    Workplaces machines,
    Changeovers changeovers,
    Stop[] stops,
    ShopFloor floor,
    Reading reading
)
{
    private const int FewestPlaces = 3;

    private readonly List<OrderEntry> orders = book.Orders;
    private readonly Buffers buffers = new(reading);
    private readonly OwnColumns? tags = reading.KeepsTags ? new(reading.Tables) : null;

    // The seconds that a rate is for, if it names none.
    private decimal RateUnit => reading.Seconds(reading.IsDated ? TimeUnit.Hour : reading.Unit);

    private IEnumerable<decimal> Durations =>
        jobs.SelectMany(job => job.Steps).SelectMany(step => step.Ways.Select(step.Seconds));

    /// <param name="calendar">The shifts.</param>
    /// <param name="history">The plan must reach back to this moment.</param>
    public Problem Build(CalendarTables calendar, DateTime? history)
    {
        Timescale scale = reading.IsDated
            ? calendar.Scale(Start(history), jobs, [.. Durations], floor.Stores.Arrivals)
            : new(reading.Seconds(reading.Unit), [.. AllTimes()]);
        Resource[] resources = floor.HasNeeds(jobs) ? calendar.Resources() : [];
        Material[] materials = floor.Stores.Materials(
            (date, row) => Tick(date, isEnd: false, up: true, scale, row.Table, row.Row, Field.Arrival) ?? 0
        );
        bool listsResources = reading.Tables.Exists(table => table.Role == Role.Resources && table.Rows.Count > 0);
        if (listsResources && resources.Length == 0)
            reading.Note("no step and no changeover has needs, so the resources change nothing");
        for (int places = ProblemValidator.CostPlaces; ; places--)
        {
            OutsideWork outside = calendar.Outside(stops);
            Job[] work = [.. jobs.Select(job => Job(job, scale, outside, places))];
            Machine[] built = outside.Replace([.. Machines(scale).Select(calendar.WithHours).Select(floor.Complete)]);
            reading.Check();
            try
            {
                var objective = new Objective
                {
                    Makespan = orders.Exists(order => order.Due is not null)
                        ? 0
                        : PerTick(new(1, RateUnit), scale, places),
                };
                var problem = new Problem(built, resources, materials, work, objective)
                {
                    Calendar = scale.Calendar,
                    TicksPerUnit = scale.TicksPerUnit,
                };
                Describe(problem, scale, places);
                new Plausibility(problem, jobs, scale, reading).Check();
                return problem;
            }
            catch (InvalidProblemException fault)
                when (places == FewestPlaces || fault.JobIndex < 0 || fault.Path.Contains('.'))
            {
                throw fault.JobIndex < 0
                    ? new FileException(reading.Path, null, fault.Reason)
                    : jobs[fault.JobIndex].Source.FaultAt(Field.Order, fault.Reason);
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
            .. orders.Select(buffers.Of),
            .. jobs.SelectMany(job => job.Steps).Select(step => step.Route.Wait ?? 0),
            .. jobs.SelectMany(job => job.Steps).Select(step => step.Route.MaxWait).OfType<decimal>(),
            .. floor.Stores.Arrivals.Select(moment => moment.Seconds),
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

    private Job Job(OrderEntry order, Timescale scale, OutsideWork outside, int places)
    {
        long? At(Moment? moment, Field field) =>
            Tick(
                moment,
                isEnd: field != Field.Release,
                up: field == Field.Release,
                scale,
                order.Source.Table,
                order.Source.Row,
                field
            );
        Operation Step(OrderStep step)
        {
            List<Alternative> ways = step.Ways.ConvertAll(way => new Alternative(
                outside.MachineFor(way.Machine, order.Id),
                scale.Length(step.Seconds(way))
            )
            {
                Cost = Math.Round(step.Cost(way, reading.Settings), places),
            });
            Operation operation = ways is [var only]
                ? new(only.Machine, only.Duration) { Cost = only.Cost }
                : new(ways);
            return operation with
            {
                Step = step.Route.Label,
                Family = changeovers.FamilyOf(order, step, floor.Batches.MayShareLoad(step)),
                MinWait = scale.Length(step.Route.Wait ?? 0),
                IsPausable = CalendarTables.MayPause(step.Route),
                Tags = tags?.Of(step.Route) ?? [],
            };
        }

        decimal Priced(Rate? rate) =>
            order.Due is not null && rate is { } whole
                ? PerTick(whole with { Amount = whole.Amount * order.Share }, scale, places)
                : 0;
        decimal lateRate = book.Priorities.RateOf(order) ?? reading.Settings.Tardiness;
        long? due = At(order.Due, Field.Due);
        Job job = new(order.Id, floor.Complete(order, Array.ConvertAll(order.Steps, Step), scale))
        {
            Product = order.Product,
            Quantity = order.Quantity,
            Release = Math.Max(
                Math.Max(0, At(order.Release, Field.Release) ?? 0),
                At(reading.Settings.Start is { } start ? new(start with { Offset = null }) : null, Field.Release) ?? 0
            ),
            Due = due,
            Deadline = At(order.Deadline, Field.Deadline),
            Earliness = Priced(order.Earliness ?? (order.HasNoRate ? new(reading.Settings.Earliness, RateUnit) : null)),
            Tardiness = Priced(order.Tardiness ?? (order.LateFee is null ? new(lateRate, RateUnit) : null)),
            Penalties =
                due is not null && order.LateFee > 0
                    ? [Penalty.After(due.Value, fee: Math.Round(order.LateFee.Value, places))]
                    : [],
            RejectionCost = order.RejectionCost is { } price ? Math.Round(price, places) : null,
            After = order.After,
            Tags = tags?.Of(order) ?? [],
        };
        return SafetyBuffer.Apply(job, Math.Min(ProblemValidator.MaxTime, scale.Length(buffers.Of(order))), places);
    }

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
        Dictionary<string, string?> initial = machines.Machines.ToDictionary(id => id, changeovers.InitialFamilyOf);
        changeovers.Check();
        Setup SetupOf((string From, string To, decimal Seconds, decimal Cost) setup) =>
            new(setup.From, setup.To)
            {
                Time = scale.Length(setup.Seconds),
                Cost = Math.Round(setup.Cost, ProblemValidator.CostPlaces),
            };
        return
        [
            .. machines.Machines.Select(id => new Machine(id)
            {
                InitialFamily = initial[id],
                Setups = [.. changeovers.On(id).Select(SetupOf)],
                UnlistedSetups = changeovers.HoldOn(id) ? family => changeovers.From(family, id).Select(SetupOf) : null,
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
            (problem.Resources.Count, "resource"),
            (problem.Materials.Count, "material"),
            (problem.Machines.Sum(machine => machine.Setups.Count), "changeover"),
            (problem.Machines.Sum(machine => machine.Downtime.Count), "downtime"),
            (scale.Calendar?.Holidays.Count ?? 0, "holiday"),
        ];
        IEnumerable<string> read = counts
            .Where(count => count.Count > 0)
            .Select(count => Reading.Counted(count.Count, count.What));
        reading.Note($"read {string.Join(", ", read)}");
        if (scale.Calendar is { } calendar)
            DescribeCalendar(problem, calendar);
        else if (reading.NamedUnit is { } unit)
            reading.Note($"times are {Reading.Name(unit)}s from the plan's start");

        DescribeRates();
        buffers.Describe(orders);
        if (Durations.Count(time => !scale.IsWhole(time)) is > 0 and var rounded)
            reading.Note($"rounded up to a whole {scale.TickName}: {Reading.Counted(rounded, "duration")}");
        if (places < ProblemValidator.CostPlaces)
            reading.Note($"rates per {scale.TickName} are rounded to {places} places, so that costs add up exactly");
    }

    private void DescribeRates()
    {
        string unit = reading.NamedUnit is { } named ? Reading.Name(named) : "unit of time";
        string per = $"per {(!reading.IsDated ? unit : reading.Calendars!.CountsClock ? "hour" : "working hour")}";
        TableSettings settings = reading.Settings;
        void Note(Func<OrderEntry, bool> concerns, Func<string, string> say)
        {
            if (orders.Count(concerns) is > 0 and var count)
                reading.Note(say(Reading.Counted(count, "order")));
        }

        Note(
            order => order is { Due: not null, HasNoRate: true, Priority: null },
            some =>
                $"no rates for {some}: early costs {settings.Earliness} and late {settings.Tardiness} {per}; "
                + "--default-earliness and --default-tardiness set that"
        );
        Note(
            order => order is { Due: not null, HasNoRate: true, Priority: not null },
            some =>
                $"no rate for being early for {some}: it costs {settings.Earliness} {per}; "
                + "--default-earliness sets that"
        );
        Note(
            order => book.Has(Field.Earliness) && order is { Due: not null, Earliness: null, HasNoRate: false },
            some => $"no rate for being early for {some}: it costs nothing"
        );
        Note(
            order => order is { Due: not null, Earliness: not null, Tardiness: null, LateFee: null, Priority: null },
            some =>
                $"no rate for being late for {some}: it costs {settings.Tardiness} {per}; --default-tardiness sets that"
        );
        if (book.Priorities.Listed is [_, ..] listed)
        {
            string rates = Reading.Shortened(listed.Select(entry => $"{entry.Name}={PlanUnits.Text(entry.Rate)}"), 12);
            reading.Note($"being late costs by priority, {per}: {rates}; --priority-rates sets that");
        }

        if (orders.TrueForAll(order => order.Due is null))
        {
            reading.Note($"no order has a due date, so the plan ends all work as soon as it can, at a cost of 1 {per}");
        }
        else
        {
            Note(
                order => order is { Due: null, IsNew: false },
                some => $"no due date for {some}, which may end at any time"
            );
        }

        if (Array.Find(book.Tables, table => table.Has(Field.Deadline) && !table.Has(Field.Due)) is { } hard)
        {
            string cure = "name the column 'Due' if an order may be late at a cost";
            reading.Note($"{hard.HeadingOf(Field.Deadline)} is a hard limit; {cure}");
        }
    }

    private void DescribeCalendar(Problem problem, PlantCalendar calendar)
    {
        string source =
            reading.Settings.Start is not null ? ""
            : calendar.Start == DateTime.Today ? ", today; --start sets that"
            : ", with the first release; --start sets that";
        string zone = calendar.TimeZone is null ? "" : $" ({calendar.TimeZone})";
        reading.Note($"the plan starts on {new PlanUnits(problem).Start(0)}{zone}{source}");
        reading.Calendars!.Describe();
        string endOfDay = reading.Calendars.CountsClock ? "24:00 of that day" : "the end of that working day";
        if (orders.Exists(order => order.Due?.Date is { HasTime: false }))
            reading.Note($"a due date with no time is {endOfDay}");
        if (problem.Jobs.Count(job => job.Due < 0) is > 0 and var overdue)
            reading.Note($"due before the plan starts: {Reading.Counted(overdue, "order")}");
    }
}
