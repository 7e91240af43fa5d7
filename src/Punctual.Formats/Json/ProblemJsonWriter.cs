using System.Text.Json;

namespace Punctual.Formats;

internal static class ProblemJsonWriter
{
    public static void Write(Stream stream, Problem problem) =>
        JsonOutput.WriteFile(stream, ProblemJsonReader.Version, writer =>
        {
            CalendarJson.Write(writer, problem.Calendar, problem.TicksPerUnit == 1 ? null : problem.TicksPerUnit);
            writer.WriteList("machines", problem.Machines, WriteMachine);
            writer.WriteUnlessEmpty("resources", problem.Resources, ShopFloorJson.WriteResource);
            writer.WriteUnlessEmpty("materials", problem.Materials, ShopFloorJson.WriteMaterial);
            writer.WriteList("jobs", problem.Jobs, WriteJob);
            if (problem.Objective == new Objective())
                return;

            writer.WriteStartObject("objective");
            writer.WriteUnlessZero("makespan", problem.Objective.Makespan);
            writer.WriteUnlessZero("maxLateness", problem.Objective.MaxLateness);
            writer.WriteUnlessZero("totalLateness", problem.Objective.TotalLateness);
            writer.WriteEndObject();
        });

    private static void WriteMachine(Utf8JsonWriter writer, Machine machine)
    {
        writer.WriteString("id", machine.Id);
        writer.WriteIfAny("initialFamily", machine.InitialFamily);
        writer.WriteUnlessEmpty("setups", machine.Setups, static (writer, setup) =>
        {
            writer.WriteString("from", setup.From);
            writer.WriteString("to", setup.To);
            writer.WriteUnlessZero("time", setup.Time);
            writer.WriteUnlessZero("cost", setup.Cost);
        });
        writer.WriteUnlessEmpty("downtime", machine.Downtime, WritePeriod);
        writer.WriteUnlessEmpty("breaks", machine.Breaks, ShopFloorJson.WriteBreak);
        writer.WriteUnlessEmpty("setupNeeds", machine.SetupNeeds, ShopFloorJson.WriteNeed);
        if (machine.SetupsAvoidDowntime)
            writer.WriteBoolean("setupsAvoidDowntime", true);
        writer.WriteIfAny("batchCapacity", machine.BatchCapacity);
    }

    private static void WriteJob(Utf8JsonWriter writer, Job job)
    {
        writer.WriteString("id", job.Id);
        writer.WriteIfAny("product", job.Product);
        writer.WriteIfAny("quantity", job.Quantity);
        writer.WriteUnlessEmpty("tags", job.Tags, WriteTag);
        WriteTerms(writer, job.Release, job.Deadline, job.Due, job.Earliness, job.Tardiness);
        WriteCurve(writer, job.Penalties, job.ForbiddenEnds);
        writer.WriteIfAny("rejectionCost", job.RejectionCost);
        writer.WriteUnlessEmpty("after", job.After);
        writer.WriteList("operations", job.Operations, WriteOperation);
    }

    private static void WriteOperation(Utf8JsonWriter writer, Operation operation)
    {
        void WriteAlternative(Utf8JsonWriter writer, Alternative way)
        {
            if (way.HasMachine)
                writer.WriteString("machine", way.Machine);
            writer.WriteNumber("duration", way.Duration);
            writer.WriteUnlessZero("cost", way.Cost + operation.Cost);
            writer.WriteUnlessEmpty("needs", way.Needs, ShopFloorJson.WriteNeed);
        }

        writer.WriteIfAny("step", operation.Step);
        if (operation.Alternatives is [{ Needs: [] } only])
            WriteAlternative(writer, only);
        else
            writer.WriteList("alternatives", operation.Alternatives, WriteAlternative);
        writer.WriteUnlessZero("minWait", operation.MinWait);
        writer.WriteIfAny("family", operation.Family);
        WriteTerms(
            writer,
            operation.Release,
            operation.Deadline,
            operation.Due,
            operation.Earliness,
            operation.Tardiness
        );
        WriteCurve(writer, operation.Penalties, operation.ForbiddenEnds);
        WriteShopFloor(writer, operation);
        writer.WriteUnlessEmpty("tags", operation.Tags, WriteTag);
    }

    private static void WriteTag(Utf8JsonWriter writer, Tag tag)
    {
        writer.WriteString("name", tag.Name);
        writer.WriteString("value", tag.Value);
    }

    private static void WriteShopFloor(Utf8JsonWriter writer, Operation operation)
    {
        if (!operation.IsPausable)
            writer.WriteBoolean("pausable", false);
        writer.WriteUnlessEmpty("needs", operation.Needs, ShopFloorJson.WriteNeed);
        writer.WriteIfAny("maxWait", operation.MaxWait);
        writer.WriteIfAny("transfer", operation.Transfer);
        writer.WriteUnlessEmpty("after", operation.After);
        if (operation.Size != 1)
            writer.WriteIfAny("size", operation.Size);
        writer.WriteUnlessEmpty("uses", operation.Uses, ShopFloorJson.WriteAmount);
        writer.WriteUnlessEmpty("makes", operation.Makes, ShopFloorJson.WriteAmount);
    }

    private static void WriteCurve(
        Utf8JsonWriter writer,
        IReadOnlyList<Penalty> penalties,
        IReadOnlyList<Period> forbidden
    )
    {
        writer.WriteUnlessEmpty("penalties", penalties, static (writer, term) =>
        {
            writer.WriteNumber(term.IsAfter ? "after" : "before", term.Time);
            writer.WriteUnlessZero("rate", term.Rate);
            writer.WriteUnlessZero("fee", term.Fee);
        });
        writer.WriteUnlessEmpty("forbiddenEnds", forbidden, WritePeriod);
    }

    private static void WritePeriod(Utf8JsonWriter writer, Period period)
    {
        writer.WriteNumber("start", period.Start);
        writer.WriteNumber("end", period.End);
    }

    private static void WriteTerms(
        Utf8JsonWriter writer,
        long release,
        long? deadline,
        long? due,
        decimal earliness,
        decimal tardiness
    )
    {
        writer.WriteUnlessZero("release", release);
        writer.WriteIfAny("deadline", deadline);
        writer.WriteIfAny("due", due);
        writer.WriteUnlessZero("earliness", earliness);
        writer.WriteUnlessZero("tardiness", tardiness);
    }
}
