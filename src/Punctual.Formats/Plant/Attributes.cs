using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>
/// The columns of the orders and routings that changeovers may lie between, such as a colour or a width.
/// </summary>
internal sealed class Attributes(OrderBook book, Routes routes, Reading reading)
{
    private readonly Table[] tables = [.. routes.Tables.Union(book.Tables)];
    private readonly Dictionary<(Table Table, string Heading), int> places = [];

    /// <summary>What orders and steps have as their family, or would have.</summary>
    private HashSet<string> Families =>
        field ??= [
            .. book
                .Orders.SelectMany(order =>
                    (order.Route?.Steps ?? [])
                        .Select(step => step.Family ?? order.Family)
                        .Distinct()
                        .SelectMany(family => family is null ? [order.Product, order.Id] : (string?[])[family])
                )
                .OfType<string>()
                .Distinct()
                .Select(Header.Fold),
        ];

    private (string Heading, HashSet<string> Values)[] Candidates =>
        field ??= [
            .. tables
                .SelectMany(table =>
                    table
                        .Unused.Select(cell => cell.Index)
                        .Concat(
                            table.Columns.Where(entry => entry.Key == Field.Product).Select(entry => entry.Value.Index)
                        )
                        .Select(k => (table.Headers[k].Text, Values: table.Values(k)))
                )
                .GroupBy(column => Header.Fold(column.Text))
                .Select(same =>
                    (same.First().Text, same.SelectMany(column => column.Values).Select(Header.Fold).ToHashSet())
                ),
        ];

    /// <summary>Whether some order or step has one of these values, in any column.</summary>
    public bool Knows(HashSet<string> values) =>
        Families.Overlaps(values) || Array.Exists(Candidates, column => column.Values.Overlaps(values));

    /// <summary>The heading of the column that some changeovers are about, or null for the family.</summary>
    /// <param name="table">Their table.</param>
    /// <param name="named">What their rows or the mapping say.</param>
    /// <param name="values">The keys that they name.</param>
    public string? Of(Table table, string? named, HashSet<string> values)
    {
        if (named is not null)
            return Named(table, named);
        int ofFamily = values.Count(Families.Contains);
        if (table.Mapping.IsVersion1 && ofFamily > 0)
            return null;
        (string Heading, int Count)[] fits = Array.ConvertAll(Candidates, column =>
            (column.Heading, values.Count(column.Values.Contains))
        );

        // "From colour", or a sheet named "Colour changeovers".
        HashSet<string> words =
        [
            .. table.Headers.Take(4).Append(Header.Of(table.Sheet.Name)).SelectMany(header => header.Terms),
        ];
        bool IsMentioned(string heading) => Header.Of(heading).Terms is [_, ..] terms && terms.All(words.Contains);
        int most = fits.Select(fit => fit.Count).DefaultIfEmpty().Max();
        string[] mentioned =
        [
            .. fits.Where(fit => IsMentioned(fit.Heading) && fit.Count > ofFamily).Select(fit => fit.Heading),
        ];
        string[] best =
            mentioned.Length == 1 ? mentioned : [.. fits.Where(fit => fit.Count == most).Select(fit => fit.Heading)];
        if (values.Count == 0)
        {
            best =
            [
                .. fits.Select(fit => fit.Heading)
                    .Where(heading => IsMentioned(heading) && Headings.Rank(Field.Product, Header.Of(heading)) < 0),
            ];
        }

        if (best.Length == 0 || (values.Count > 0 && most <= ofFamily))
            return null;
        if (best.Length > 1)
        {
            Answer By(string heading) =>
                Answer.Entry(
                    $"If '{heading}'",
                    table.Role,
                    new JsonArray(new JsonObject { ["sheet"] = table.Sheet.Name, ["by"] = heading })
                );
            reading.Ask(table.Sheet.Fault("which column do these changeovers go by?"), [.. best.Take(3).Select(By)]);
        }

        reading.Note($"{table.Title}: these changeovers go by '{best[0]}'");
        return Named(table, best[0]);
    }

    /// <summary>The step's own value, or else its order's.</summary>
    public string? ValueOf(string heading, OrderEntry order, RouteStep step)
    {
        string? value = null;
        foreach (TableRow row in step.Rows)
        {
            if (ValueIn(row, heading) is { } own && Header.Fold(value ??= own) != Header.Fold(own))
            {
                reading.Add(
                    row.Table.FaultAt(row.Row, places[(row.Table, heading)], $"another row of this step has '{value}'")
                );
            }
        }

        return value ?? (order.Source.Table.Role == Role.Orders ? ValueIn(order.Source, heading) : null);
    }

    /// <summary>A row's value under a heading. That column then counts as used.</summary>
    public string? ValueIn(TableRow row, string heading)
    {
        string text = row.Row[PlaceOf(row.Table, heading)].Trimmed;
        return Table.IsNothing(text) ? null : text;
    }

    private int PlaceOf(Table table, string heading)
    {
        if (!places.TryGetValue((table, heading), out int place))
        {
            places[(table, heading)] = place = Header.Find(table.Headers, heading).FirstOrDefault(-1);
            table.Spent.Add(place);
        }

        return place;
    }

    private string? Named(Table setups, string name)
    {
        Table[] holders = Array.FindAll(tables, table => PlaceOf(table, name) >= 0);
        if (holders.Length == 0 && !Field.Family.Usual.Contains(Header.Of(name).Key))
        {
            string columns = Reading.List(
                tables.SelectMany(table => table.Headers).Select(header => header.Text).Distinct(),
                40
            );
            reading.Add(
                setups.Sheet.Fault($"these changeovers go by '{name}', and the orders and routings have only {columns}")
            );
        }

        bool IsFamily(Table table) => table.Columns.GetValueOrDefault(Field.Family)?.Index == PlaceOf(table, name);
        return Array.TrueForAll(holders, IsFamily) ? null : holders[0].Headers[PlaceOf(holders[0], name)].Text;
    }
}
