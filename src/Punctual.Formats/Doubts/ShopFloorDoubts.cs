namespace Punctual.Formats;

/// <summary>Unused columns that say something of people, tools, materials or overlapping steps.</summary>
internal sealed class ShopFloorDoubts(NeedReader needs)
{
    private static readonly string[] OfHours = "shift shifts from to days hours absent absence leave".Split(' ');
    private static readonly string[] OfStock = "safety minimum min reserved allocated blocked lead".Split(' ');

    public Doubt? Find(UnusedColumn column)
    {
        Role role = column.Table.Role;
        string[] terms = [.. column.Header.Terms, column.Header.Whole];
        if (column.IsAll(0))
            return null;
        if (role == Role.Resources)
            return terms.Any(OfHours.Contains) ? column.As("seems to say when they work", Field.Calendar) : null;
        if (role == Role.Materials)
            return terms.Any(OfStock.Contains) ? column.As("seems to limit what can be used", null) : null;
        if (role == Role.BillOfMaterials)
            return null;
        if (role.HoldsSteps && column.Header.Key == "overlap")
            return column.As("may count the pieces that move on together", Field.Transfer);

        bool isNamed = role.HoldsSteps && Headings.Rank(Field.Needs, column.Header) >= 0;
        if (!isNamed && (column.IsNumbers || !Array.TrueForAll(column.Values, needs.Understands)))
            return null;
        bool isOfSetups = column.Header.Whole.Contains("setup") || column.Header.Whole.Contains("changeover");
        return column.As(
            "seems to name people or tools that the work needs",
            isOfSetups ? Field.SetupNeeds : Field.Needs
        );
    }
}
