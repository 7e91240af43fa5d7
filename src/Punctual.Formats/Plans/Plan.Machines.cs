namespace Punctual.Formats;

// The tables of a plan that go machine by machine.
internal sealed partial class Plan
{
    public string PriceCaveat
    {
        get
        {
            if (Explanation?.Bottlenecks is null)
                return "What time on each machine is worth is left out; 'punctual explain' gives it for a valid plan.";
            string tick = problem.Calendar?.TickSeconds switch
            {
                60 => "minute",
                1 => "second",
                _ => "tick",
            };
            string held = problem.Resources.Count == 0 ? "" : " and these crews";
            return $"A saving holds at the margin, for this order of work{held}: it is the rate for the first {tick} "
                + "gained, and later ones save as much or less.";
        }
    }

    /// <summary>What the outputs call the place of work that takes no machine.</summary>
    public string Outside => problem.Machines.Count == 0 ? "Tasks" : "Outside work";

    private ILookup<string, ScheduledOperation> Lines => field ??= schedule.Operations.ToLookup(row => row.Machine);

    /// <summary>The machines, and one that stands for none if there is such work.</summary>
    private IEnumerable<Machine> Places =>
        Lines.Contains(Machine.None) ? [.. problem.Machines, Machine.None] : problem.Machines;

    /// <summary>What each machine does, in the order of time, with its stops.</summary>
    public IEnumerable<Listing> WorkLists()
    {
        string[] headings =
        [
            "Start",
            "End",
            "Setup start",
            "Setup end",
            "Changeover",
            "Order",
            "Step",
            "Product",
            "Quantity",
            "Family",
            "Resources",
            "Setup resources",
            "Remark",
        ];
        (long Start, object?[] Cells) Task(ScheduledOperation row) =>
            (
                row.Start,
                [
                    .. Times(row),
                    SetupEnd(row),
                    Setups.GetValueOrDefault(row)?.Setup is { } setup ? $"{setup.From} to {setup.To}" : null,
                    row.Job,
                    StepOf(row),
                    .. Work(row),
                    .. Crews(row),
                    Hours.Paused(row) is > 0 and var paused ? $"pauses for {Units.Span(paused)}" : null,
                ]
            );
        (long Start, object?[] Cells) Down(Period stop) =>
            (
                stop.Start,
                [
                    Units.Value(stop.Start, isEnd: false),
                    Units.Value(stop.End, isEnd: true),
                    .. new object?[headings.Length - 3],
                    "downtime",
                ]
            );
        object?[][] Entries(Machine machine) =>
            [
                .. Lines[machine.Id]
                    .Select(Task)
                    .Concat(machine.Downtime.Where(stop => stop.Start < End && stop.End > 0).Select(Down))
                    .OrderBy(entry => entry.Start)
                    .Select(entry => entry.Cells),
            ];
        return Places.Select(machine => new Listing(NameOf(machine), headings, Entries(machine))
        {
            Caption = $"Work list for {NameOf(machine)}",
        });
    }

    public Listing AllWorkLists()
    {
        Listing[] lists = [.. WorkLists()];
        return new Listing(
            "Work lists",
            ["Machine", .. lists.FirstOrDefault()?.Headings ?? []],
            [.. lists.SelectMany(list => list.Rows.Select(row => (object?[])[list.Name, .. row]))]
        ).Trimmed("Machine", "Start", "End", "Remark");
    }

    /// <summary>Load is the share of a machine's open time within the plan that goes to work and setups.</summary>
    public Listing Machines()
    {
        var prices = (Explanation?.Bottlenecks ?? []).ToDictionary(price => price.Operation.Machine);
        bool hasBreaks = problem.Machines.Any(machine => machine.Breaks.Count > 0);
        object?[] Row(Machine machine)
        {
            (long work, long setups, long open) = TimeOf(machine);
            bool isMachine = machine.Id != Machine.None;
            Bottleneck? price = prices.GetValueOrDefault(machine.Id);
            return
            [
                NameOf(machine),
                (decimal)Lines[machine.Id].Count(),
                Rounded(work),
                setups == 0 ? null : Rounded(setups),
                hasBreaks && isMachine ? Rounded(open) : null,
                isMachine ? Math.Round(100m * (work + setups) / Math.Max(1, open)) : null,
                price is null ? null : Units.Round(price.Saving * Units.TicksPerUnit),
                price is null ? null : $"{price.Operation.Job} step {StepOf(price.Operation)}",
            ];
        }

        string load = hasBreaks
            ? "Load is a share of each machine's own open time from the plan's first start to its last end. "
            : "";
        return new Listing(
            "Machines",
            [
                "Machine",
                "Operations",
                $"Work{InHours}",
                $"Setups{InHours}",
                $"Open{InHours}",
                "Load (%)",
                $"Saving per {Units.UnitName} gained",
                "If gained on",
            ],
            [.. Places.Select(Row)]
        )
        {
            Caption = load + PriceCaveat,
        }.Trimmed("Machine");
    }

    public WorkLoad LoadOf(Machine machine)
    {
        (long work, long setups, long open) = TimeOf(machine);
        return new(machine.Id, Units.Length(work + setups), (decimal)(work + setups) / Math.Max(1, open));
    }

    private (long Work, long Setups, long Open) TimeOf(Machine machine)
    {
        IEnumerable<ScheduledOperation> line = Lines[machine.Id];
        long setups = line.Sum(row => Setups.GetValueOrDefault(row)?.Setup.Time ?? 0);
        return (Hours.Busy(line), setups, Hours.Of(machine).Between(Start, End));
    }

    private string NameOf(Machine machine) => machine.Id == Machine.None ? Outside : machine.Id;
}
