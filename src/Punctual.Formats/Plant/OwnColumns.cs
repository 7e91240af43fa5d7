namespace Punctual.Formats;

/// <summary>The columns of the orders and routings that have no meaning for the plan, as tags.</summary>
internal sealed class OwnColumns(List<Table> tables)
{
    private readonly Dictionary<Table, OwnColumn[]> known = [];
    private readonly Dictionary<RouteStep, Tag[]> ofSteps = [];

    public Tag[] Of(OrderEntry order) => order.IsNew ? [] : Read(order.Rows, isOrders: true);

    public Tag[] Of(RouteStep step) =>
        ofSteps.TryGetValue(step, out Tag[]? tags) ? tags : ofSteps[step] = Read(step.Rows, isOrders: false);

    // In the one-table form, a column is the order's unless the rows of some order differ in it.
    private static bool IsOrders(Table table, int column) =>
        table.Role == Role.Operations
            ? table
                .Keyed(Field.Order)
                .GroupBy(entry => entry.Key, entry => entry.Row[column].Trimmed)
                .All(texts => texts.Where(text => text.Length > 0).Distinct().Count() <= 1)
            : table.Role == Role.Orders;

    private Tag[] Read(IEnumerable<TableRow> rows, bool isOrders) =>
        [
            .. rows.SelectMany(row =>
                    ColumnsOf(row.Table)
                        .Where(column => column.IsOrders == isOrders)
                        .Select(column => new Tag(column.Heading, row.Row[column.Index].Trimmed))
                )
                .Where(tag => !Table.IsNothing(tag.Value))
                .DistinctBy(tag => tag.Name),
        ];

    private OwnColumn[] ColumnsOf(Table table)
    {
        if (known.TryGetValue(table, out OwnColumn[]? columns))
            return columns;
        return known[table] = [
            .. UnusedColumns
                .Of(table, tables)
                .Where(column => !string.IsNullOrWhiteSpace(column.Text))
                .Select(column => new OwnColumn(column.Index, column.Text, IsOrders(table, column.Index))),
        ];
    }

    private readonly record struct OwnColumn(int Index, string Heading, bool IsOrders);
}
