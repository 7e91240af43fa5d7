namespace Punctual.Server;

/// <summary>A cost, and the rules that its plan breaks.</summary>
internal sealed record Verdict(
    bool IsValid,
    decimal Cost,
    Dictionary<string, decimal> Costs,
    Verdict.Fault[] Violations
)
{
    public static Verdict Of(Plan plan) =>
        new(
            plan.Report.IsValid,
            plan.Units.Round(plan.Report.Cost.Total),
            Plan.Kinds(plan.Report.Cost).ToDictionary(kind => kind.Kind, kind => plan.Units.Round(kind.Cost)),
            [.. plan.Report.Violations.Select(Fault.Of)]
        );

    internal sealed record Fault(ViolationKind Kind, string? Job, string Message)
    {
        public static Fault Of(Violation violation) => new(violation.Kind, violation.Job, violation.Message);
    }
}

/// <summary>What can be asked of a scenario's plan without changing it.</summary>
internal static class PlanRoutes
{
    public const string Html = "text/html; charset=utf-8";
    public const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private const double PricingSeconds = 5;
    private const string Json = "application/json";
    private const string Csv = "text/csv; charset=utf-8";

    private static readonly Dictionary<string, (string Type, Action<Stream, Plan> Write)> Exports = new()
    {
        ["plan.json"] = (Json, (stream, plan) => ScheduleJson.Write(stream, plan)),
        ["plan.csv"] = (Csv, (stream, plan) => PlanCsv.Write(stream, plan.Rows(), plan.Units)),
        ["plan.xlsx"] = (Xlsx, PlanWorkbook.Write),
        ["plan.html"] = (Html, HtmlReport.Write),
        ["work-lists.html"] = (Html, WriteWorkLists),
        ["orders.csv"] = (Csv, (stream, plan) => PlanCsv.Write(stream, plan.Orders(), plan.Units)),
        ["work-lists.csv"] = (Csv, (stream, plan) => PlanCsv.Write(stream, plan.AllWorkLists(), plan.Units)),
        ["problem.json"] = (Json, (stream, plan) => ProblemJsonWriter.Write(stream, plan.Problem)),
    };

    public static void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder scenario = api.MapGroup("/scenarios/{id}").WithTags("Plans");
        scenario
            .MapGet("/view", async ([AsParameters] ScenarioAt at) => Results.Bytes((await at.Load()).View, Json))
            .Produces<object>()
            .WithSummary("What the board draws. Its keys follow the board");
        scenario.MapGet("/check", Check).WithSummary("The plan's cost, and the rules that it breaks");
        scenario
            .MapPost("/check", CheckFile)
            .Heavy()
            .Reads(Upload.FormType, Upload.Schema())
            .WithSummary("The same for one file, in any format that is exported. Stores nothing");
        scenario
            .MapGet("/explanation", Explain)
            .Heavy()
            .WithSummary("Why each order is late or early, and what time on each machine is worth");
        scenario
            .MapGet("/exports/{name}", Export)
            .Heavy()
            .Produces(StatusCodes.Status200OK, contentType: "application/octet-stream")
            .WithSummary($"One of {string.Join(", ", Exports.Keys)}");
    }

    /// <summary>The one file of a form, as a plan of this scenario.</summary>
    public static async Task<Schedule> ReadPlan(HttpRequest request, Limits limits, Snapshot snapshot) =>
        await Upload.From(request, limits) is { Files: [var file], Mapping: null }
            ? ScheduleFile.Open(file.Bytes, file.Name, new())(snapshot.Problem)
            : throw RefusalException.Bad("a plan is one file");

    private static void WriteWorkLists(Stream stream, Plan plan)
    {
        var options = new WorkListOptions { Title = plan.Details.Title, From = plan.Past?.Now };
        stream.Write(System.Text.Encoding.UTF8.GetBytes(WorkLists.ToHtml(plan.Problem, plan.Schedule, options)));
    }

    private static async Task<Verdict> Check([AsParameters] ScenarioAt at)
    {
        Snapshot snapshot = await at.Load();
        snapshot.RequireSchedule();
        return Verdict.Of(snapshot.NewPlan());
    }

    private static async Task<Verdict> CheckFile(
        [AsParameters] ScenarioAt at,
        HttpRequest request,
        ServerOptions options
    )
    {
        Snapshot snapshot = await at.Load();
        return Verdict.Of(snapshot.With(await ReadPlan(request, options.Limits, snapshot)).NewPlan());
    }

    private static async Task<Explained> Explain([AsParameters] ScenarioAt at)
    {
        Snapshot snapshot = await at.Load();
        snapshot.RequireSchedule();
        Plan plan = snapshot.NewPlan(pricingSeconds: PricingSeconds);
        Explanation explanation = plan.Explanation
            ?? throw RefusalException.Conflict(
                $"a plan that breaks a rule has no reasons: {plan.Report.Violations[0]}"
            );
        PlanUnits units = plan.Units;
        Explained.Order Order(Reason reason) =>
            new(
                reason.Job,
                units.Length(reason.Lateness),
                units.Round(plan.Outcomes[reason.Job].Cost.Total),
                plan.ReasonOf(reason.Job)!
            );
        Explained.Price Price(Bottleneck price) =>
            new(
                price.Operation.Machine,
                units.Round(price.Saving * units.TicksPerUnit),
                price.Operation.Job,
                plan.StepOf(price.Operation)
            );
        return new(
            [.. explanation.Reasons.Select(Order).OrderByDescending(order => order.Cost)],
            explanation.Bottlenecks?.Select(Price).ToArray(),
            plan.PriceCaveat
        );
    }

    private static async Task<IResult> Export([AsParameters] ScenarioAt at, string name, Plants plants)
    {
        if (!Exports.TryGetValue(name, out var export))
            throw RefusalException.Missing($"there is no export '{name}'; there are {string.Join(", ", Exports.Keys)}");
        Snapshot snapshot = await at.Load();
        if (name != "problem.json")
            snapshot.RequireSchedule();
        ScenarioRecord scenario = await at.Scenarios.Find(at.Id, orDeleted: true);
        Plan plan = snapshot.NewPlan(
            $"Plan for {(await plants.Find(scenario.PlantId)).Name}: {scenario.Name}",
            PricingSeconds
        );
        return Results.File(PlanJson.Bytes(stream => export.Write(stream, plan)), export.Type, name);
    }

    /// <summary>Lengths are hours, or units of time. There are no bottlenecks if pricing them took too long.</summary>
    internal sealed record Explained(Explained.Order[] Orders, Explained.Price[]? Bottlenecks, string Caveat)
    {
        internal sealed record Order(string Job, decimal Lateness, decimal Cost, string Reason);

        internal sealed record Price(string Machine, decimal Saving, string Job, string Step);
    }
}
