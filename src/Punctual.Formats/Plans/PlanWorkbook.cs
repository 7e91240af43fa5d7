namespace Punctual.Formats;

internal static class PlanWorkbook
{
    public const string SummaryName = "Summary";

    // Beyond this, the work lists of the machines, or of the people, share one sheet.
    private const int MostListSheets = 100;

    public static void Write(Stream stream, Plan plan)
    {
        object?[][] totals =
        [
            .. plan.Totals().Select(total => (object?[])[total.Name, total.Value, total.Remark]),
            .. plan.Notes().Select(note => (object?[])["Note", null, note]),
        ];
        Listing[] sheets =
        [
            new(SummaryName, [plan.Details.Title, "", ""], totals),
            plan.Orders(),
            plan.Operations(),
            plan.Machines(),
            .. plan.ShopFloor(),
            .. !plan.HasEarlierPlan ? [] : (Listing[])[plan.Moves()],
            .. plan.Problem.Machines.Count > MostListSheets
                ? [plan.AllWorkLists()]
                : plan.WorkLists().Select(list => list.Trimmed("Start", "End", "Order")),
            .. plan.Problem.Resources.Count > MostListSheets
                ? [plan.AllPersonalLists()]
                : plan.PersonalLists().Select(list => list.Trimmed("Start", "End", "Order")),
        ];
        WorkbookWriter.Write(stream, sheets, plan.Units.HasSeconds);
    }
}
