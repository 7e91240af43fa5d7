using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>Turns priorities into rates for being late, for the orders that have no such rate of their own.</summary>
internal sealed class Priorities
{
    // Each word's multiple of the default rate.
    private static readonly (decimal Factor, string[] Words)[] Levels =
    [
        (8, ["critical", "emergency", "highest", "very high", "top"]),
        (4, ["urgent", "rush", "hot", "express", "expedite", "dringend", "eilig", "urgente"]),
        (2, ["high", "important", "hoch", "haute", "alta"]),
        (1, ["normal", "medium", "standard", "regular", "mittel", "moyenne", "media"]),
        (0.5m, ["low", "niedrig", "basse", "baja"]),
        (0.25m, ["lowest", "very low"]),
    ];

    private readonly Dictionary<string, decimal> rates = [];

    public Priorities(List<OrderEntry> orders, Reading reading)
    {
        OrderEntry[] given =
        [
            .. orders.Where(order => order.Priority is not null).DistinctBy(order => Header.Fold(order.Priority!)),
        ];
        if (given.Length == 0)
            return;
        TableRow first = given[0].Source;
        string heading = first.Table.Columns.GetValueOrDefault(Field.Priority)?.Header.Text ?? Field.Priority.Name;
        if (given.Length > 1 && !orders.Exists(order => order.Due is not null))
        {
            reading.Ask(
                first.FaultAt(Field.Priority, "a priority sets the cost of being late, and no order has a due date"),
                Answer.IgnoreColumn(first.Table.Role, heading)
            );
        }

        if (orders.Exists(order => order is { Priority: not null, Due: not null } && !Needs(order)))
            reading.Note($"an order's own cost of being late counts instead of its '{heading}'");
        Dictionary<decimal, int> weights = given
            .Select(order => RankOf(order.Priority!))
            .OfType<decimal>()
            .Distinct()
            .OrderDescending()
            .Index()
            .ToDictionary(rank => rank.Item, rank => rank.Index + 1);
        foreach (OrderEntry order in orders.Where(Needs).DistinctBy(order => Header.Fold(order.Priority!)))
        {
            string name = order.Priority!;
            decimal factor = RankOf(name) is { } rank
                ? weights[rank]
                : Array.Find(Levels, level => level.Words.Contains(Header.Plain(name))).Factor;
            if (!reading.Settings.PriorityRates.TryGetValue(Header.Fold(name), out decimal rate))
                rate = factor > 0 ? factor * reading.Settings.Tardiness : Ask(order, reading);
            rates[Header.Fold(name)] = rate;
            Listed.Add((name, rate));
        }

        Listed = [.. Listed.OrderByDescending(entry => entry.Rate)];
    }

    /// <summary>Each priority that counts, dearest first.</summary>
    public List<(string Name, decimal Rate)> Listed { get; } = [];

    /// <summary>In the unit of the default rates. Null if the order has no priority that counts.</summary>
    public decimal? RateOf(OrderEntry order) => Needs(order) ? rates[Header.Fold(order.Priority!)] : null;

    private static bool Needs(OrderEntry order) =>
        order is { Priority: not null, Due: not null, Tardiness: null, LateFee: null };

    // 2, P2, "2 - high" or B. The lowest comes first.
    private static decimal? RankOf(string text) =>
        StepLinks.NumberOf(text)
        ?? Header.Words(Header.Plain(text)) switch
        {
            [[>= 'a' and <= 'e' and var letter]] => letter - 'a' + 1,
            [['p', >= '0' and <= '9' and var digit]] => digit - '0',
            [var number, _, ..] => StepLinks.NumberOf(number),
            _ => null,
        };

    private static decimal Ask(OrderEntry order, Reading reading)
    {
        decimal usual = reading.Settings.Tardiness;
        reading.Ask(
            order.Source.FaultAt(Field.Priority, $"'{order.Priority}' is no rank, nor a word such as high or low"),
            Answer.Setting(
                "To give it a rate for being late",
                TableSettings.PriorityRatesKey,
                new JsonObject { [order.Priority!] = usual }
            )
        );
        return usual;
    }
}
