namespace Punctual.Formats;

/// <summary>
/// Refuses a column that has no meaning yet, where its heading or its values show that it changes the plan.
/// </summary>
internal sealed class UnusedColumns(PlantTables shop, Reading reading)
{
    private static readonly Role[] Roles =
    [
        Role.Orders,
        Role.Routings,
        Role.Operations,
        Role.Machines,
        Role.Setups,
        .. Role.ShopFloor,
    ];

    private readonly HeadingDoubts headings = new(shop.Book, shop.Routes);
    private readonly ShopFloorDoubts floor = new(shop.Needs);
    private readonly ValueDoubts values = new(shop.Book, shop.Routes, shop.Machines);

    public void Check(List<Table> tables)
    {
        foreach (Table table in tables.Where(table => Roles.Contains(table.Role) && reading.Tables.Contains(table)))
        {
            foreach ((int index, string heading) in Of(table, tables))
            {
                var column = new UnusedColumn(table, index, table.Values(index));
                if (column.Values.Length == 0 || column.IsDecided || Suspect(column) is not { } doubt)
                    continue;
                reading.Ask(
                    table.FaultAt(table.Heading, index, $"this column {doubt.Reason}"),
                    [.. doubt.Answers, Answer.IgnoreColumn(table.Role, heading)]
                );
            }
        }
    }

    /// <summary>One sheet may have two roles, and a column needs a meaning in only one.</summary>
    public static IEnumerable<(int Index, string Text)> Of(Table table, List<Table> tables)
    {
        Table[] others =
        [
            .. tables.Where(other =>
                other != table && other.Sheet.File == table.Sheet.File && other.Sheet.Name == table.Sheet.Name
            ),
        ];
        bool IsUsedIn(Table other, string text) =>
            other.Headers.Any(header => header.Text == text) && !other.Unused.Any(cell => cell.Text == text);
        return table.Unused.Where(cell => !Array.Exists(others, other => IsUsedIn(other, cell.Text)));
    }

    private Doubt? Suspect(UnusedColumn column) =>
        floor.Find(column)
        ?? (
            column.Table.Role == Role.Setups ? values.OfChangeovers(column)
            : Role.ShopFloor.Contains(column.Table.Role) ? headings.Find(column)
            : values.Find(column) ?? headings.Find(column)
        );
}
