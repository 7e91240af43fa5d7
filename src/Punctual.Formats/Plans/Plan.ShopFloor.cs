namespace Punctual.Formats;

// The tables of a plan's people, tools, materials and batch machines.
internal sealed partial class Plan
{
    public ResourceUse[] ResourceUses => field ??= ResourceUse.In(this);

    public StockHistory[] Stocks => field ??= StockHistory.In(this);

    public Operation? OperationOf(ScheduledOperation row) =>
        Jobs.GetValueOrDefault(row.Job)?.Operations.ElementAtOrDefault(row.Index);

    /// <summary>Those of the tables of resources, materials and loads that have rows.</summary>
    public IEnumerable<Listing> ShopFloor() =>
        new[] { ResourceLoads(), Materials(), Stock(), Batches() }.Where(listing => listing.Rows.Length > 0);

    /// <summary>What each person does, in the order of time.</summary>
    public IEnumerable<Listing> PersonalLists()
    {
        string[] headings =
        [
            "Start",
            "End",
            "Order",
            "Step",
            "Task",
            "Machine",
            "Product",
            "Quantity",
            "Family",
            "People",
            $"Work{InHours}",
            "With",
        ];
        object?[] Row(Resource person, Assignment work)
        {
            ScheduledOperation row = work.Row;
            IReadOnlyList<string> crew = work.IsSetup ? row.SetupResources : row.Resources;
            return
            [
                Units.Value(work.Span.Start, isEnd: false),
                Units.Value(work.Span.End, isEnd: true),
                row.Job,
                StepOf(row),
                work.IsSetup && Setups[row].Setup is var setup ? $"changeover, {setup.From} to {setup.To}" : null,
                MachineOf(row),
                .. Work(row),
                person.Capacity > 1 || work.Amount > 1 ? (decimal)work.Amount : null,
                Rounded(work.Worked),
                PlanCrews.Join([.. crew.Where(id => id != person.Id).Distinct()]),
            ];
        }

        return ResourceUses
            .Where(use => !use.Resource.IsKept)
            .Select(use => new Listing(
                use.Resource.Id,
                headings,
                Array.ConvertAll(use.Assignments, work => Row(use.Resource, work))
            )
            {
                Caption = $"Work list for {use.Resource.Id}",
            });
    }

    public Listing AllPersonalLists()
    {
        Listing[] lists = [.. PersonalLists()];
        return new Listing(
            "People",
            ["Person", .. lists.FirstOrDefault()?.Headings ?? []],
            [.. lists.SelectMany(list => list.Rows.Select(row => (object?[])[list.Name, .. row]))]
        ).Trimmed("Person");
    }

    public WorkLoad LoadOf(ResourceUse use)
    {
        decimal held = use.Held(bySetups: false) + use.Held(bySetups: true);
        decimal work = Pricing.Trim(Math.Round(held / Units.TicksPerUnit, 6));
        return new(use.Resource.Id, work, use.Available is > 0 and var all ? held / all : null);
    }

    private Listing ResourceLoads()
    {
        decimal Length(decimal ticks) =>
            Pricing.Trim(Math.Round(ticks / Units.TicksPerUnit, Units.Clock is null ? 6 : 2));
        object?[] Row(ResourceUse use)
        {
            decimal work = use.Held(bySetups: false);
            decimal setups = use.Held(bySetups: true);
            decimal? available = use.Available;
            return
            [
                use.Resource.Id,
                use.Resource.IsKept ? "tool" : "person",
                (decimal)use.Resource.Capacity,
                (decimal)use.Assignments.Length,
                Length(work),
                setups == 0 ? null : Length(setups),
                available is null ? null : Length(available.Value),
                available > 0 ? Math.Round(100 * (work + setups) / available.Value) : null,
            ];
        }

        return new Listing(
            "Resources",
            [
                "Resource",
                "Kind",
                "Count",
                "Tasks",
                $"Work{InHours}",
                $"Setups{InHours}",
                $"Available{InHours}",
                "Load (%)",
            ],
            Array.ConvertAll(ResourceUses, Row)
        )
        {
            Caption =
                "Load is a share of all that is available from the plan's first start to its last end. "
                + "Two at once count twice, and a tool also counts while its work pauses.",
        }.Trimmed("Resource");
    }

    private Listing Materials()
    {
        object?[] Row(StockHistory stock)
        {
            List<Level> levels = stock.Levels;
            Level lowest = levels.MinBy(level => level.Value);
            return
            [
                stock.Material.Id,
                .. Enum.GetValues<StockEvent>().Select(kind => (object?)Pricing.Trim(stock.Sum(kind))),
                Pricing.Trim(levels[^1].Value),
                Pricing.Trim(lowest.Value),
                Units.Value(lowest.Time, isEnd: false),
            ];
        }

        return new(
            "Materials",
            ["Material", "Stock", "Delivered", "Made", "Used", "Left", "Lowest", "Lowest from"],
            Array.ConvertAll(Stocks, Row)
        );
    }

    private Listing Stock()
    {
        IEnumerable<object?[]> Rows(StockHistory stock)
        {
            decimal level = 0;
            foreach (StockMove move in stock.Moves)
            {
                level += move.Change;
                yield return
                [
                    stock.Material.Id,
                    Units.Value(move.Time, isEnd: move.Event == StockEvent.Made),
                    move.Event.ToString().ToLowerInvariant(),
                    move.Row?.Job,
                    move.Row is null ? null : StepOf(move.Row),
                    Pricing.Trim(move.Change),
                    Pricing.Trim(level),
                ];
            }
        }

        return new(
            "Stock",
            ["Material", "Time", "Event", "Order", "Step", "Change", "Stock"],
            [.. Stocks.SelectMany(Rows)]
        )
        {
            Caption = "A step takes its material when it starts, and adds what it makes when it ends.",
        };
    }

    private Listing Batches()
    {
        object?[] Row(Machine machine, ScheduledOperation[] members)
        {
            decimal size = members.Sum(row => OperationOf(row)?.Size ?? 1);
            return
            [
                machine.Id,
                Units.Value(members[0].Start, isEnd: false),
                Units.Value(members.Max(row => row.End), isEnd: true),
                OperationOf(members[0])?.Family,
                Pricing.Trim(size),
                machine.BatchCapacity,
                Math.Round(100 * size / machine.BatchCapacity!.Value),
                string.Join(", ", members.Select(row => $"{row.Job} ({PlanUnits.Text(OperationOf(row)?.Size ?? 1)})")),
            ];
        }

        IEnumerable<object?[]> Rows(Machine machine) =>
            Lines[machine.Id]
                .Where(row => row.End > row.Start)
                .GroupBy(row => row.Start)
                .OrderBy(batch => batch.Key)
                .Select(batch => Row(machine, [.. batch]));
        return new Listing(
            "Batches",
            ["Machine", "Start", "End", "Family", "Size", "Capacity", "Load (%)", "Orders"],
            [.. problem.Machines.Where(machine => machine.BatchCapacity is not null).SelectMany(Rows)]
        ).Trimmed("Machine");
    }
}
