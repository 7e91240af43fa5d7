using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>A command whose first argument is a problem.</summary>
internal abstract class ProblemCommand : Command
{
    private readonly Argument<string> input = new("INPUT")
    {
        Description = "The problem: a workbook, a CSV file or a folder of them, JSON, or a benchmark file",
    };
    private readonly Option<string?> format = new("--format")
    {
        HelpName = "NAME",
        Description = $"The input's format, where it cannot be detected: {string.Join(", ", ProblemFile.Formats)}",
    };
    private readonly Option<string?> instance = new("--instance")
    {
        HelpName = "NAME",
        Description = "In a file of several instances: the name of one, or its number from 1",
    };
    private readonly Option<string?> mapping = new("--mapping")
    {
        HelpName = "FILE",
        Description = "Tables: says how to read them; 'punctual init' drafts one",
    };
    private readonly SettingFlags settings = new();

    protected ProblemCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(input);
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    /// <summary>All that the readers said.</summary>
    protected List<string> Notes { get; } = [];

    /// <summary>What the floor reports, once the problem is read.</summary>
    protected IReadOnlyList<StepProgress>? Progress { get; private set; }

    protected abstract int Run(ParseResult line);

    /// <summary>A saved replan carries its past. Otherwise a command that takes no progress says so.</summary>
    protected virtual IReadOnlyList<StepProgress>? ReadProgress(
        ParseResult line,
        Problem problem,
        Schedule[] plans,
        ReadOptions options
    )
    {
        if (FloorOrigin.Of(problem)?.Sheets is [var sheet, ..] && !Array.Exists(plans, plan => plan.Past is not null))
        {
            options.Note?.Invoke(
                $"{sheet.Title} is no part of the problem, and is not used here; 'punctual solve --now' reads it"
            );
        }

        return null;
    }

    /// <summary>The command's own options come first in its help.</summary>
    protected void AddOptions(params Option[] own) =>
        Array.ForEach([.. own, format, instance, mapping, .. settings.All], Add);

    protected string Title(ParseResult line)
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(line.GetRequiredValue(input)));
        return $"Plan for {Path.GetFileNameWithoutExtension(path)}";
    }

    protected Problem ReadProblem(ParseResult line) => Read(line, []).Problem;

    /// <summary>Reads the problem and plans of it. Tables start as early as those plans do.</summary>
    protected (Problem Problem, Schedule[] Plans) Read(ParseResult line, string[] plans, ReadingTrace? trace = null) =>
        Read(line, InputPath(line), plans, trace);

    protected string InputPath(ParseResult line) => line.GetRequiredValue(input);

    /// <summary>What a command asks of the reader beyond the common options.</summary>
    protected virtual ReadOptions Adjust(ParseResult line, ReadOptions options) => options;

    protected (Problem Problem, Schedule[] Plans) Read(
        ParseResult line,
        string path,
        string[] plans,
        ReadingTrace? trace = null
    )
    {
        var said = new List<string>();
        var options = new ReadOptions
        {
            Format = line.GetValue(format),
            Instance = line.GetValue(instance),
            Mapping = line.GetValue(mapping),
            Settings = settings.Of(line),
            Note = said.Add,
            AllowsProgress = true,
            HasPlan = plans.Length > 0,
            Trace = trace,
        };
        options = Adjust(line, options);
        try
        {
            Problem problem = ProblemFile.Read(path, options);
            int ownNotes = said.Count;
            Func<Problem, Schedule>[] readers = Array.ConvertAll(plans, plan => ScheduleFile.Open(plan, options));
            Schedule[] schedules = Array.ConvertAll(readers, read => read(problem));
            Progress = ReadProgress(line, problem, schedules, options);
            if (Earliest(problem, schedules, Progress ?? []) is not { } history)
                return (problem, schedules);
            said.RemoveRange(0, ownNotes);
            problem = ProblemFile.Read(path, options with { History = history });
            schedules = Array.ConvertAll(readers, read => read(problem));
            Progress = ReadProgress(line, problem, schedules, options);
            return (problem, schedules);
        }
        finally
        {
            string[] fresh = [.. said.Except(Notes)];
            Notes.AddRange(fresh);
            Array.ForEach(fresh, note => Terminal.Say("note", note));
        }
    }

    /// <summary>In a folder of tables, only an earlier plan may be replaced.</summary>
    protected void RefuseOverwritingInput(ParseResult line, string output)
    {
        string path = line.GetRequiredValue(input);
        string?[] inputs =
        [
            line.GetValue(mapping),
            .. Directory.Exists(path)
                ? [.. Sheets.FilesIn(path), Path.Combine(path, Mapping.UsualName)]
                : (string[])[path],
        ];
        if (
            File.Exists(output)
            && Array.Exists(inputs, file => File.Exists(file) && FileIdentity.AreSame(output, file))
            && !(Directory.Exists(path) && TableFinder.IsPlan(output))
        )
        {
            throw new UsageException($"{output} is the input; name another file for the output");
        }
    }

    // The day of the first work, if that is before tick 0.
    private static DateTime? Earliest(Problem problem, Schedule[] schedules, IReadOnlyList<StepProgress> progress)
    {
        HashSet<string> ids = [.. schedules.Length + progress.Count == 0 ? [] : problem.Jobs.Select(job => job.Id)];
        long first = schedules
            .SelectMany(schedule => schedule.Operations)
            .Where(row => ids.Contains(row.Job))
            .Select(row => row.Start)
            .Concat(
                schedules
                    .SelectMany(schedule => schedule.Reports)
                    .Concat(progress)
                    .Where(report => ids.Contains(report.Job))
                    .Select(report => report.Start ?? report.End ?? 0)
            )
            .DefaultIfEmpty()
            .Min();
        try
        {
            return first < 0 && problem.Calendar is { } calendar ? new PlantClock(calendar).StartOf(first).Date : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
