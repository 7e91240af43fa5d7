using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

/// <summary>An order with the date that it was promised for, and the stored plan that keeps that date.</summary>
internal sealed record Booking(RushOrder Order, string Plan);

/// <summary>The offers of docs/questions.md. With a shortage there is none.</summary>
internal sealed record Promised(
    Promised.Date? Earliest,
    Promised.Date? InGaps,
    Promised.Date? Wanted,
    bool IsWantedKept,
    MaterialAmount[] Shortages
)
{
    internal sealed record Date(long End, string EndsAt, decimal ExtraCost, int Moved, Later[] Delays, Booking Booking);

    /// <summary>The lateness is null for an order that is still on time.</summary>
    internal sealed record Later(string Job, string EndedAt, string EndsAt, string? Lateness, decimal ExtraCost);
}

/// <summary>A promise is answered within its request, on a thread of its own, so it waits for no solve.</summary>
internal static class PromiseRoutes
{
    // The usual time limit, beyond the library's.
    private const double SecondsPerOperation = 3e-4;

    public static void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder scenario = api.MapGroup("/scenarios/{id}").WithTags("Questions");
        scenario
            .MapPost("/promises", Ask)
            .Heavy()
            .WithSummary("The dates on which a new order can be done. Its due date is the wanted one");
        scenario
            .MapPost("/orders", Book)
            .Heavy()
            .ProducesProblem(StatusCodes.Status412PreconditionFailed)
            .WithSummary("Takes an offer's booking: adds the order, with the plan that keeps its date");
    }

    private static Task<Snapshot> WithOrder(Snapshots snapshots, Snapshot snapshot, RushOrder order)
    {
        Changes changes = snapshot.Input.Changes;
        return snapshots.WithChanges(snapshot, changes with { Orders = [.. changes.Orders, order] });
    }

    private static async Task<Promised> Ask(
        [AsParameters] ScenarioAt at,
        [FromQuery] double? timeLimit,
        RushOrder order,
        ServerOptions options,
        Blobs blobs,
        CancellationToken aborted
    )
    {
        int longest = options.Limits.QuestionTime;
        if (timeLimit is { } given && !(given >= 0 && given <= longest))
            throw RefusalException.Bad($"timeLimit must be from 0 to {longest} seconds");
        Snapshot before = await at.Load();
        before.RequireValid("solve again before you promise a date");
        Snapshot after = await WithOrder(at.Snapshots, before, order);
        Schedule plan = after.RequireSchedule();
        Problem problem = after.Problem;
        double usual = PromiseOptions.DefaultTimeLimit.TotalSeconds + (SecondsPerOperation * problem.OperationCount);
        var question = new PromiseOptions
        {
            Wanted = order.Due is { } due ? Moments.EndTick(problem, due, "the due date") : null,
            Replan = after.Standing,
            Search = new() { TimeLimit = TimeSpan.FromSeconds(timeLimit ?? Math.Min(usual, longest)), Threads = 1 },
        };
        string[] jobs = [.. problem.Jobs.Select(job => job.Id).Except(before.Problem.Jobs.Select(job => job.Id))];
        Promise promise = await OwnThread.Run(() => Promise.Of(options.Solver, problem, plan, jobs, question, aborted));

        HashSet<(string, int)> pins =
        [
            .. plan.Operations.Where(row => row.IsPinned).Select(row => (row.Job, row.Index)),
        ];
        async Task<Promised.Date?> Describe(Offer? offer, bool isWanted = false)
        {
            if (offer is null)
                return null;
            var offered = new Schedule(
                offer.Schedule.Operations.Select(row => row with { IsPinned = pins.Contains((row.Job, row.Index)) })
            )
            {
                Past = offer.Schedule.Past,
            };
            PlanUnits units = after.Units;
            var booking = new Booking(
                isWanted && offer.End <= question.Wanted
                    ? order
                    : order with
                    {
                        Due = Moments.EndText(problem, offer.End),
                    },
                await blobs.Put(PlanJson.Write(after.With(offered).NewPlan()))
            );
            return new(
                offer.End,
                units.End(offer.End),
                units.Round(offer.ExtraCost),
                offer.MovedCount,
                [.. offer.Delays.Select(delay => Later(delay, units))],
                booking
            );
        }

        return new(
            await Describe(promise.Earliest),
            await Describe(promise.InGaps),
            await Describe(promise.Wanted, isWanted: true),
            promise.Wanted?.End <= question.Wanted,
            [.. promise.Shortages]
        );
    }

    private static Promised.Later Later(Delay delay, PlanUnits units) =>
        new(
            delay.Job,
            units.End(delay.Before.End),
            units.End(delay.After.End),
            delay.After.Lateness is > 0 and { } late ? units.Span(late) : null,
            units.Round(delay.After.Cost.Total - delay.Before.Cost.Total)
        );

    private static Task<ScenarioInfo> Book([AsParameters] Edit edit, Booking booking, Blobs blobs) =>
        edit.Apply(async snapshot =>
        {
            Snapshot added = await WithOrder(edit.Snapshots, snapshot, booking.Order);
            byte[] stored = await blobs.Find(booking.Plan)
                ?? throw RefusalException.Bad("the booking's plan is not one that a promise gave");
            Snapshot booked = added.With(PlanJson.Read(stored, added.Problem));
            booked.RequireValid("the scenario has changed since the promise; ask again");
            return (booked, $"Booked order {booking.Order.Order} for {booking.Order.Due}");
        });
}
