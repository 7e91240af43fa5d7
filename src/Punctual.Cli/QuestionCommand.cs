using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>A valid plan that a question is asked about.</summary>
/// <param name="Problem">As it was read.</param>
/// <param name="Past">What has happened and what stays put, if anything.</param>
/// <param name="Plan">The plan, with the problem as it stands today.</param>
internal sealed record Standing(Problem Problem, ReplanOptions? Past, Plan Plan)
{
    public long Now => Past?.Now ?? 0;
}

/// <summary>A command that asks a question of today's plan.</summary>
internal abstract class QuestionCommand : ProblemCommand
{
    private const int ViolationsShown = 5;

    private readonly Argument<string> schedule = new("SCHEDULE")
    {
        Description = "The plan, as .json, .csv, .xlsx or .html",
    };
    private readonly Option<string?> now = new("--now")
    {
        HelpName = "TIME",
        Description = "What the plan does before this has happened. A date and time, a number, or 'now'",
    };

    protected QuestionCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => Add(schedule);

    protected void AddQuestion(params Option[] own) => AddOptions([.. own, now]);

    protected (Problem Problem, Schedule Plan) ReadPlan(ParseResult line)
    {
        (Problem problem, Schedule[] plans) = Read(line, [line.GetRequiredValue(schedule)]);
        return (problem, plans[0]);
    }

    protected Standing ReadStanding(ParseResult line)
    {
        (Problem problem, Schedule plan) = ReadPlan(line);
        return Stand(line, problem, plan);
    }

    protected Standing Stand(ParseResult line, Problem problem, Schedule given)
    {
        ReplanOptions? past = line.GetValue(now) is { } text
            ? new() { Now = TimeFlags.Tick(now, text, problem, new(problem), after: null) }
            : null;
        string path = line.GetRequiredValue(schedule);
        var plan = new Plan(problem, new(given.Operations), new() { Title = Title(line), Notes = Notes });
        try
        {
            if (plan.Report.IsValid)
                return new(problem, past, plan);
        }
        catch (OverflowException)
        {
            throw new FileException(path, null, "its times are too large to price");
        }

        throw new FileException(
            [
                .. plan
                    .Report.Violations.Take(ViolationsShown)
                    .Select(fault => new FileException(path, null, fault.Message)),
            ],
            "the plan does not fit this problem; 'punctual solve' with --from brings it up to date"
        );
    }

    /// <summary>Refuses an output that would take the place of the problem or the plan.</summary>
    protected void Protect(ParseResult line, string output)
    {
        RefuseOverwritingInput(line, output);
        if (FileIdentity.AreSame(output, line.GetRequiredValue(schedule)))
            throw new UsageException($"{output} is the input plan; name another file for the output");
    }
}
