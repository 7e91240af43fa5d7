using System.Text.Json;

namespace Punctual.Formats;

/// <summary>All that the report and the board show of a plan. Its other half is web/src/plan/view.ts.</summary>
internal static class PlanView
{
    private const int ViolationsListed = 200;

    public static void WriteForReport(Stream stream, Plan plan) =>
        JsonOutput.WriteFile(
            stream,
            1,
            writer =>
            {
                ChartJson.Write(writer, plan, plan.Past is { Now: > 0 } past ? past.Now : null, false);
                Write(writer, plan, [.. plan.ShopFloor(), .. plan.HasEarlierPlan ? (Listing[])[plan.Moves()] : []]);
                writer.WriteList("people", plan.PersonalLists(), (writer, list) =>
                    WriteListing(writer, list.Trimmed("Start", "End", "Order"), plan.Units)
                );
            },
            isCompact: true
        );

    /// <summary>With room to move work into, and without the long tables.</summary>
    public static void WriteForBoard(Stream stream, Plan plan, long? now) =>
        JsonOutput.WriteFile(
            stream,
            1,
            writer =>
            {
                ChartJson.Write(writer, plan, now, hasRoom: true);
                Write(writer, plan, []);
            },
            isCompact: true
        );

    private static void Write(Utf8JsonWriter writer, Plan plan, Listing[] more)
    {
        writer.WriteString("title", plan.Details.Title);
        writer.WriteRows("totals", plan.Totals().Select(total => (object?[])[total.Name, total.Value, total.Remark]));
        writer.WriteUnlessEmpty(
            "notes",
            [.. plan.Details.Replan?.Remarks.Select(plan.Units.Words.Say) ?? [], .. plan.Details.Notes]
        );
        writer.WriteNumber("broken", plan.Report.Violations.Count);
        writer.WriteRows(
            "violations",
            plan.Report.Violations.Take(ViolationsListed).Select(fault => (object?[])[fault.Job, fault.Message])
        );
        writer.WriteRows(
            "history",
            plan.Details.History.Select(point =>
                (object?[])[(decimal)Math.Round(point.Elapsed.TotalSeconds, 3), point.Cost, point.LowerBound]
            )
        );
        WriteLevels(writer, plan);
        writer.WriteList("tables", [plan.Orders(), plan.Machines(), .. more], (writer, listing) =>
            WriteListing(writer, listing, plan.Units)
        );
    }

    private static void WriteListing(Utf8JsonWriter writer, Listing listing, PlanUnits units)
    {
        writer.WriteString("name", listing.Name);
        writer.WriteIfAny("caption", listing.Caption);
        writer.WriteUnlessEmpty("headings", listing.Headings);
        writer.WriteRows(
            "rows",
            listing.Rows.Select(row => Array.ConvertAll(row, cell => cell is DateTime ? units.Text(cell) : cell))
        );
    }

    // A list that is left out changes too often to draw.
    private static void WriteLevels(Utf8JsonWriter writer, Plan plan)
    {
        static void Write(Utf8JsonWriter writer, string key, List<Level>? levels)
        {
            if (levels is not null)
                writer.WriteRows(key, levels.Select(level => (object?[])[(decimal)level.Time, level.Value]));
        }

        writer.WriteList("loads", plan.ResourceUses, (writer, use) =>
        {
            writer.WriteString("id", use.Resource.Id);
            Write(writer, "levels", use.Load());
            Write(writer, "limits", use.Capacity());
        });
        writer.WriteList("stocks", plan.Stocks, (writer, stock) =>
        {
            writer.WriteString("id", stock.Material.Id);
            Write(writer, "levels", stock.Levels);
        });
    }
}
