namespace Punctual.Formats;

/// <summary>What the tables say of a shop, before its times become ticks.</summary>
internal sealed record PlantTables(
    Workplaces Machines,
    Routes Routes,
    OrderBook Book,
    Attributes Attributes,
    Changeovers Changeovers,
    NeedReader Needs
);

/// <summary>Each stage of one reading of tables, as far as it got.</summary>
internal sealed class ReadingTrace
{
    /// <summary>Null if the input is no tables.</summary>
    public Reading? Reading { get; set; }

    public List<Sheet> Sheets { get; } = [];

    /// <summary>The table after each step of the mapping.</summary>
    public List<(string Title, Frame Frame)> Reshaped { get; } = [];

    public List<Table> Tables { get; } = [];

    public List<OrderEntry> Jobs { get; } = [];

    public List<SheetAccount> Accounts { get; } = [];

    public List<Question> Questions { get; } = [];
}
