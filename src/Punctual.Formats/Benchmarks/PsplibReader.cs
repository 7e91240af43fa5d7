namespace Punctual.Formats;

/// <summary>
/// PSPLIB's single-mode projects. Each task is a job of one operation with no machine, and the cost is the makespan.
/// </summary>
internal sealed class PsplibReader
{
    private const string Precedences = "PRECEDENCE";
    private const string Requests = "REQUESTS/DURATIONS";
    private const string Availabilities = "RESOURCEAVAILABILITIES";

    private readonly TextLine[] lines;
    private readonly string file;
    private readonly int taskCount;
    private readonly int resourceCount;

    private PsplibReader(TextLine[] lines, string file)
    {
        this.lines = lines;
        this.file = file;
        taskCount = Stated("jobs", "the number of jobs", 1);
        resourceCount = Stated("renewable", "the number of renewable resources", 0);
    }

    public static bool Fits(TextLine[] lines, string file) =>
        InputFile.HasExtension(file, ".sm") || Array.Exists(lines, line => Heads(line, Requests));

    public static Problem Read(string text, string file, string? instance)
    {
        Instances.RequireSingle(file, instance);

        // A # here belongs to a heading, and starts no comment.
        var reader = new PsplibReader(TextLine.Split(text.Replace('#', ' '), file), file);
        reader.RefuseOtherKinds();
        return reader.Build();
    }

    private static bool Heads(TextLine line, string heading) =>
        line.Words[0].StartsWith(heading, StringComparison.OrdinalIgnoreCase);

    private static string Task(int number) => FormattableString.Invariant($"T{number}");

    private static string Resource(int index) => FormattableString.Invariant($"R{index + 1}");

    private static int Value(TextLine line, string what, int least)
    {
        int index = Array.FindIndex(line.Words, word => word.EndsWith(':')) + 1;
        if (index == 0 || index == line.Count)
            throw line.Fault($"expected {what} after a colon and a space");
        return line.Between(index, what, least, ProblemValidator.MaxOperations);
    }

    private Problem Build()
    {
        TextLine[] links = Rows(Precedences, taskCount);
        List<string>[] before = [.. links.Select(_ => new List<string>())];
        foreach ((int j, TextLine row) in links.Index())
        {
            RequireTask(row, j, "the number of modes");
            int count = row.Between(2, "the number of successors", 0, taskCount);
            row.RequireCount(3 + count, "job, modes, the number of successors, and each successor");
            for (int k = 0; k < count; k++)
                before[row.Between(3 + k, "a successor", 1, taskCount) - 1].Add(Task(j + 1));
        }

        long release = Release();
        Job[] jobs =
        [
            .. Rows(Requests, taskCount)
                .Select((row, j) => new Job(Task(j + 1), [ReadTask(row, j)]) { After = before[j], Release = release }),
        ];
        try
        {
            return new([], ReadResources(), [], jobs, new() { Makespan = 1 });
        }
        catch (InvalidProblemException fault) when (fault.JobIndex >= 0)
        {
            throw links[fault.JobIndex].Fault(fault.Reason);
        }
    }

    private Operation ReadTask(TextLine row, int index)
    {
        row.RequireCount(3 + resourceCount, "job, mode, duration, and a request for each resource");
        RequireTask(row, index, "the mode");
        IEnumerable<Need> needs = Enumerable
            .Range(0, resourceCount)
            .Select(r => new Need(Resource(r))
            {
                Amount = row.Between(3 + r, "a request", 0, ProblemValidator.MaxAmount),
            });
        return new(Machine.None, row.Between(2, "the duration", 0, int.MaxValue))
        {
            Needs = [.. needs.Where(need => need.Amount > 0)],
        };
    }

    private Resource[] ReadResources()
    {
        if (resourceCount == 0)
            return [];
        TextLine row = Rows(Availabilities, 1)[0];
        row.RequireCount(resourceCount, "a capacity for each resource");
        if (row.IsUnfinished)
            throw row.Fault("the file stops on this line; is it cut off?");
        return
        [
            .. Enumerable
                .Range(0, resourceCount)
                .Select(r => new Resource(Resource(r), row.Between(r, "a capacity", 0, ProblemValidator.MaxAmount))),
        ];
    }

    // The due date and the tardiness cost beside it are no part of the benchmark's objective.
    private long Release()
    {
        if (!Array.Exists(lines, line => line.StartsWith("pronr.")))
            return 0;
        TextLine row = Rows("pronr.", 1)[0];
        row.RequireCount(6, "project, jobs, release, due date, tardiness cost and critical path");
        return row.Between(2, "the release", 0, int.MaxValue);
    }

    private static void RequireTask(TextLine row, int index, string modes)
    {
        if (row.Count < 3)
            row.RequireCount(3, $"the job, {modes} and at least one more");
        if (row.Whole(0, "the job") != index + 1)
            throw row.Fault($"expected job {index + 1}, but found job {row.Words[0]}");
        if (row.Whole(1, modes) != 1)
            throw row.Fault($"{modes} is {row.Words[1]}; only single-mode projects are read");
    }

    private void RefuseOtherKinds()
    {
        if (Labelled("projects") is { } projects && Value(projects, "the number of projects", 1) > 1)
            throw projects.Fault("only files of one project are read");
        foreach (string kind in (string[])["nonrenewable", "doubly"])
        {
            if (Labelled(kind) is { } line && Value(line, "the number of resources", 0) > 0)
                throw line.Fault("only renewable resources are read");
        }
    }

    private TextLine? Labelled(string label) =>
        Array.Find(lines, line =>
            line.Words.FirstOrDefault(word => word != "-")?.TrimEnd(':') is { } first
            && first.Equals(label, StringComparison.OrdinalIgnoreCase)
        );

    private int Stated(string label, string what, int least) =>
        Value(Labelled(label) ?? throw new FileException(file, null, $"no line states {what}"), what, least);

    // The lines that begin with a digit, between a heading and the next row of stars.
    private TextLine[] Rows(string heading, int count)
    {
        int first = Array.FindIndex(lines, line => Heads(line, heading));
        if (first < 0)
            throw new FileException(file, null, $"the section {heading} is missing; is the file cut off?");
        TextLine[] rows =
        [
            .. lines
                .Skip(first + 1)
                .TakeWhile(line => !Heads(line, "*"))
                .Where(line => char.IsAsciiDigit(line.Words[0][0])),
        ];
        return rows.Length == count
            ? rows
            : throw lines[first].Fault($"expected {count} lines of numbers in this section, but found {rows.Length}");
    }
}
