using static Punctual.Formats.Field;

namespace Punctual.Formats;

/// <summary>Something that a table may be.</summary>
/// <param name="Name">As a mapping file names it.</param>
/// <param name="Usual">Words that name such a sheet.</param>
/// <param name="Needs">It must have a column from each of these groups.</param>
/// <param name="Fields">All that it may have. The first gets a heading that two could have.</param>
internal sealed record Role(string Name, string[] Usual, Field[][] Needs, Field[] Fields)
{
    public static readonly Field[] Lengths = [Duration, Fixed, PerUnit, RunTime];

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
        LateFee,
        RejectionCost,
        After,
    ];
    private static readonly Field[] OfSteps = [Step, Field.Machine, Centre, .. Lengths, Family, Wait, Cost, Unit];

    /// <summary>The one-table form.</summary>
    public static readonly Role Operations = new(
        "operations",
        [],
        [
            [Order],
            [Field.Machine, Centre],
            Lengths,
        ],
        [.. OfOrders, .. OfSteps, MachineCount]
    );
    public static readonly Role Orders = new(
        "orders",
        Words("orders order jobs workorders demand auftrage commandes pedidos"),
        [
            [Order],
        ],
        [.. OfOrders, Family]
    );
    public static readonly Role Routings = new(
        "routings",
        Words("routings routing routes operations steps arbeitsplane arbeitsplan gammes rutas"),
        [
            [Product, Order],
            [Field.Machine, Centre],
            Lengths,
        ],
        [Product, Order, .. OfSteps, MachineCount]
    );
    public static readonly Role Machines = new(
        "machines",
        Words("machines resources workcentres workcenters equipment maschinen ressourcen maquinas"),
        [
            [Field.Machine, Centre],
        ],
        [Field.Machine, Centre, Count, InitialFamily]
    );
    public static readonly Role Setups = new(
        "setups",
        Words("setups setup changeovers changeover rustzeiten rustmatrix"),
        [
            [FromFamily],
            [ToFamily],
            [SetupTime, Cost],
        ],
        [Field.Machine, Centre, FromFamily, ToFamily, SetupTime, Cost, Unit]
    );
    public static readonly Role Calendar = new(
        "calendar",
        Words("calendar shifts holidays workinghours kalender schichten feiertage calendrier calendario"),
        [
            [Days, Date, From],
        ],
        [Days, Date, From, To, OwnCalendar, Break]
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

    /// <summary>In the order in which a sheet without a usual name is tried.</summary>
    public static readonly Role[] All = [Operations, Routings, Downtime, Setups, Calendar, Orders, Machines, Settings];

    /// <summary>Whether several sheets may have the role at once.</summary>
    public bool AddsUp => this == Setups || this == Calendar || this == Downtime;

    /// <summary>The role that a sheet's name gives. In "Machine downtime" and "Order routings" the first word says less.</summary>
    public static Role? Named(string sheet)
    {
        string[] words = Header.Words(Header.Plain(sheet));
        return Array.Find([Downtime, Setups, Calendar, Routings, Machines, Orders, Settings], role =>
            words.Append(string.Concat(words)).Any(role.Usual.Contains)
        );
    }

    private static string[] Words(string words) => words.Split(' ');
}
