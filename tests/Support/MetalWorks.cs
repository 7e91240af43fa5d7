using System.Globalization;

namespace Punctual.Tests;

/// <summary>An order of the <see cref="MetalWorks"/>.</summary>
internal sealed record WorksOrder(
    string Id,
    string Product,
    int Quantity,
    DateTime Release,
    DateTime Due,
    int LateCost
);

/// <summary>
/// The tables of an invented shop with every rule: shifts, changeovers that need a setter, skills, a fixture, an oven,
/// outside work, bought and made materials, longest waits and transfer lots. It gets four orders a working day, of five
/// steps each.
/// </summary>
internal sealed class MetalWorks
{
    private const int OrdersPerDay = 4;

    private static readonly string[] Products = ["Pin", "Gate", "Flange", "Cover", "Valve", "Hoist"];

    private static readonly (string Name, string Rows)[] Fixed =
    [
        ("settings", "Setting,Value|start,2027-05-03 06:00"),
        (
            "calendar",
            "Calendar,Days,From,To|Day,Mon-Fri,06:00,11:00|Day,Mon-Fri,11:30,15:00|Long,Mon-Fri,06:00,22:00"
                + "|Always,Mon-Sun,00:00,24:00"
        ),
        (
            "machines",
            "Machine,Work centre,Calendar,Count,Initial family,Setup needs,Batch capacity|Cutter,Cutter,Long,,,,"
                + "|Saw,Saw,Day,,,,|Press,Press,Long,,,,|Lathe,Lathe,Long,,Small,Setter,"
                + "|Mill A,Mills,Long,,Vice,Setter,|Mill B,Mills,Always,,Vice,Setter,|Bay,Welding,Day,2,,,"
                + "|Furnace,Furnace,Always,,,,60|Coater,Coater,Always,unlimited,,,|Rinse,Rinse,Long,,,,"
                + "|Booth,Booth,Long,,Grey,,|Bench,Bench,Long,2,,,"
        ),
        (
            "resources",
            "Resource,Kind,Count,Calendar,Skills|Setter,person,1,Day,|Ana,person,1,Day,\"Arc, Gas\""
                + "|Ben,person,1,Day,Arc|Fitter,person,2,Long,|Fitter,person,1,Day,|Jig,tool,1,,"
        ),
        (
            "routings",
            "Product,Step,Work centre,Fixed time (min),Time per unit (min),Family,Wait after (h),Pausable,Needs,"
                + "Max wait (h),Transfer quantity"
                + "|Pin,10,Saw,10,4,,,,,,5|Pin,20,Lathe,20,16,Small,,,,,|Pin,30,Furnace,240,0,Harden,2,no,,,"
                + "|Pin,40,Coater,1440,0,,,,,,|Pin,50,Bench,10,2,,,,Fitter,,"
                + "|Gate,10,Cutter,20,15,,,,,,|Gate,20,Welding,30,30,,,,Arc,,|Gate,30,Rinse,15,2,,,,,4,"
                + "|Gate,40,Booth,15,6,Green,8,no,,,|Gate,50,Bench,10,4,,,,Fitter,,"
                + "|Flange,10,Saw,10,6,,,,,,|Flange,20,Lathe,25,25,Large,,,,,|Flange,30,Mills,20,15,Vice,,,,,"
                + "|Flange,40,Furnace,240,0,Harden,2,no,,,|Flange,50,Bench,10,2,,,,Fitter,,"
                + "|Cover,10,Cutter,15,10,,,,,,5|Cover,20,Press,30,8,,,,,,|Cover,30,Rinse,15,1,,,,,4,"
                + "|Cover,40,Booth,15,3,Grey,8,no,,,|Cover,50,Bench,10,2,,,,Fitter,,"
                + "|Valve,10,Saw,15,6,,,,,,|Valve,20,Mills,45,50,Pallet,,,Jig,,|Valve,30,Furnace,360,0,Soften,,no,,,"
                + "|Valve,40,Mills,30,20,Vice,,,,,|Valve,50,Bench,10,3,,,,Fitter,,"
                + "|Hoist,10,Cutter,20,20,,,,,,|Hoist,20,Welding,30,28,,,,Gas,,|Hoist,30,Rinse,15,2,,,,,4,"
                + "|Hoist,40,Booth,15,6,Red,8,no,,,|Hoist,50,Bench,40,35,,,,2 x Fitter,,"
        ),
        (
            "setups",
            "Machine,From,To,Time (min),Cost|Lathe,Small,Large,45,20|Lathe,Large,Small,35,20|Mill A,Vice,Pallet,60,40"
                + "|Mill A,Pallet,Vice,40,25|Mill B,Vice,Pallet,60,40|Mill B,Pallet,Vice,40,25|Booth,Grey,Green,15,10"
                + "|Booth,Grey,Red,15,10|Booth,Green,Grey,40,30|Booth,Green,Red,30,20|Booth,Red,Grey,40,30"
                + "|Booth,Red,Green,30,20"
        ),
        (
            "bill-of-materials",
            "Product,Step,Material,Quantity per unit|Pin,10,Rod,0.5|Flange,10,Rod,1|Hoist,50,Flange,1"
        ),
    ];

    private readonly Random random;
    private int count;

    public MetalWorks(int orders, int seed)
    {
        random = new(seed);
        for (int k = 0; k < orders; k++)
        {
            int day = k / OrdersPerDay;
            Add(Products[k % Products.Length], Start.Date.AddDays(day + (2 * (day / 5))), days: random.Next(4, 9));
        }
    }

    public static DateTime Start { get; } = new(2027, 5, 3, 6, 0, 0);

    public List<WorksOrder> Orders { get; } = [];

    public List<(string Machine, DateTime From, DateTime To)> Downtime { get; } = [];

    public static string Text(DateTime date) => date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public WorksOrder Add(string product, DateTime release, int days)
    {
        var order = new WorksOrder(
            $"W{++count}",
            product,
            random.Next(6, 21),
            release,
            release.AddDays(days),
            5 * random.Next(1, 7)
        );
        Orders.Add(order);
        return order;
    }

    /// <summary>Writes the tables into a folder, and returns that.</summary>
    public string Write(string folder)
    {
        Directory.CreateDirectory(folder);
        void Table(string name, IEnumerable<string> rows) =>
            File.WriteAllLines(Path.Combine(folder, $"{name}.csv"), rows);
        foreach ((string name, string rows) in Fixed)
            Table(name, rows.Split('|'));
        string Row(WorksOrder order) =>
            $"{order.Id},Client {order.Quantity % 5},{order.Product},{order.Quantity},{Text(order.Release)},"
            + $"{Text(order.Due)},1,{order.LateCost}";
        Table(
            "orders",
            [
                "Order,Customer,Product,Quantity,Release,Due,Early cost per hour,Late cost per hour",
                .. Orders.Select(Row),
            ]
        );

        // The stock of flanges covers the most that hoists can take beyond those made.
        IEnumerable<string> deliveries = Enumerable
            .Range(1, 2 + (count / 20))
            .Select(week => $"Rod,{Text(Start.AddDays((7 * week) - 4))},90");
        Table("materials", ["Material,Date,Quantity", "Rod,,50", $"Flange,,{15 + (count / 2)}", .. deliveries]);
        IEnumerable<string> stops = Downtime.Select(stop => $"{stop.Machine},{Text(stop.From)},{Text(stop.To)}");
        if (Downtime.Count > 0)
            Table("downtime", ["Machine,From,To", .. stops]);
        return folder;
    }
}
