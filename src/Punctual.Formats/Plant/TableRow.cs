namespace Punctual.Formats;

/// <summary>A row with its table, since the rows of one role may stand in several tables.</summary>
internal readonly record struct TableRow(Table Table, Row Row)
{
    public bool IsBlank(Field field) => Table.CellOf(Row, field).IsBlank;

    /// <inheritdoc cref="Table.Optional"/>
    public string? Optional(Field field) => Table.Optional(Row, field);

    public void Fault(Field field, string reason) => Table.Fault(Row, field, reason);

    public FileException FaultAt(Field field, string reason) => Table.FaultAt(Row, field, reason);

    /// <summary>Its place in a message about another row.</summary>
    public string PlaceFor(TableRow other) => Table.PlaceOf(Row, other.Table);

    public void Account(Fate fate) => Table.Account(Row, fate);
}
