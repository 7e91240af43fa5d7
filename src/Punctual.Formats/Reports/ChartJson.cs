using System.Text.Json;

namespace Punctual.Formats;

/// <summary>What the chart draws: its axis, the machines, the orders' steps, and their hours.</summary>
internal sealed class ChartJson
{
    // A page with more closed spans than this, over all hours, would be slow to open, and they could not be told apart.
    private const int MostClosedSpans = 500_000;

    private const int IsMoved = 1;
    private const int IsPinned = 2;

    private readonly Plan plan;
    private readonly Dictionary<string, string> places;
    private readonly long first;
    private readonly long last;

    // Rows and steps refer to their hours by number.
    private readonly OrderedDictionary<WorkingTime, decimal> hours = [];

    private ChartJson(Plan plan, long? now, bool hasRoom)
    {
        this.plan = plan;
        places = OutsideWork.PlacesIn(plan.Problem);

        // A due date far from all work would squeeze the chart.
        long margin = (plan.End - plan.Start) / 4;
        long[] times =
        [
            .. plan
                .Problem.Jobs.Select(job => job.Due)
                .OfType<long>()
                .Where(due => due >= plan.Start - margin && due <= plan.End + margin),
            plan.Start,
            Math.Max(plan.Start + 1, plan.End),
            .. hasRoom ? [now ?? 0, plan.End + (margin / 2)] : (long[])[],
        ];
        first = times.Min();
        last = times.Max();
    }

    /// <summary>With room, the axis reaches from now until a little after the last work.</summary>
    public static void Write(Utf8JsonWriter writer, Plan plan, long? now, bool hasRoom)
    {
        var chart = new ChartJson(plan, now, hasRoom);
        writer.WriteIfAny("now", now);
        writer.WriteIfAny("knownUntil", plan.Past?.Now);
        writer.WriteString("outside", plan.Outside);
        chart.WriteAxis(writer);
        writer.WriteList("machines", plan.Problem.Machines, chart.WriteMachine);
        writer.WriteList("resources", plan.Problem.Resources, chart.WriteResource);
        chart.WriteOrders(writer);
        chart.WriteHours(writer);
    }

    private decimal Number(WorkingTime time)
    {
        hours.TryAdd(time, hours.Count);
        return hours[time];
    }

    private void WriteMachine(Utf8JsonWriter writer, Machine machine)
    {
        writer.WriteString("id", machine.Id);
        writer.WriteIfAny("place", places.GetValueOrDefault(machine.Id));
        writer.WriteNumber("hours", Number(plan.Hours.Of(machine)));
        writer.WriteIfAny("batchCapacity", machine.BatchCapacity);
        writer.WriteRows(
            "downtime",
            machine.Downtime.Select(stop => (object?[])[(decimal)stop.Start, (decimal)stop.End])
        );
    }

    private void WriteResource(Utf8JsonWriter writer, Resource resource)
    {
        writer.WriteString("id", resource.Id);
        writer.WriteNumber("hours", Number(plan.Hours.Of(resource)));
    }

    private void WriteOrders(Utf8JsonWriter writer)
    {
        ILookup<string, ScheduledOperation> routes = plan
            .Schedule.Operations.OrderBy(row => row.Index)
            .ToLookup(row => row.Job);
        HashSet<ScheduledOperation?> moved = [.. plan.Changes.Select(change => change.After)];
        writer.WriteList("orders", plan.Problem.Jobs, (writer, job) =>
        {
            writer.WriteString("id", job.Id);
            writer.WriteIfAny("status", plan.StatusOf(job));
            writer.WriteIfAny("due", job.Due);
            writer.WriteIfAny("lateness", plan.Outcomes.GetValueOrDefault(job.Id)?.Lateness);
            writer.WriteStartArray("steps");
            foreach (ScheduledOperation row in routes[job.Id])
                WriteStep(writer, row, moved.Contains(row));
            writer.WriteEndArray();
            writer.WriteRows(
                "holds",
                (plan.Reasons.GetValueOrDefault(job.Id)?.Holds ?? [])
                    .Where(hold => hold.Kind == HoldKind.Machine)
                    .Select(hold => (object?[])[hold.Operation.Machine, .. hold.Jobs])
            );
        });
    }

    // What every step has is a list, to keep large plans small. An object at its end holds what only some have.
    private void WriteStep(Utf8JsonWriter writer, ScheduledOperation row, bool isMoved)
    {
        Operation? operation = plan.OperationOf(row);
        writer.WriteStartArray();
        writer.WriteNumberValue(row.Index);
        writer.WriteStringValue(plan.StepOf(row));
        writer.WriteStringValue(row.Machine);
        writer.WriteNumberValue(row.Start);
        writer.WriteNumberValue(row.End);
        writer.WriteNumberValue(Number(plan.Hours.Of(row)));
        writer.WriteNumberValue((isMoved ? IsMoved : 0) | (row.IsPinned ? IsPinned : 0));
        writer.WriteStartObject();
        writer.WriteIfAny("family", operation?.Family);
        writer.WriteIfAny("state", plan.PastOf(row) is { } past ? FloorCells.Name(past.Status) : null);
        writer.WriteUnlessEmpty("resources", row.Resources);
        if (operation?.Alternatives is [_, _, ..] ways)
            writer.WriteUnlessEmpty("machines", [.. ways.Select(way => way.Machine).Distinct()]);
        if (plan.Setups.GetValueOrDefault(row) is { Setup.Time: > 0 } setup)
        {
            writer.WriteStartObject("setup");
            writer.WriteNumber("start", setup.Start);
            writer.WriteNumber("end", setup.End);
            writer.WriteNumber("hours", Number(plan.Hours.Of(setup)));
            writer.WriteUnlessEmpty("resources", row.SetupResources);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
        writer.WriteEndArray();
    }

    // For each of the hours, the start and the end of every closed span in turn.
    private void WriteHours(Utf8JsonWriter writer)
    {
        int most = MostClosedSpans / Math.Max(1, hours.Count);
        Period[][] closed = [.. hours.Keys.Select(time => time.ClosedSpans(first, last).Take(most + 1).ToArray())];
        writer.WriteBoolean("hidesHours", Array.Exists(closed, spans => spans.Length > most));
        writer.WriteRows(
            "closed",
            closed.Select(spans =>
                spans.Length > most
                    ? []
                    : spans.SelectMany(span => (object?[])[(decimal)span.Start, (decimal)span.End]).ToArray()
            )
        );
    }

    private void WriteAxis(Utf8JsonWriter writer)
    {
        writer.WriteNumber("first", first);
        writer.WriteNumber("last", last);
        writer.WriteNumber("ticksPerUnit", plan.Problem.TicksPerUnit);
        if (plan.Units.Clock is not { } clock)
            return;
        writer.WriteNumber("tickSeconds", plan.Problem.Calendar!.TickSeconds);
        writer.WriteIfAny("timeZone", plan.Problem.Calendar.TimeZone);
        writer.WriteBoolean("countsClock", clock.CountsClock);
        writer.WriteRows("open", clock.OpenHours(first, last).SelectMany(span => Parts(clock, span.Open, span.Close)));
    }

    // A span of ticks, cut where the clocks change: each part's opening and closing in seconds on the plant's clocks,
    // and the tick at which it opens.
    private static IEnumerable<object?[]> Parts(PlantClock clock, long open, long close)
    {
        long[] cuts = [open, .. clock.Zone?.Changes(open, close) ?? [], close];
        foreach ((long from, long to) in cuts.Zip(cuts.Skip(1)))
        {
            decimal local = (decimal)(clock.Local(from) - DateTime.UnixEpoch).TotalSeconds;
            yield return [local, local + to - from, clock.TicksAt(from)];
        }
    }
}
