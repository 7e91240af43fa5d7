namespace Punctual.Formats;

/// <summary>Why a stock changes. At one tick, the changes count in this order.</summary>
internal enum StockEvent
{
    Stock,
    Delivered,
    Made,
    Used,
}

/// <summary>One change of a stock. A delivery has no row.</summary>
internal sealed record StockMove(long Time, StockEvent Event, decimal Change, ScheduledOperation? Row = null);

/// <summary>Each change of one material's stock, in the order of time.</summary>
internal sealed record StockHistory(Material Material, StockMove[] Moves)
{
    public List<Level> Levels => Level.Of(Moves.Select(move => new Level(move.Time, move.Change)));

    public static StockHistory[] In(Plan plan)
    {
        if (plan.Problem.Materials.Count == 0)
            return [];
        IEnumerable<(string Material, StockMove Move)> MovesOf(ScheduledOperation row) =>
            plan.OperationOf(row) is not { } operation
                ? []
                :
                [
                    .. operation.Uses.Select(line =>
                        (
                            line.Material,
                            new StockMove((plan.PastOf(row)?.Row ?? row).Start, StockEvent.Used, -line.Amount, row)
                        )
                    ),
                    .. operation.Makes.Select(line =>
                        (line.Material, new StockMove(row.End, StockEvent.Made, line.Amount, row))
                    ),
                ];
        ILookup<string, StockMove> planned = plan
            .Schedule.Operations.SelectMany(MovesOf)
            .ToLookup(entry => entry.Material, entry => entry.Move);
        StockHistory Of(Material material)
        {
            IEnumerable<StockMove> moves = material
                .Arrivals.Select(lot => new StockMove(Math.Max(0, lot.Time), StockEvent.Delivered, lot.Amount))
                .Prepend(new(0, StockEvent.Stock, material.Stock))
                .Concat(planned[material.Id]);
            return new(material, [.. moves.OrderBy(move => move.Time).ThenBy(move => move.Event)]);
        }

        return [.. plan.Problem.Materials.Select(Of)];
    }

    public decimal Sum(StockEvent kind) => Math.Abs(Moves.Where(move => move.Event == kind).Sum(move => move.Change));
}
