namespace Punctual.Formats;

/// <summary>The machines that take several orders in one load, and how many pieces each holds.</summary>
internal sealed class Batches
{
    private readonly Dictionary<string, decimal> capacities = [];
    private readonly Reading reading;

    public Batches(Workplaces machines, Reading reading)
    {
        this.reading = reading;
        foreach ((string machine, TableRow row) in machines.RowsWith(Field.BatchCapacity))
        {
            // Systems that need a number write 0 for none.
            if (row.Table.Number(row.Row, Field.BatchCapacity) is not (> 0 and var pieces))
                continue;
            if (machines.Unlimited.Contains(machine))
                row.Fault(Field.BatchCapacity, $"'{machine}' is unlimited, so it has no batch capacity");
            else if (pieces > ProblemValidator.MaxAmount)
                row.Fault(Field.BatchCapacity, "the capacity is above the limit of a billion");
            else if (!capacities.TryAdd(machine, pieces) && capacities[machine] != pieces)
                row.Fault(Field.BatchCapacity, $"another row gives '{machine}' another batch capacity");
        }

        if (capacities.Count > 0)
            reading.Note($"steps of one family, or of none, may share a load of {Reading.List(capacities.Keys)}");
    }

    public decimal? CapacityOf(string machine) => capacities.TryGetValue(machine, out decimal pieces) ? pieces : null;

    public bool MayShareLoad(OrderStep step) =>
        capacities.Count > 0 && step.Ways.Exists(way => capacities.ContainsKey(way.Machine));

    /// <summary>How much of a load a step takes.</summary>
    public decimal SizeOf(OrderEntry job, OrderStep step) =>
        job.Quantity is not null && MayShareLoad(step) ? Math.Round(step.Quantity, ProblemValidator.CostPlaces) : 1;

    /// <summary>The ways whose machines hold so many pieces. If none does, that is reported.</summary>
    public List<Way> Holding(OrderEntry lot, RouteStep step, List<Way> ways, decimal pieces)
    {
        if (capacities.Count == 0 || !ways.Exists(way => capacities.ContainsKey(way.Machine)))
            return ways;
        if (lot.Quantity is null && lot.Source.Table.Has(Field.Quantity))
            lot.Source.Fault(Field.Quantity, "a batch capacity counts pieces, so the order needs a quantity");
        else if (lot.Quantity is null)
            reading.Note("the orders have no quantities, so a batch capacity counts orders");

        List<Way> fitting = ways.FindAll(way => !(CapacityOf(way.Machine) < pieces));
        if (fitting.Count > 0)
            return fitting;
        string largest = ways.MaxBy(way => capacities[way.Machine])!.Machine;
        string name = step.Label is null ? "a step" : $"step {step.Label}";
        string most = PlanUnits.Text(capacities[largest]);
        string doubt = $"{name} has {PlanUnits.Text(pieces)} pieces, and '{largest}' holds {most}";
        if (lot.IsNew)
            throw new FileException(reading.Path, null, $"the new order '{lot.Order}': {doubt}; ask for it in parts");
        lot.Source.Fault(Field.Quantity, $"{doubt}; a column 'Max lot' splits the order");
        return ways;
    }
}
