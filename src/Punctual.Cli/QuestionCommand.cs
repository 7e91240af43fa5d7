using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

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
        Description =
            "What the plan does before this has happened: a date and time, a number, or 'now' "
            + "[default: the time of a replan]",
    };

    protected QuestionCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => Add(schedule);

    protected void AddQuestion(params Option[] own) => AddOptions([.. own, now]);

    protected (Problem Problem, Schedule Plan) ReadPlan(ParseResult line)
    {
        (Problem problem, Schedule[] plans) = Read(line, [line.GetRequiredValue(schedule)]);
        return (problem, plans[0]);
    }

    protected Plan ReadStanding(ParseResult line)
    {
        (Problem problem, Schedule plan) = ReadPlan(line);
        return Stand(line, problem, plan);
    }

    /// <summary>The plan with all that has happened, if that leaves it valid.</summary>
    protected Plan Stand(ParseResult line, Problem problem, Schedule given)
    {
        string path = line.GetRequiredValue(schedule);
        var plan = new Plan(problem, UpToDate(line, problem, given), new() { Title = Title(line), Notes = Notes });
        try
        {
            if (plan.Report.IsValid)
                return plan;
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

    private Schedule UpToDate(ParseResult line, Problem problem, Schedule given)
    {
        var units = new PlanUnits(problem);
        long? time = line.GetValue(now) is { } text ? TimeFlags.Tick(now, text, problem, units, after: null) : null;
        if ((time is null || time == given.Past?.Now) && given.Reports.Count == 0)
            return new(given.Operations) { Past = given.Past };
        try
        {
            var replan = new Replan(problem, given, new() { Now = time ?? 0 });
            foreach (FormattableString note in replan.Remarks)
                Terminal.Say("note", units.Words.Say(note));
            return replan.AsItStands;
        }
        catch (InvalidOptionsException fault) when (fault.Text is { } cause)
        {
            throw new UsageException(units.Words.Say(cause));
        }
    }

    /// <summary>Refuses an output that would take the place of the problem or the plan.</summary>
    protected void Protect(ParseResult line, string output)
    {
        RefuseOverwritingInput(line, output);
        if (FileIdentity.AreSame(output, line.GetRequiredValue(schedule)))
            throw new UsageException($"{output} is the input plan; name another file for the output");
    }
}
