namespace Punctual.Formats;

/// <summary>Adds people, tools, loads, materials and the limits between steps to a plant's machines and jobs.</summary>
internal sealed class ShopFloor
{
    // It ends an order that makes a material and waits after its last work.
    private const string StockStep = "To stock";

    // A share is cut off and not rounded, so that two thirds of 90 ticks are 60 and not 61.
    private const int SharePlaces = 9;
    private const decimal LeastShare = 0.000_000_001m;

    private readonly Dictionary<string, Need[]> setupNeeds = [];
    private readonly Reading reading;

    public ShopFloor(Workplaces machines, NeedReader needs, Stores stores, Reading reading)
    {
        this.reading = reading;
        Stores = stores;
        Batches = new(machines, reading);
        foreach ((string machine, TableRow row) in machines.RowsWith(Field.SetupNeeds))
        {
            Need[] own = needs.Read(row, Field.SetupNeeds);
            if (!setupNeeds.TryAdd(machine, own) && !NeedReader.AreAlike(setupNeeds[machine], own))
                row.Fault(Field.SetupNeeds, $"another row gives '{machine}' other setup needs");
        }
    }

    public Stores Stores { get; }

    public Batches Batches { get; }

    /// <summary>Whether any step or changeover needs a resource.</summary>
    public bool HasNeeds(List<OrderEntry> jobs) =>
        setupNeeds.Values.Any(needs => needs.Length > 0)
        || jobs.Exists(job => Array.Exists(job.Steps, step => step.Ways.Exists(way => way.Needs.Length > 0)));

    public Machine Complete(Machine machine)
    {
        Need[] needs = setupNeeds.GetValueOrDefault(machine.Id, []);
        if (needs.Length > 0)
            reading.Note("setup needs hold for changeovers, and not for a step's own fixed time");
        return new(machine) { SetupNeeds = needs, BatchCapacity = Batches.CapacityOf(machine.Id) };
    }

    /// <param name="job">As the tables give it.</param>
    /// <param name="route">An operation for each of its steps, with an alternative for each way.</param>
    /// <param name="scale">Of the problem.</param>
    public IEnumerable<Operation> Complete(OrderEntry job, Operation[] route, Timescale scale)
    {
        for (int k = 0; k < route.Length; k++)
        {
            OrderStep step = job.Steps[k];
            route[k] = WithNeeds(route[k], step) with
            {
                After = step.After,
                Size = Batches.SizeOf(job, step),
                Uses = Stores.Uses(job, step),
            };
            if (k + 1 < route.Length)
                route[k] = Linked(job, k, route, scale);
            else if (step.Route.Next.Count > 0)
                RefuseLinks(step.Route);
        }

        if (Stores.Makes(job) is not [_, ..] made)
            return route;
        Operation last = route[^1];
        if (last.MinWait == 0)
            return [.. route[..^1], last with { Makes = made }];

        // An operation makes its material before its wait, and the order ends after that.
        reading.Note($"an order that makes a material ends its last wait with a step '{StockStep}'");
        return
        [
            .. route[..^1],
            last with
            {
                MaxWait = last.MinWait,
            },
            new(Machine.None, 0) { Step = StockStep, Makes = made },
        ];
    }

    private static void RefuseLinks(RouteStep step)
    {
        const string Place = "cannot hold where a route forks or merges";
        if (step.MaxWait is not null)
            step.Fault(Field.MaxWait, $"a longest wait {Place}");
        if (step.Transfer is not null)
            step.Fault(Field.Transfer, $"a transfer quantity {Place}");
    }

    private Operation WithNeeds(Operation operation, OrderStep step)
    {
        Need[] first = step.Ways[0].Needs;
        if (step.Ways.TrueForAll(way => NeedReader.AreAlike(way.Needs, first)))
            return first.Length == 0 ? operation : operation with { Needs = first };
        if (step.Ways.Exists(way => way.Needs.Length == 0))
            reading.Note("needs hold for their own row: another row of the step, with none, needs nobody");
        return operation.WithAlternatives([
            .. operation.Alternatives.Zip(step.Ways, (planned, way) => planned with { Needs = way.Needs }),
        ]);
    }

    private Operation Linked(OrderEntry job, int index, Operation[] route, Timescale scale)
    {
        RouteStep step = job.Steps[index].Route;
        Operation operation = route[index];
        if (step.Transfer is not null)
            operation = operation with { Transfer = Share(job, index, route) };
        if (step.MaxWait is not { } longest)
            return operation;
        if (longest == 0)
            reading.Note("a longest wait of 0 makes the next step start at once; for no limit, leave the cell empty");
        if (longest < step.Wait)
            step.Fault(Field.MaxWait, "the longest wait is shorter than the step's own wait, which counts towards it");
        return operation with { MaxWait = Math.Max(operation.MinWait, scale.Limit(longest)) };
    }

    // Null if the whole lot moves on together.
    private decimal? Share(OrderEntry job, int index, Operation[] route)
    {
        OrderStep step = job.Steps[index];
        decimal pieces = step.Route.Transfer!.Value;
        if (job.Quantity is null)
            job.Source.Fault(Field.Quantity, "the route has a transfer quantity, so the order needs a quantity");
        if (pieces >= step.Quantity)
            return null;

        Alternative[] ways = [.. route[index].Alternatives, .. route[index + 1].Alternatives];
        if (Array.Find(ways, way => Batches.CapacityOf(way.Machine) is not null) is { } batch)
            step.Route.Fault(Field.Transfer, $"'{batch.Machine}' takes whole loads, so none can move on early");
        else if (Array.Exists(ways, way => way.Duration == 0))
            step.Route.Fault(Field.Transfer, "pieces can move on early only if this step and the next both take time");
        return Math.Max(
            LeastShare,
            Pricing.Trim(Math.Round(pieces / step.Quantity, SharePlaces, MidpointRounding.ToZero))
        );
    }
}
