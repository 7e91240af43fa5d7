using System.Globalization;
using System.Text.Json.Nodes;

namespace Punctual.Tests;

/// <summary>A random shop, both as a problem and as tables in a random mix of shapes with their mapping.</summary>
internal sealed class RandomExport
{
    // Every quantity is a multiple of this, so that every kind of time gives whole minutes.
    private const int Batch = 20;

    private static readonly string[] Machines = ["Saw", "Mill 1", "Mill 2", "Press", "Säge groß"];
    private static readonly string[] Colours = ["Red", "Blue", "Grey"];
    private static readonly string[] Widths = ["40", "60"];

    private readonly Random random;
    private readonly List<(string File, string Text)> files = [];
    private readonly JsonObject tables = [];
    private readonly Dictionary<string, int> slowness;
    private readonly Way[] ways;
    private readonly Order[] orders;
    private readonly Dictionary<(string From, string To), int> changeovers = [];
    private readonly bool takesLongest;

    public RandomExport(int seed)
    {
        random = new(seed);
        slowness = Machines.ToDictionary(machine => machine, _ => random.Next(1, 3));
        ways = [.. Enumerable.Range(1, random.Next(1, 4)).SelectMany(product => Routes($"P{product}"))];
        orders = [.. Enumerable.Range(1, random.Next(2, 6)).Select(NewOrder)];
        takesLongest = Coin();
        WriteOrders();
        WriteRoutings();
        Write("machines", ["Machine", "Efficiency"], Machines.Select(name => Row(name, $"{100 / slowness[name]}%")));
        tables["setups"] = new JsonArray(WriteChangeovers("Colour", Colours), WriteChangeovers("Width", Widths));
    }

    public Export Export => new(files);

    public string Mapping =>
        new JsonObject
        {
            ["version"] = 2,
            ["unit"] = "min",
            ["combineChangeovers"] = takesLongest ? "max" : "sum",
            ["tables"] = tables.DeepClone(),
        }.ToJsonString();

    public Problem Problem
    {
        get
        {
            Machine Build(string name)
            {
                Order[] users =
                [
                    .. orders
                        .Where(order => StepsOf(order).Any(step => step.Any(way => way.Machine == name)))
                        .DistinctBy(order => order.Family),
                ];
                IEnumerable<Setup> setups = users.SelectMany(from =>
                    users.Select(to => new Setup(from.Family, to.Family) { Time = Changeover(from, to) })
                );
                return new(name) { Setups = [.. setups.Where(setup => setup.Time > 0)] };
            }

            return new(Machines.Select(Build), orders.SelectMany(JobsOf));
        }
    }

    private static string[] Row(params object[] cells) =>
        Array.ConvertAll(cells, cell => Convert.ToString(cell, CultureInfo.InvariantCulture)!);

    private static JsonNode Json(string text) => JsonNode.Parse(text.Replace('`', '"'))!;

    private bool Coin() => random.Next(2) == 0;

    private T Any<T>(params T[] items) => items[random.Next(items.Length)];

    private IEnumerable<Way> Routes(string product) =>
        Enumerable
            .Range(1, random.Next(1, 3))
            .SelectMany(version => Enumerable.Range(1, random.Next(1, 4)).Select(step => (version, step)))
            .SelectMany(place =>
                random
                    .GetItems(Machines, 2)
                    .Distinct()
                    .Select(machine => new Way(
                        product,
                        $"V{place.version}",
                        10 * place.step,
                        machine,
                        random.Next(9),
                        Any(1, 2, 4, 5, 10)
                    ))
            );

    private Order NewOrder(int number)
    {
        Way way = Any(ways);
        return new($"A{number}", way.Product, way.Version, Batch * Any(1, 2, 4, 5), random.Next(300), random.Next(1, 9))
        {
            MaxLot = Coin() ? 0 : 2 * Batch,
            Allowed = Coin() ? "" : way.Machine,
            Colour = Any(Colours),
            Width = Any(Widths),
        };
    }

    private IEnumerable<Way[]> StepsOf(Order order) =>
        ways.Where(way => way.Product == order.Product && way.Version == order.Version)
            .GroupBy(way => way.Step)
            .Select(step =>
                step.Where(way => way.Machine == order.Allowed || step.All(other => other.Machine != order.Allowed))
                    .ToArray()
            );

    private IEnumerable<Job> JobsOf(Order order)
    {
        int[][] lots =
        [
            .. Enumerable.Range(0, order.Quantity).Chunk(order.MaxLot == 0 ? order.Quantity : order.MaxLot),
        ];
        foreach ((int k, int pieces) in lots.Select(lot => lot.Length).Index())
        {
            Alternative Timed(Way way) =>
                new(way.Machine, (way.Fixed + (way.PerBatch * pieces / Batch)) * slowness[way.Machine]);
            yield return new(
                lots.Length == 1 ? order.Id : $"{order.Id}/{k + 1}",
                StepsOf(order).Select(step => new Operation(step.Select(Timed)) { Family = order.Family })
            )
            {
                Due = order.Due,
                Tardiness = (decimal)order.Late * pieces / order.Quantity,
                Earliness = (decimal)pieces / order.Quantity,
            };
        }
    }

    private int Changeover(Order from, Order to)
    {
        int colour = changeovers.GetValueOrDefault((from.Colour, to.Colour));
        int width = changeovers.GetValueOrDefault((from.Width, to.Width));
        return takesLongest ? Math.Max(colour, width) : colour + width;
    }

    // With any delimiter, and sometimes a title.
    private void Write(string name, string[] heading, IEnumerable<string[]> rows)
    {
        char delimiter = Any(',', ';', '\t');
        string Line(string[] cells) =>
            string.Join(delimiter, cells.Select(cell => cell.Contains(delimiter) ? $"\"{cell}\"" : cell)) + "\n";
        files.Add(
            ($"{name}.csv", (Coin() ? "Export of week 12\n\n" : "") + string.Concat(rows.Prepend(heading).Select(Line)))
        );
    }

    private void WriteOrders()
    {
        bool hasCodes = Coin();
        bool hasSideTable = Coin();
        var steps = new JsonArray(Json("{ `filter`: `Status <> 'void'` }"));
        if (hasCodes)
            steps.Add(Json("{ `translate`: `Colour`, `values`: { `R`: `Red`, `B`: `Blue`, `G`: `Grey` } }"));
        if (hasSideTable)
        {
            Write("promises", ["Ref", "Due"], orders.Reverse().Select(order => Row(order.Id, order.Due)));
            steps.Add(Json("{ `lookup`: `promises`, `on`: { `Order`: `Ref` } }"));
        }

        int width = hasSideTable ? 11 : 12;
        string[] heading = "Order,Status,Product,Version,Quantity,Max lot,Allowed,Colour,Width,Early,Late,Due".Split(
            ','
        )[..width];
        string[] Cells(Order one, string status) =>
            Row(
                one.Id,
                status,
                one.Product,
                one.Version,
                one.Quantity,
                one.MaxLot,
                one.Allowed,
                hasCodes ? one.Colour[..1] : one.Colour,
                one.Width,
                1,
                one.Late,
                one.Due
            )[..width];
        foreach ((int k, Order[] part) in orders.Chunk(random.Next(1, 6)).Index())
            Write($"book {k}", heading, part.Select(order => Cells(order, "open")).Append(Cells(part[0], "void")));
        tables["orders"] = new JsonObject { ["sheet"] = "book *", ["reshape"] = steps };
    }

    private void WriteRoutings()
    {
        (string Heading, Func<Way, decimal> Value, string Step) time = Any<(string, Func<Way, decimal>, string)>(
            ("Time per unit (s)", way => way.PerBatch * 60m / Batch, ""),
            ("Time (min/100 pcs)", way => way.PerBatch * 100m / Batch, ""),
            ("Speed (pcs/h)", way => 60m * Batch / way.PerBatch, ""),
            ("Cycle time (min)", way => way.PerBatch, $"{{ `compute`: {{ `Cavities`: `{Batch}` }} }}"),
            ("Strokes", way => way.PerBatch * 7, $"{{ `compute`: {{ `Time per unit`: `Strokes / 7 / {Batch}` }} }}")
        );
        string[] keys = ["Product", "Version", "Step"];
        Way[] shuffled = [.. ways.OrderBy(_ => random.Next())];
        Way[][] steps =
        [
            .. shuffled.GroupBy(way => (way.Product, way.Version, way.Step)).Select(step => step.ToArray()),
        ];
        string[] Key(Way way) => Row(way.Product, way.Version, way.Step);
        string[] Values(Way way) => Row(way.Machine, way.Fixed, time.Value(way));
        string[] values = ["Machine", "Fixed time", time.Heading];
        string reshape = "";
        switch (random.Next(6))
        {
            case 0:
                Write("work", [.. keys, .. values], shuffled.Select(way => (string[])[.. Key(way), .. Values(way)]));
                break;
            case 1:
                Write("work", [.. keys, "Machine"], shuffled.Select(way => (string[])[.. Key(way), way.Machine]));
                Write("times", [.. keys, .. values], ways.Select(way => (string[])[.. Key(way), .. Values(way)]));
                reshape = "{ `join`: `times`, `on`: [`Product`, `Version`, `Step`, `Machine`] }";
                break;
            case 2:
                Write("work", keys, shuffled.Select(Key));
                Write("times", values, shuffled.Select(Values));
                reshape = "{ `join`: `times`, `by`: `position` }";
                break;
            case 3:
                string mark = Any("、", "；", " | ", "，");
                IEnumerable<string> Lists(Way[] step) =>
                    values.Select((_, k) => string.Join(mark, step.Select(way => Values(way)[k])));
                Write("work", [.. keys, .. values], steps.Select(step => (string[])[.. Key(step[0]), .. Lists(step)]));
                reshape = $"{{ `split`: [`Machine`, `Fixed time`, `{time.Heading}`] }}";
                break;
            case 4:
                IEnumerable<string> Across(Way[] step, int k) =>
                    Machines.Select(name =>
                        Array.Find(step, way => way.Machine == name) is { } way ? Values(way)[k] : ""
                    );
                IEnumerable<string> Tops(string prefix) => Machines.Select(name => prefix + name);
                Write(
                    "work",
                    [.. keys, .. Tops("F "), .. Tops("T ")],
                    steps.Select(step => (string[])[.. Key(step[0]), .. Across(step, 1), .. Across(step, 2)])
                );
                reshape = $"{{ `unpivot`: {{ `Fixed time`: `F *`, `{time.Heading}`: `T *` }}, `names`: `Machine` }}";
                break;
            default:
                foreach (var product in shuffled.GroupBy(way => way.Product))
                {
                    Write(
                        $"work of {product.Key}",
                        [.. keys[1..], .. values],
                        product.Select(way => (string[])[.. Key(way)[1..], .. Values(way)])
                    );
                }

                break;
        }

        bool isBySheet = !files.Exists(file => file.File == "work.csv");
        string source = isBySheet ? "`sheet`: `work of *`, `sheetColumn`: `Product`" : "`sheet`: `work`";
        string all = string.Join(',', new[] { reshape, time.Step }.Where(step => step.Length > 0));
        tables["routings"] = Json($"{{ {source}, `reshape`: [{all}] }}");
    }

    // As a matrix, as rows, or as one row to each value with an empty From.
    private JsonObject WriteChangeovers(string attribute, string[] values)
    {
        int shape = random.Next(3);
        foreach (string to in values)
        {
            int shared = random.Next(1, 30);
            foreach (string from in values.Where(from => from != to))
                changeovers[(from, to)] = shape == 2 ? shared : random.Next(1, 30);
        }

        string[] heading = ["From", "To", "Time"];
        string[][] rows =
        [
            .. changeovers
                .Where(pair => values.Contains(pair.Key.To))
                .Select(pair => Row(pair.Key.From, pair.Key.To, pair.Value)),
        ];
        if (shape == 0)
        {
            Write(
                attribute,
                ["", .. values],
                values.Select(from =>
                    Row([from, .. values.Select(to => (object)changeovers.GetValueOrDefault((from, to)))])
                )
            );
        }
        else
        {
            Write(
                attribute,
                heading,
                shape == 1 ? rows : rows.DistinctBy(row => row[1]).Select(row => Row("", row[1], row[2]))
            );
        }

        return new JsonObject { ["sheet"] = attribute, ["by"] = attribute };
    }

    private sealed record Way(string Product, string Version, int Step, string Machine, int Fixed, int PerBatch);

    private sealed record Order(string Id, string Product, string Version, int Quantity, int Due, int Late)
    {
        public int MaxLot { get; init; }

        public string Allowed { get; init; } = "";

        public string Colour { get; init; } = "";

        public string Width { get; init; } = "";

        public string Family => $"{Colour} / {Width}";
    }
}
