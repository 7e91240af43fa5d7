namespace Punctual.Formats;

/// <summary>A column that has no meaning.</summary>
/// <param name="Table">Its table.</param>
/// <param name="Index">From 0.</param>
/// <param name="Values">Its different texts, without empty ones.</param>
internal sealed record UnusedColumn(Table Table, int Index, string[] Values)
{
    public Header Header => Table.Headers[Index];

    public bool IsNumbers => Array.TrueForAll(Values, value => SheetLayout.IsNumber(new(value)));

    /// <summary>Whether a mapping gives its usual meaning to another column, or to none.</summary>
    public bool IsDecided =>
        Table.Mapping.Columns.Any(entry => entry.Value is not "" && Headings.Rank(entry.Key, Header) >= 0);

    public bool IsAll(decimal number) =>
        Array.TrueForAll(Values, value => StepLinks.NumberOf(value.TrimEnd('%')) == number);

    /// <summary>
    /// Whether the rows of some route differ in it. Of another table: whether there are routes to choose from.
    /// </summary>
    public bool VariesWithin(Routes routes)
    {
        bool Varies(Route route) =>
            route.Rows.Where(row => row.Table == Table).DistinctBy(row => row.Row[Index].Trimmed).Skip(1).Any();
        return routes.All.Any(route => Table.Role.HoldsSteps ? Varies(route) : route.Version is not null);
    }

    /// <summary>A doubt whose answer is to give the column a field, if the table can still take that.</summary>
    public Doubt As(string reason, Field? field) =>
        field is not null && Table.Role.Fields.Contains(field) && !Table.Has(field)
            ? new(reason, Answer.Column("If it does", Table.Role, field, Header.Text))
            : new($"{reason}; a mapping can reshape the table to use it");
}
