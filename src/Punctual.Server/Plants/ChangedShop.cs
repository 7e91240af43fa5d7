namespace Punctual.Server;

/// <summary>
/// Applies a scenario's changes. Overtime and orders for products are read as further tables, so that every rule of
/// the tables holds for them. Breakdowns and copied orders go into the problem, which need not come from tables.
/// </summary>
internal static class ChangedShop
{
    private const int MostChanges = 1000;
    private const decimal UsualEarliness = 1;
    private const decimal UsualTardiness = 10;

    public static PlantProblem Read(Upload upload, ScenarioInput input)
    {
        var reader = new UploadReader(upload);
        PlantProblem shop = reader.Read(options => options with { History = input.Start });
        Changes changes = input.Changes;
        Check(changes, shop);
        if (Tables(changes, shop.Problem) is [_, ..] tables)
        {
            // A row that names a machine would otherwise change what the rates count.
            var settings = new Dictionary<string, string>(upload.Settings);
            if (shop.Problem.Calendar is { } calendar && changes.Overtime.Length > 0)
            {
                settings[CalendarTables.CostsCountKey] = new PlantClock(calendar).CountsClock
                    ? "clock"
                    : "working time";
            }

            shop = reader.Read(options =>
                options with
                {
                    History = input.Start,
                    Settings = settings,
                    Additions = tables,
                }
            );
        }

        Problem problem = changes.Orders.Where(order => order.Like is not null).Aggregate(shop.Problem, WithCopy);
        if (changes.Breakdowns.Length > 0)
        {
            IEnumerable<Machine> machines = problem.Machines.Select(machine =>
                WithBreakdowns(machine, changes.Breakdowns, shop.Problem)
            );
            problem = problem.With(machines, problem.Jobs);
        }

        FloorOrigin.Of(shop.Problem)?.Attach(problem);
        return shop with { Problem = problem };
    }

    private static void Check(Changes changes, PlantProblem shop)
    {
        Problem problem = shop.Problem;
        object?[] all = [.. changes.Orders, .. changes.Breakdowns, .. changes.Overtime];
        if (all.Length > MostChanges || all.Contains(null))
            throw RefusalException.Bad($"a scenario takes up to {MostChanges} changes, and none may be null");
        if (changes.Now is { } now)
            Moments.Tick(problem, now, "now");
        HashSet<string> ids = [.. problem.Jobs.Select(job => Header.Fold(job.Id))];
        foreach (RushOrder order in changes.Orders)
        {
            if (!ids.Add(Header.Fold(Conventions.Name(order.Order, "a new order"))))
                throw RefusalException.Bad($"there is an order '{order.Order}' already");
            if ((order.Product is null) == (order.Like is null) || (order.Product is null) != (order.Quantity is null))
            {
                throw RefusalException.Bad(
                    $"'{order.Order}' needs a product and a quantity, or else an order that it is like"
                );
            }

            if (order.Product is not null && shop.Products.Length == 0)
            {
                throw RefusalException.Bad(
                    $"the plant has no routes by product; name an order that '{order.Order}' is like"
                );
            }
        }

        foreach (Breakdown stop in changes.Breakdowns)
            Known("machine", stop.Machine, [.. problem.Machines.Select(machine => machine.Id)]);
        foreach (Overtime shift in changes.Overtime)
        {
            if (shop.Calendars.Length == 0 && !HasClosedHours(problem))
                throw RefusalException.Bad("the plant has no calendar table, so it has no closed hours to work in");
            if (shift is { Machine: not null, Calendar: not null })
                throw RefusalException.Bad("overtime is for a machine or for a calendar, and not for both");
            if (Moments.Date(shift.To, "the end of overtime").Local <= Moments.Date(shift.From, "its start").Local)
                throw RefusalException.Bad($"the overtime from {shift.From} must end after it starts");
        }
    }

    private static bool HasClosedHours(Problem problem) =>
        TableOrigin.Of(problem) is not null
        && (problem.Calendar!.Shifts.Count > 0 || problem.Machines.Any(machine => machine.Breaks.Count > 0));

    private static void Known(string kind, string name, string[] names)
    {
        if (!names.Contains(name))
            throw RefusalException.Bad($"there is no {kind} '{name}'{Spelling.Hint(name, names)}");
    }

    private static (Role, Sheet)[] Tables(Changes changes, Problem problem)
    {
        string perHour = problem.Calendar is null ? "" : " per hour";
        object? Time(string? text, bool isEnd = false) => text is null ? null : Moments.Cell(problem, text, isEnd);
        IEnumerable<object?[]> orders = changes
            .Orders.Where(order => order.Product is not null)
            .Select(order =>
                (object?[])
                    [
                        order.Order,
                        order.Product,
                        order.Quantity,
                        Time(order.Release),
                        Time(order.Due, isEnd: true),
                        order.Earliness,
                        order.Tardiness,
                    ]
            );
        IEnumerable<object?[]> shifts = changes.Overtime.Select(shift =>
            (object?[])[shift.Calendar, shift.Machine, Time(shift.From), Time(shift.To), "overtime"]
        );
        string[] ofOrders =
        [
            "Order",
            "Product",
            "Quantity",
            "Release",
            "Due",
            $"Early cost{perHour}",
            $"Late cost{perHour}",
        ];
        (Role Role, Sheet Sheet)[] tables =
        [
            (Role.Orders, SheetOf(new Listing("new orders", ofOrders, [.. orders]).Trimmed())),
            (
                Role.Calendar,
                SheetOf(new Listing("overtime", ["Calendar", "Machine", "From", "To", "Worked"], [.. shifts]).Trimmed())
            ),
        ];
        return [.. tables.Where(table => table.Sheet.Rows.Count > 1)];
    }

    public static Sheet SheetOf(Listing listing)
    {
        static Cell CellOf(object? value) =>
            value is decimal number ? new(PlanUnits.Text(number), number) : Cell.Of(value);
        IEnumerable<object?[]> rows = listing.Rows.Prepend([.. listing.Headings]);
        return new(
            listing.Name,
            listing.Name,
            [.. rows.Select((row, k) => new Row(k + 1, Array.ConvertAll(row, CellOf)))],
            ','
        );
    }

    private static Machine WithBreakdowns(Machine machine, Breakdown[] all, Problem problem)
    {
        Period Span(Breakdown stop)
        {
            long from = Moments.Tick(problem, stop.From, "the start of a breakdown");
            long to = Moments.EndTick(problem, stop.To, "the end of a breakdown");
            return to > Math.Max(0, from)
                ? new(Math.Max(0, from), to)
                : throw RefusalException.Bad(
                    $"the breakdown from {stop.From} to {stop.To} takes none of the plan's time"
                );
        }

        Period[] stops = [.. all.Where(stop => stop.Machine == machine.Id).Select(Span)];
        return stops.Length == 0
            ? machine
            : new(machine) { Downtime = Periods.Merged([.. machine.Downtime, .. stops]) };
    }

    // The dates go to those of its lots and branches that no other waits for.
    private static Problem WithCopy(Problem problem, RushOrder order)
    {
        Job like = NewOrders.JobsOf(problem, order.Like!)[^1];
        Problem repeated = NewOrders.Repeat(problem, order.Like!, order.Order);
        Job[] copies = [.. repeated.Jobs.Skip(problem.Jobs.Count)];
        HashSet<string> awaited =
        [
            .. copies.SelectMany(job => job.After.Concat(job.Operations.SelectMany(step => step.After))),
        ];
        decimal ticks = new PlanUnits(problem).TicksPerUnit;
        decimal Rate(decimal? given, decimal own, decimal usual) =>
            given is null && like.Due is not null
                ? own
                : Math.Round((given ?? usual) / ticks, ProblemValidator.CostPlaces);
        long release = order.Release is { } from ? Math.Max(0, Moments.Tick(problem, from, "the release")) : 0;
        long? due = order.Due is { } to ? Moments.EndTick(problem, to, "the due date") : null;
        Job Dated(Job job) =>
            due is null || awaited.Contains(job.Id)
                ? job with
                {
                    Release = release,
                }
                : job with
                {
                    Release = release,
                    Due = due,
                    Earliness = Rate(order.Earliness, like.Earliness, UsualEarliness),
                    Tardiness = Rate(order.Tardiness, like.Tardiness, UsualTardiness),
                };
        return repeated.With(repeated.Machines, [.. problem.Jobs, .. copies.Select(Dated)]);
    }
}
