namespace Punctual.Server;

/// <summary>Each of these adds a revision, and needs the newest one's number in If-Match.</summary>
internal static class EditRoutes
{
    private const string Undid = "Undid: ";
    private const string Redid = "Redid: ";

    public static void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder scenario = api.MapGroup("/scenarios/{id}").WithTags("Edits");
        scenario.MapPost("/moves/price", Price).WithSummary("What a move would cost, push and break. Stores nothing");
        RouteGroupBuilder edits = scenario
            .MapGroup("")
            .ProducesProblem(StatusCodes.Status412PreconditionFailed)
            .ProducesProblem(StatusCodes.Status428PreconditionRequired);
        edits
            .MapPut("/tables", ReplaceTables)
            .Heavy()
            .Reads(Upload.FormType, Upload.Schema())
            .WithSummary("Takes new files and their mapping. The plan keeps its dates");
        edits
            .MapPut("/changes", ReplaceChanges)
            .Heavy()
            .WithSummary("Sets the time now, and the orders, breakdowns and overtime that add to the tables");
        edits
            .MapPut("/plan", ReplacePlan)
            .Heavy()
            .Reads(Upload.FormType, Upload.Schema())
            .WithSummary("Takes a plan from one file, in any format that is exported");
        edits.MapPost("/moves", Move).WithSummary("Moves an operation, and pushes what is in its way");
        edits.MapPost("/pins", Pin).WithSummary("Pins or frees an operation, an order, or with neither all of them");
        edits.MapPost("/undo", Undo).WithSummary("Takes the last edit back");
        edits.MapPost("/redo", Redo).WithSummary("Takes the last undo back");
        edits.MapPost("/restore", Restore).WithSummary("Goes back to an earlier revision");
    }

    private static async Task<MovePrice> Price([AsParameters] ScenarioAt at, Move move) =>
        MovePrice.Of(await at.Load(), move);

    private static Task<ScenarioInfo> ReplaceTables(
        [AsParameters] Edit edit,
        HttpRequest request,
        ServerOptions options
    ) =>
        edit.Apply(async snapshot =>
        {
            // The flags of the command line still hold, unless the new mapping says otherwise.
            Upload upload = await Upload.From(request, options.Limits);
            var mapped = upload.Mapping is { } text ? new Mapping(text, Mapping.UsualName).Settings : [];
            var settings = snapshot.Input.Settings.Where(setting => !mapped.ContainsKey(setting.Key)).ToDictionary();
            return (await edit.Snapshots.WithTables(snapshot, upload with { Settings = settings }), "Read new tables");
        });

    private static Task<ScenarioInfo> ReplaceChanges([AsParameters] Edit edit, Changes changes) =>
        edit.Apply(async snapshot =>
            (await edit.Snapshots.WithChanges(snapshot, changes), Difference(snapshot.Input.Changes, changes))
        );

    private static string Difference(Changes before, Changes after)
    {
        static string[] Names(Changes changes) =>
            [
                .. changes.Orders.Select(order => $"order {order.Order}"),
                .. changes.Breakdowns.Select(stop => $"a breakdown of {stop.Machine} from {stop.From}"),
                .. changes.Overtime.Select(shift => $"overtime from {shift.From}"),
            ];
        return Names(after).Except(Names(before)).ToArray() is [_, ..] added ? $"Added {Reading.Shortened(added, 3)}"
            : Names(before).Except(Names(after)).ToArray() is [_, ..] gone ? $"Removed {Reading.Shortened(gone, 3)}"
            : before.Now != after.Now ? $"Plans from {after.Now ?? "the start"}"
            : "Edited the changes";
    }

    private static Task<ScenarioInfo> ReplacePlan(
        [AsParameters] Edit edit,
        HttpRequest request,
        ServerOptions options
    ) =>
        edit.Apply(async snapshot =>
        {
            Schedule plan = await PlanRoutes.ReadPlan(request, options.Limits, snapshot);
            // A file without a past leaves the scenario's as it is.
            Snapshot result = snapshot.With(
                PlanJson.WithRows(plan.Past is null ? snapshot.Schedule ?? plan : plan, plan.Operations)
            );
            if (plan.Reports.Count > 0)
            {
                throw RefusalException.Bad(
                    "this plan has actual times typed into it; give those as a table of progress"
                );
            }

            Violation? stray = result
                .NewPlan()
                .Report.Violations.FirstOrDefault(fault =>
                    fault.Kind is ViolationKind.UnknownOperation or ViolationKind.Duplicate
                );
            return stray is null
                ? (result, "Read a plan")
                : throw RefusalException.Bad($"this is no plan of the scenario: {stray.Message}");
        });

    private static Task<ScenarioInfo> Move([AsParameters] Edit edit, Move move) =>
        edit.Apply(snapshot =>
        {
            Snapshot result = snapshot.After(move);
            ScheduledOperation row = result.Schedule!.Operations.First(move.Names);
            string place = row.HasMachine ? $" on {row.Machine}" : "";
            return (result, $"Moved {NameOf(snapshot, row)} to {snapshot.Units.Start(row)}{place}");
        });

    private static Task<ScenarioInfo> Pin([AsParameters] Edit edit, PinChange pin) =>
        edit.Apply(snapshot =>
        {
            Schedule plan = snapshot.RequireSchedule();
            bool IsMeant(ScheduledOperation row) =>
                row.Job == (pin.Job ?? row.Job) && row.Index == (pin.Index ?? row.Index);
            if (pin is { Job: null, Index: not null } || plan.Operations.FirstOrDefault(IsMeant) is not { } first)
                throw RefusalException.Bad($"the plan has no such operation of an order '{pin.Job}'");
            Schedule result = PlanJson.WithRows(
                plan,
                plan.Operations.Select(row => IsMeant(row) ? row with { IsPinned = pin.IsPinned } : row)
            );

            // A bound that was proved around a pin does not hold without it.
            if (pin.IsPinned)
                result = PlanJson.WithClaims(result, plan.Cost, plan.LowerBound);
            string subject = pin.Index is null ? pin.Job ?? "all" : NameOf(snapshot, first);
            return (snapshot.With(result), $"{(pin.IsPinned ? "Pinned" : "Freed")} {subject}");
        });

    private static string NameOf(Snapshot snapshot, ScheduledOperation row) =>
        snapshot.Problem.Jobs.First(job => job.Id == row.Job).NameOf(row.Index);

    private static async Task<ScenarioInfo> Undo([AsParameters] Edit edit)
    {
        RevisionRecord head = await edit.Head();
        RevisionRecord earlier = await edit.Scenarios.Revision(
            edit.Id,
            head.Undo ?? throw RefusalException.Conflict("there is nothing to undo")
        );
        return await edit.Append(head, earlier with { Summary = Undid + await Deed(edit, head), Redo = head.Number });
    }

    private static async Task<ScenarioInfo> Redo([AsParameters] Edit edit)
    {
        RevisionRecord head = await edit.Head();
        RevisionRecord later = await edit.Scenarios.Revision(
            edit.Id,
            head.Redo ?? throw RefusalException.Conflict("there is nothing to redo")
        );
        return await edit.Append(head, later with { Summary = Redid + await Deed(edit, later), Undo = head.Number });
    }

    // The summary of the edit that first gave a revision's content.
    private static async Task<string> Deed(Edit edit, RevisionRecord revision)
    {
        while (revision.Summary.StartsWith(Undid, StringComparison.Ordinal))
        {
            RevisionRecord undone = await edit.Scenarios.Revision(edit.Id, revision.Redo);
            revision = await edit.Scenarios.Revision(edit.Id, undone.Undo);
        }

        return revision.Summary.StartsWith(Redid, StringComparison.Ordinal)
            ? revision.Summary[Redid.Length..]
            : revision.Summary;
    }

    private static async Task<ScenarioInfo> Restore([AsParameters] Edit edit, Restoring body)
    {
        RevisionRecord head = await edit.Head();
        RevisionRecord earlier = await edit.Scenarios.Revision(edit.Id, body.Revision);
        return await edit.Append(
            head,
            earlier with
            {
                Summary = $"Restored revision {earlier.Number}",
                Undo = head.Number,
                Redo = null,
            }
        );
    }

    internal sealed record PinChange(bool IsPinned, string? Job = null, int? Index = null);

    internal sealed record Restoring(int Revision);
}
