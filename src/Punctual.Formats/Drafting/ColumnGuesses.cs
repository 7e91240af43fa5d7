using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>
/// Guesses from the values what columns with unknown headings mean, and how the orders find their routes.
/// </summary>
internal sealed class ColumnGuesses(List<Table> tables, SheetProfile[] sheets)
{
    private readonly Table? orders = tables.Find(table => table.Role.HoldsOrders);
    private readonly Table? routings = tables.Find(table => table.Role.HoldsSteps);

    /// <summary>The next few; others may follow once these are in the draft.</summary>
    public Answer[] Find()
    {
        if (orders is null || routings is null)
            return Roles();
        Answer[] link = orders == routings ? [] : Link(orders, routings);
        return link.Length > 0 ? link : [.. OfSteps(routings), .. orders == routings ? [] : OfOrders(orders)];
    }

    private static List<ColumnProfile> Free(Table table) =>
        [.. table.Unused.Select(cell => ColumnProfile.Of(table, cell.Index))];

    private static ColumnProfile? Bound(Table table, Field field) =>
        table.Columns.TryGetValue(field, out Column? column) ? ColumnProfile.Of(table, column.Index) : null;

    private static bool Lacks(Table table, params Field[] fields) => !Array.Exists(fields, table.Has);

    // It starts alike in every route, and never falls within one.
    private static bool Counts(ColumnProfile column, ColumnProfile key)
    {
        decimal?[][] routes =
        [
            .. key
                .Cells.Zip(column.Cells)
                .GroupBy(pair => pair.First.Trimmed, pair => StepLinks.NumberOf(pair.Second.Trimmed))
                .Select(same => same.ToArray()),
        ];
        return column.IsNumbers
            && column.Header.Unit is null
            && column.Values.Count > 1
            && routes.DistinctBy(numbers => numbers[0]).Count() == 1
            && routes.All(numbers => numbers.Zip(numbers.Skip(1)).All(pair => pair.First <= pair.Second));
    }

    private static Answer[] OfSteps(Table table)
    {
        if (table.Missing is [])
            return [];
        var picks = new Picks(table);
        ColumnProfile? key = Bound(table, Field.Order) ?? Bound(table, Field.Product) ?? Bound(table, Field.Version);
        if (table.Role == Role.Operations && Lacks(table, Field.Order))
        {
            key = picks.Take(Field.Order, "the first column", column => key is null && !column.IsDates);
            if (key is null && table.Has(Field.Product))
            {
                picks.Made.Add(
                    Answer.Column(
                        "each product is ordered once",
                        table.Role,
                        Field.Order,
                        table.Columns[Field.Product].Header.Text
                    )
                );
            }
        }

        if (key is not null && picks.Left.Count(column => column.IsNumbers) > (Lacks(table, Role.Lengths) ? 1 : 0))
            picks.Take(Field.Step, "it counts up within each route", column => Counts(column, key));
        if (Lacks(table, Field.Centre))
        {
            ColumnProfile? fewest = picks
                .Left.Where(column => column.IsNames && column.Values.Count > 1)
                .MinBy(column => column.Values.Count);
            picks.Take(Field.Machine, "it holds names that come again", column =>
                column == fewest || (fewest is null && column.IsNames)
            );
        }

        if (Lacks(table, Role.Lengths))
        {
            ColumnProfile? time = picks
                .Left.Where(column =>
                    column.IsNumbers && (column.Header.Basis is not null || !column.Header.Terms.Contains("per"))
                )
                .MaxBy(column => column.Header.Unit is not null);
            Field field = time?.Header.IsPerPiece == true ? Field.PerUnit : Field.Duration;
            picks.Take(field, "it holds numbers; write \"timePerUnit\" if they are for one piece", column =>
                column == time
            );
        }

        if (table.Role == Role.Operations)
            picks.TakeDates();
        return [.. picks.Made];
    }

    private static Answer[] OfOrders(Table table)
    {
        if (table.Missing is [])
            return [];
        var picks = new Picks(table);
        picks.Take(Field.Order, "each row has another value", column => column.IsUnique && !column.IsDates);
        picks.TakeDates();
        picks.Take(Field.Quantity, "it holds numbers", column => column.IsNumbers && column.Header.Unit is null);
        return [.. picks.Made];
    }

    // The orders have a column of names, and one whose values the routings repeat.
    private Answer[] Roles()
    {
        bool May(SheetProfile sheet, Table? known) =>
            known is null
                ? !tables.Exists(table =>
                    table.Missing is [] && table.Sheet == sheet.Sheet && table.Role != Role.Machines
                )
                : known.Sheet.Name == sheet.Sheet.Name;
        bool Fit(SheetProfile first, SheetProfile second) =>
            first != second
            && first.Columns.Any(column => column.IsUnique)
            && second.Columns.Any(column => column.IsNumbers)
            && first.Columns.Any(own => own.IsNames && second.Columns.Any(other => other.Covers(own)));
        (SheetProfile First, SheetProfile Second)[] pairs =
        [
            .. sheets
                .Where(first => May(first, orders))
                .SelectMany(first =>
                    sheets
                        .Where(second => May(second, routings) && Fit(first, second))
                        .Select(second => (first, second))
                )
                .OrderByDescending(pair =>
                    (
                        pair.first.Columns.Any(column => column.IsDates),
                        !pair.second.Columns[0].IsUnique,
                        pair.first.Columns[0].IsUnique,
                        pair.second.Columns.Length
                    )
                ),
        ];
        if (pairs is not [var (book, routes), ..])
            return [];
        Answer ofOrders = Answer.Option("it has a row for each order", Role.Orders, "sheet", book.Name);
        Answer ofRoutes = Answer.Option(
            $"it has rows for the names in '{book.Name}'",
            Role.Routings,
            "sheet",
            routes.Name
        );
        return orders is null && routings is null ? [ofOrders, ofRoutes] : [orders is null ? ofOrders : ofRoutes];
    }

    private Answer[] Link(Table book, Table routes)
    {
        Field[] fields = [Field.Product, Field.Order, Field.Version];
        ColumnProfile[] Keys(Table table) => [.. fields.Select(field => Bound(table, field)).OfType<ColumnProfile>()];
        ColumnProfile[] named = Keys(book);
        ColumnProfile[] routed = [.. tables.Where(table => table.Role.HoldsSteps).SelectMany(Keys)];
        if (named.Any(own => routed.Any(other => other.Values.Overlaps(own.Values))))
            return [];

        List<ColumnProfile> free = Free(book);
        foreach (ColumnProfile own in named.Concat(free.OrderBy(column => !column.IsNames)))
        {
            if (routed.Concat(Free(routes)).FirstOrDefault(column => column.Covers(own)) is not { } other)
                continue;
            bool isOrder = book.Has(Field.Order)
                ? own.Heading == book.Columns[Field.Order].Header.Text
                : own == free.Find(column => column.IsUnique && !column.IsDates);
            Field field = isOrder ? Field.Order : Field.Product;
            string why = $"'{other.Heading}' of the routings has the values of '{own.Heading}' of the orders";
            return
            [
                Answer.Column(why, book.Role, field, own.Heading),
                Answer.Column(why, routes.Role, field, other.Heading),
            ];
        }

        return routed.Length == 0 ? [] : Through(book, routes, routed);
    }

    // A third table names the route of each product, or of each order.
    private Answer[] Through(Table book, Table routes, ColumnProfile[] routed)
    {
        ColumnProfile? ids = Bound(book, Field.Order);
        IEnumerable<ColumnProfile?> products = Bound(book, Field.Product) is { } product ? [product] : Free(book);
        foreach (ColumnProfile wanted in products.Append(ids).OfType<ColumnProfile>())
        {
            Field field = wanted == ids ? Field.Order : Field.Product;
            foreach (
                SheetProfile sheet in sheets.Where(sheet =>
                    sheet.Sheet.Name != book.Sheet.Name && sheet.Sheet.Name != routes.Sheet.Name
                )
            )
            {
                ColumnProfile? name = Array.Find(sheet.Columns, column => column.Covers(wanted));
                ColumnProfile? route = Array.Find(sheet.Columns, column =>
                    routed.Any(key => key.Values.Overlaps(column.Values))
                );
                if (name is null || route is null)
                    continue;
                var join = new JsonObject
                {
                    ["join"] = sheet.Name,
                    ["on"] = ShapeGuesses.On([(routed[0].Heading, route.Heading)]),
                    ["unmatched"] = "drop",
                };
                string why = $"'{sheet.Name}' gives the route of each {field.Name}";
                Answer[] own = book.Has(field) ? [] : [Answer.Column(why, book.Role, field, wanted.Heading)];
                return
                [
                    Answer.Reshape(why, routes.Role, join),
                    Answer.Column(why, routes.Role, field, name.Heading),
                    .. own,
                ];
            }
        }

        return [];
    }

    /// <summary>Gives each of a table's unused columns to one field at most.</summary>
    private sealed class Picks(Table table)
    {
        public List<ColumnProfile> Left { get; } = Free(table);

        public List<Answer> Made { get; } = [];

        public ColumnProfile? Take(Field field, string why, Predicate<ColumnProfile> fits)
        {
            if (table.Has(field) || Left.Find(fits) is not { } column)
                return null;
            Left.Remove(column);
            Made.Add(Answer.Column(why, table.Role, field, column.Heading));
            return column;
        }

        public void TakeDates()
        {
            DateTime Latest(ColumnProfile column) =>
                column
                    .Cells.Take(100)
                    .SelectMany(cell => DateText.Readings(cell.Trimmed).Take(1))
                    .Max(found => (DateTime?)found.Date.Local)
                ?? default;
            ColumnProfile[] dates = [.. Left.Where(column => column.IsDates).OrderBy(Latest)];
            Take(Field.Due, "it holds the latest dates", column => column == dates.LastOrDefault());
            Take(Field.Release, "it holds the earliest dates", column => column == dates.FirstOrDefault());
        }
    }
}
