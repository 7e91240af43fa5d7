using System.Text;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>Results as plain text.</summary>
internal static class Summary
{
    private const int JobsShown = 5;
    private const int DeadlinesShown = 10;
    private const int MovesShown = 15;

    public static string Gap(decimal cost, decimal bound, PlanUnits units) =>
        $"bound {units.Money(bound)}" + (cost == 0 ? "" : $", gap {Plan.Gap(cost, bound):0.0}%");

    public static void Print(TextWriter output, SolveResult result, Plan plan, string method)
    {
        output.WriteLine(
            $"Status: {ScheduleJson.Name(result.Status)}"
                + result.Status switch
                {
                    ScheduleStatus.Optimal when plan.Details.Replan is { IsRestricted: true } =>
                        " (proved: no schedule that keeps the same work in place is cheaper)",
                    ScheduleStatus.Optimal when plan.Past is not null =>
                        " (proved: no way to go on from now is cheaper)",
                    ScheduleStatus.Optimal => " (proved: no schedule is cheaper)",
                    ScheduleStatus.Infeasible => " (proved: no schedule keeps every rule)",
                    ScheduleStatus.Unknown => " (no schedule was found, and none is ruled out; try more time"
                        + (method == "auto" ? ")" : ", or the method auto)"),
                    _ => result.LowerBound is { } bound ? $" ({Gap(result.Cost!.Value, bound, plan.Units)})" : "",
                }
        );
        if (result.Report is not null)
            PrintCosts(output, plan);
        if (result.Conflict is { } conflict)
            ConflictListing.Print(output, conflict, plan.Units);
        PrintList(
            output,
            "The best attempt missed these deadlines:",
            [.. result.MissedDeadlines.Select(miss => miss.Say(plan.Units.Words))],
            DeadlinesShown
        );
    }

    public static void PrintCosts(TextWriter output, Plan plan)
    {
        CheckReport report = plan.Report;
        PlanUnits units = plan.Units;
        output.WriteLine($"Cost: {units.Money(report.Cost.Total)}");
        PrintTable(
            output,
            "  ",
            Plan.Kinds(report.Cost).Select(kind => (string[])[kind.Kind, units.Money(kind.Cost)]),
            "LR"
        );

        JobOutcome[] costliest =
        [
            .. report.Jobs.Where(job => job.Cost.Total > 0).OrderByDescending(job => job.Cost.Total).Take(JobsShown),
        ];
        if (costliest.Length > 0)
            output.WriteLine("Costliest jobs:");
        PrintTable(
            output,
            "  ",
            costliest.Select(job => (string[])[job.Job, units.Money(job.Cost.Total), Timeliness(job, units)]),
            "LRL"
        );
        PrintList(output, $"Rejected jobs ({report.Rejected.Count}):", report.Rejected, DeadlinesShown);
        if (plan.PastTotal() is var (title, figure, rest))
            output.WriteLine($"{title}: {figure}; {rest}");
        if (!plan.HasEarlierPlan)
            return;

        (string name, string count, string remark) = plan.Totals().Last();
        Listing moves = plan.Moves();
        output.WriteLine($"{name}: {count}; {remark}");
        if (moves.Rows.Length > 0)
            Print(output, "  ", moves with { Rows = [.. moves.Rows.Take(MovesShown)] }, units);
        if (moves.Rows.Length > MovesShown)
            output.WriteLine($"  and {moves.Rows.Length - MovesShown} more, which a workbook or an HTML report lists");
    }

    public static void PrintRows(TextWriter output, Plan plan)
    {
        if (plan.Schedule.Operations.Count == 0)
            return;
        Print(output, "", plan.RowsToShow().Trimmed(), plan.Units);
        output.WriteLine();
    }

    public static void PrintList(TextWriter output, string title, IReadOnlyList<string> items, int most = int.MaxValue)
    {
        if (items.Count > 0)
            output.WriteLine(title);
        PrintTable(output, "  ", items.Take(most).Select(item => (string[])[item]), "L");
        if (items.Count > most)
            output.WriteLine($"  and {items.Count - most} more");
    }

    /// <summary>Each letter of <paramref name="alignment"/> puts one column Left or Right.</summary>
    public static void PrintTable(TextWriter output, string indent, IEnumerable<string[]> table, string alignment)
    {
        string[][] rows = [.. table];
        int[] widths = [.. alignment.Select((_, k) => rows.Select(row => row[k].Length).DefaultIfEmpty().Max())];
        var text = new StringBuilder();
        foreach (string[] row in rows)
        {
            string line = string.Join(
                "  ",
                row.Select((cell, k) => alignment[k] == 'L' ? cell.PadRight(widths[k]) : cell.PadLeft(widths[k]))
            );
            text.Append(indent).AppendLine(Terminal.Printable(line.TrimEnd()));
        }

        output.Write(text.ToString());
    }

    public static void Print(TextWriter output, string indent, Listing listing, PlanUnits units) =>
        PrintTable(
            output,
            indent,
            listing.Rows.Select(row => Array.ConvertAll(row, units.Text)).Prepend(listing.Headings),
            string.Concat(listing.Headings.Select((_, k) => listing.IsNumbers(k) ? 'R' : 'L'))
        );

    private static string Timeliness(JobOutcome job, PlanUnits units) =>
        $"ends at {units.End(job.End)}"
        + job.Lateness switch
        {
            null => "",
            0 => ", on time",
            < 0 and { } early => $", {units.Span(-early)} early",
            { } late => $", {units.Span(late)} late",
        };
}
