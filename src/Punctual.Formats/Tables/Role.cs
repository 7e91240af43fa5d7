using static Punctual.Formats.Field;

namespace Punctual.Formats;

/// <summary>Something that a table may be.</summary>
/// <param name="Name">As a mapping file names it.</param>
/// <param name="Usual">Words that name such a sheet.</param>
/// <param name="Needs">It must have a column from each of these groups.</param>
/// <param name="Fields">All that it may have. The first gets a heading that two could have.</param>
internal sealed record Role(string Name, string[] Usual, Field[][] Needs, Field[] Fields)
{
    /// <summary>A step needs one of these.</summary>
    public static readonly Field[] Lengths = [Duration, Fixed, PerUnit, RunTime, Speed];

    /// <summary>These say how a step's time grows with the quantity.</summary>
    public static readonly Field[] Factors = [PiecesPerCycle, BaseQuantity, TimeBasis, Efficiency, Yield, Scrap];

    private static readonly Field[] OfOrders =
    [
        Order,
        Product,
        Quantity,
        Release,
        Due,
        Field.Deadline,
        Earliness,
        Tardiness,
        Priority,
        LateFee,
        RejectionCost,
        Field.Buffer,
    ];
    private static readonly Field[] OfSteps =
    [
        Step,
        Field.Machine,
        Centre,
        .. Lengths,
        Family,
        Wait,
        Cost,
        Unit,
        MachineCount,
        .. Factors,
        IsDefault,
        Pausable,
        Field.Needs,
        MaxWait,
        Transfer,
    ];
    private static readonly Field[] OfBoth = [Field.Version, After, Before, Allowed, Preferred, MaxLot];

    /// <summary>The one-table form.</summary>
    public static readonly Role Operations = new(
        "operations",
        [],
        [
            [Order],
            [Field.Machine, Centre],
            Lengths,
        ],
        [.. OfOrders, .. OfSteps, .. OfBoth]
    );
    public static readonly Role Orders = new(
        "orders",
        Words("orders order jobs workorders demand auftrage commandes pedidos"),
        [
            [Order],
        ],
        [.. OfOrders, Family, .. OfBoth]
    );
    public static readonly Role Routings = new(
        "routings",
        Words("routings routing routes route operations steps arbeitsplane arbeitsplan gammes rutas"),
        [
            [Product, Order, Field.Version],
            [Field.Machine, Centre],
            Lengths,
        ],
        [Product, Order, .. OfSteps, .. OfBoth]
    );
    public static readonly Role Machines = new(
        "machines",
        Words("machines resources workcentres workcenters equipment maschinen ressourcen maquinas"),
        [
            [Field.Machine, Centre],
        ],
        [Field.Machine, Centre, Count, InitialFamily, Efficiency, Field.Calendar, SetupNeeds, BatchCapacity]
    );
    public static readonly Role Setups = new(
        "setups",
        Words("setups setup changeovers changeover rustzeiten rustmatrix"),
        [
            [FromFamily],
            [ToFamily],
            [SetupTime, Cost],
        ],
        [Field.Machine, Centre, FromFamily, ToFamily, SetupTime, Cost, Unit, Field.Attribute]
    );
    public static readonly Role Calendar = new(
        "calendar",
        Words("calendar shifts holidays workinghours kalender schichten feiertage calendrier calendario"),
        [
            [Days, Date, From],
        ],
        [Days, Date, From, To, Field.Machine, Centre, Break, BreakEnd, Worked, Field.Calendar]
    );
    public static readonly Role Downtime = new(
        "downtime",
        Words("downtime downtimes maintenance breakdowns outages stillstand wartung"),
        [
            [Field.Machine, Centre],
            [From, Date],
        ],
        [Field.Machine, Centre, Date, From, To, Duration]
    );
    public static readonly Role Settings = new(
        "settings",
        Words("settings"),
        [
            [Setting],
            [Value],
        ],
        [Setting, Value]
    );

    public static readonly Role Resources = new(
        "resources",
        Words("people staff personnel employees workers operators skills tools"),
        [
            [Field.Resource],
        ],
        [Field.Resource, Kind, Headcount, Field.Calendar, Skills]
    );
    public static readonly Role BillOfMaterials = new(
        "billOfMaterials",
        Words("billofmaterials billsofmaterials billofmaterial bom boms stuckliste stucklisten"),
        [
            [Field.Material],
            [Product, Order],
            [Usage],
        ],
        [Field.Material, Product, Order, Step, Usage]
    );
    public static readonly Role Materials = new(
        "materials",
        Words("materials"),
        [
            [Field.Material],
            [Stock],
        ],
        [Field.Material, Stock, Field.Arrival]
    );

    /// <summary>What the floor reports. It goes with a problem, but is no part of it.</summary>
    public static readonly Role Progress = new(
        "progress",
        Words("progress actuals fortschritt ruckmeldungen"),
        [
            [Order],
            [Step, Field.Index],
            [Status, ActualStart, ActualEnd, QuantityDone, Remaining],
        ],
        [
            Order,
            Field.Index,
            Step,
            Status,
            Field.Crew,
            Field.Machine,
            ActualStart,
            ActualEnd,
            QuantityDone,
            Remaining,
            Family,
        ]
    );

    /// <summary>A schedule, which is never part of a problem.</summary>
    public static readonly Role Plan = new(
        "plan",
        [],
        [
            [Order],
            [Step, Field.Index],
            [Field.Machine],
            [From],
            [To],
        ],
        [Order, Field.Index, Step, Field.Machine, From, To, Pinned]
    );

    /// <summary>A sheet has one of these only if a mapping says so, or else both its name and its columns.</summary>
    public static readonly Role[] ShopFloor = [Resources, BillOfMaterials, Materials];

    /// <summary>In the order in which a sheet without a usual name is tried.</summary>
    public static readonly Role[] All =
    [
        Operations,
        Routings,
        Downtime,
        Setups,
        Calendar,
        Orders,
        Machines,
        Settings,
        .. ShopFloor,
    ];

    public bool HoldsOrders => this == Orders || this == Operations;

    public bool HoldsSteps => this == Routings || this == Operations;

    /// <summary>Whether several sheets may have the role at once without a mapping that lists them.</summary>
    public bool AddsUp => this == Setups || this == Calendar || this == Downtime || ShopFloor.Contains(this);

    /// <summary>The role that a sheet's name gives. In "Machine downtime" the first word says less.</summary>
    public static Role? Named(string sheet) =>
        Array.Find([Downtime, Setups, Calendar, Routings, Machines, Orders, Settings], role => role.IsNamedIn(sheet));

    public bool IsNamedIn(string sheet)
    {
        string[] words = Header.Words(Header.Plain(sheet));
        return words.Append(string.Concat(words)).Any(Usual.Contains);
    }

    private static string[] Words(string words) => words.Split(' ');
}
