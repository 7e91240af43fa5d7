using static System.FormattableString;

namespace Punctual.Cli;

/// <summary>The table of <c>--verbose</c>.</summary>
internal static class SearchListing
{
    public static void Print(TextWriter output, SolveResult result)
    {
        string[] Row(SearchReport search) =>
            [
                search.Name + (search.FoundFirstSchedule ? " (first schedule)" : ""),
                Invariant($"{100.0 * search.Work / Math.Max(1, result.Work):0.0}%"),
                Invariant($"{search.CostGain:#,0.######}"),
                Invariant($"{search.BoundGain:#,0.######}"),
            ];
        string[] header = ["Search", "Work", "Cost lowered by", "Bound raised by"];
        Summary.PrintTable(output, "", [header, .. result.Searches.Select(Row)], "LRRR");
    }
}
