using System.Text.Json;

namespace Punctual.Formats;

internal static class ProblemJsonWriter
{
    public static void Write(Stream stream, Problem problem) => JsonOutput.WriteFile(stream, ProblemJsonReader.Version, writer =>
    {
        writer.WriteList("machines", problem.Machines, WriteMachine);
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
    }

    private static void WriteJob(Utf8JsonWriter writer, Job job)
    {
        writer.WriteString("id", job.Id);
        WriteTerms(writer, job.Release, job.Deadline, job.Due, job.Earliness, job.Tardiness);
        writer.WriteList("operations", job.Operations, WriteOperation);
    }

    private static void WriteOperation(Utf8JsonWriter writer, Operation operation)
    {
        writer.WriteString("machine", operation.Machine);
        writer.WriteNumber("duration", operation.Duration);
        writer.WriteUnlessZero("cost", operation.Cost);
        writer.WriteIfAny("family", operation.Family);
        WriteTerms(writer, operation.Release, operation.Deadline, operation.Due, operation.Earliness, operation.Tardiness);
    }

    private static void WriteTerms(Utf8JsonWriter writer, long release, long? deadline, long? due, decimal earliness, decimal tardiness)
    {
        writer.WriteUnlessZero("release", release);
        writer.WriteIfAny("deadline", deadline);
        writer.WriteIfAny("due", due);
        writer.WriteUnlessZero("earliness", earliness);
        writer.WriteUnlessZero("tardiness", tardiness);
    }
}
