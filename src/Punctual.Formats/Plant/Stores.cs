namespace Punctual.Formats;

/// <summary>Materials: their stock and deliveries, the steps that use them, and the orders that make them.</summary>
internal sealed class Stores
{
    private const decimal LargestAmount = ProblemValidator.MaxTurnover;

    private readonly Reading reading;
    private readonly OrderedDictionary<string, Supply> supplies = [];
    private readonly ILookup<(Field Key, string Name), BillLine> bill;
    private readonly HashSet<TableRow> used = [];
    private readonly Dictionary<(string Order, RouteStep Step), List<BillLine>> uses = [];

    public Stores(Table[] materials, Table[] bills, OrderBook book, Reading reading)
    {
        this.reading = reading;
        foreach (TableRow row in RowsOf(materials))
            ReadSupply(row);
        BillLine[] lines = [.. bills.SelectMany(ReadBill)];
        bill = lines.ToLookup(line => (line.Key, Header.Fold(line.Owner)));
        foreach (OrderEntry order in book.Orders.Where(order => lines.Length > 0 && order.Route is not null))
            Join(order);
        if (lines.Length > 0)
            CheckBill(lines, book, hasStock: materials.Length > 0);
        else if (supplies.Count > 0)
            AskForBill(materials[0]);
        if (used.Count == 0)
            supplies.Clear();
        foreach (OrderEntry order in book.Orders.Where(order => Made(order) is not null))
            CheckMaker(order);
    }

    public IEnumerable<Moment> Arrivals =>
        supplies.Values.SelectMany(supply => supply.Lots).Select(lot => lot.Date).OfType<Moment>();

    /// <summary>What a step of a job takes from stock, for all the pieces that it starts.</summary>
    public MaterialAmount[] Uses(OrderEntry job, OrderStep step) =>
        !uses.TryGetValue((job.Order, step.Route), out List<BillLine>? lines)
            ? []
            :
            [
                .. lines
                    .GroupBy(line => Header.Fold(line.Material))
                    .Select(same => new MaterialAmount(
                        supplies[same.Key].Name,
                        Rounded(Math.Min(LargestAmount + 1, same.Sum(line => line.PerUnit)) * step.Quantity)
                    ))
                    .Where(use => use.Amount > 0),
            ];

    /// <summary>What a job adds to stock when it ends. A branch that feeds another adds nothing.</summary>
    public MaterialAmount[] Makes(OrderEntry job) =>
        Made(job) is { } supply && job.Steps[^1].Route.Next.Count == 0 && job.Quantity is > 0 and var quantity
            ? [new(supply.Name, Rounded(quantity))]
            : [];

    /// <param name="tickOf">The tick from which a row's delivery can be used.</param>
    public Material[] Materials(Func<Moment, TableRow, long> tickOf)
    {
        Material Build(Supply supply)
        {
            Arrival[] lots =
            [
                .. supply.Lots.Select(lot => new Arrival(lot.Date is { } date ? tickOf(date, lot.Row) : 0, lot.Amount)),
            ];
            return new(supply.Name)
            {
                Stock = lots.Where(lot => lot.Time <= 0).Sum(lot => lot.Amount),
                Arrivals = [.. lots.Where(lot => lot is { Time: > 0, Amount: > 0 }).OrderBy(lot => lot.Time)],
            };
        }

        if (Arrivals.Any(moment => moment.Date is { HasTime: false }))
            reading.Note("a delivery with no time can be used from the start of that day");
        Material[] materials = [.. supplies.Values.Select(Build)];
        var all = supplies.Values.SelectMany(supply => supply.Lots);
        if (all.Any(lot => lot.Date is { } date && tickOf(date, lot.Row) < 0))
            reading.Note("a delivery before the plan starts adds to the stock; take it out if the stock includes it");
        return materials;
    }

    private static decimal Rounded(decimal amount) => Pricing.Trim(Math.Round(amount, ProblemValidator.CostPlaces));

    private static IEnumerable<TableRow> RowsOf(Table[] tables) =>
        tables.SelectMany(table => table.Rows.Select(row => new TableRow(table, row)));

    // A line with no step is used by the step that begins the route.
    private static RouteStep? StepOf(BillLine line, OrderEntry order)
    {
        List<RouteStep> steps = order.Route!.Steps;
        string Label(RouteStep step) => step.Label ?? PlanUnits.Text(steps.IndexOf(step) + 1m);
        RouteStep[] found = line.Step is { } label
            ? [.. steps.Where(step => StepLinks.Spelling(Label(step)) == StepLinks.Spelling(label))]
            : [.. steps.Except(steps.SelectMany(step => step.Next))];
        if (found is [var only])
            return only;
        string cause = line.Step is null ? "begins with several steps, so name one" : $"has no step '{line.Step}'";
        string labels = Reading.List(steps.Select(Label));
        if (steps.Count > 0)
            line.Row.Fault(Field.Step, $"the route of '{line.Owner}' {cause}; it has {labels}");
        return null;
    }

    private static void CheckMaker(OrderEntry order)
    {
        if (order.Quantity is null)
            order.Source.Fault(Field.Quantity, $"'{order.Product}' is a material, so the order needs a quantity");
        if (order.Route?.Steps.FindAll(step => step.Next.Count == 0) is [_, var second, ..])
            second.Rows[0].Fault(Field.Step, $"'{order.Product}' is a material, so its route must end in one step");
    }

    private Supply? Made(OrderEntry order) =>
        supplies.Count == 0 || order.Product is null ? null : supplies.GetValueOrDefault(Header.Fold(order.Product));

    private void ReadSupply(TableRow source)
    {
        (Table table, Row row) = source;
        if (!(table.Require(row, Field.Material) & table.Require(row, Field.Stock)))
            return;
        string name = table.Text(row, Field.Material) ?? "";
        supplies.TryAdd(Header.Fold(name), new(name));
        decimal amount = Rounded(table.Number(row, Field.Stock) ?? 0);
        supplies[Header.Fold(name)].Lots.Add((source, table.Moment(row, Field.Arrival), amount));
        source.Account(Fate.Read);
    }

    private IEnumerable<BillLine> ReadBill(Table table)
    {
        if (table.Rows.Count > 0 && !table.Columns[Field.Usage].Header.Whole.Contains("per"))
            reading.Note($"{table.Title}: {table.HeadingOf(Field.Usage)} is read as the amount for one piece");
        bool NamesOrder(Row row) => !table.CellOf(row, Field.Order).IsBlank;

        // Beside products, "ID" numbers the lines.
        bool isByOrder =
            !table.Has(Field.Product)
            || (table.Rows.Exists(NamesOrder) && table.Columns[Field.Order].Header.Key != "id");
        Field key = isByOrder ? Field.Order : Field.Product;
        bool isMixed = isByOrder && table.Has(Field.Product) && !table.Rows.TrueForAll(NamesOrder);
        if (isMixed)
        {
            string cure = "give every row an order, or none";
            table.Fault(table.Rows.Find(row => !NamesOrder(row))!, Field.Order, $"other rows are by order; {cure}");
        }

        foreach ((Row row, string owner) in table.Keyed(key))
        {
            if (!(table.Require(row, Field.Material) & table.Require(row, Field.Usage)))
                continue;
            string material = table.Text(row, Field.Material) ?? "";
            decimal perUnit = table.Number(row, Field.Usage) ?? 0;
            yield return new(new(table, row), key, owner, table.Optional(row, Field.Step), material, perUnit);
        }
    }

    private void Join(OrderEntry order)
    {
        string name = order.Source.Table.CellOf(order.Source.Row, Field.Order).Trimmed;
        BillLine[] lines =
        [
            .. bill[(Field.Order, Header.Fold(name))],
            .. bill[(Field.Product, Header.Fold(order.Product ?? ""))],
        ];
        if (lines.Length > 0 && order.Quantity is null)
            order.Source.Fault(Field.Quantity, "the order uses material for each piece, so it needs a quantity");
        foreach (BillLine line in lines)
        {
            if (used.Add(line.Row))
                line.Row.Account(Fate.Read);
            if (StepOf(line, order) is not { } step)
                continue;
            uses.TryAdd((order.Order, step), []);
            uses[(order.Order, step)].Add(line);
        }
    }

    private void CheckBill(BillLine[] lines, OrderBook book, bool hasStock)
    {
        string[] products = [.. book.Orders.Select(order => order.Product).OfType<string>().Distinct()];
        HashSet<string> made = [.. products.Select(Header.Fold)];
        foreach (BillLine line in lines.Where(line => used.Contains(line.Row)))
        {
            string key = Header.Fold(line.Material);
            if (made.Contains(key))
                supplies.TryAdd(key, new(line.Material));
            if (supplies.ContainsKey(key))
                continue;
            string hint = Spelling.Hint(line.Material, supplies.Values.Select(supply => supply.Name));
            FileException fault = line.Row.FaultAt(
                Field.Material,
                $"'{line.Material}' never arrives: no table Materials lists it, and no order makes it{hint}"
            );
            if (hasStock)
                reading.Add(fault);
            else
                reading.AskOnce((line.Row.Table, nameof(CheckBill)), fault, Ignore(line.Row.Table));
        }

        // A line under a misspelt product would be lost to its orders.
        BillLine[] idle = [.. lines.Where(line => !used.Contains(line.Row)).DistinctBy(line => line.Owner)];
        foreach (BillLine line in idle.Where(line => line.Key == Field.Product && !book.Routes.Has(line.Owner)))
        {
            IEnumerable<string> others = products.Where(product => !NameList.ShareStem([product, line.Owner]));
            if (!made.Contains(Header.Fold(line.Owner)) && Spelling.Hint(line.Owner, others) is { Length: > 0 } hint)
                line.Row.Fault(Field.Product, $"there is no product '{line.Owner}'{hint}");
        }

        string owners = Reading.List(idle.Select(line => line.Owner));
        if (idle.Length > 0)
            reading.Note($"the bill of materials has lines that no order uses: {owners}");
    }

    private void AskForBill(Table materials) =>
        reading.Ask(
            materials.FaultAt(
                materials.Heading,
                -1,
                "no bill of materials says what uses these; add that table, "
                    + "with Product, Step, Material and Quantity per unit"
            ),
            Ignore(materials)
        );

    private static Answer Ignore(Table table) => Answer.IgnoreSheet((table.Frame?.Sheets[0] ?? table.Sheet).Name);

    private sealed record BillLine(
        TableRow Row,
        Field Key,
        string Owner,
        string? Step,
        string Material,
        decimal PerUnit
    );

    private sealed record Supply(string Name)
    {
        /// <summary>One with no date is stock.</summary>
        public List<(TableRow Row, Moment? Date, decimal Amount)> Lots { get; } = [];
    }
}
