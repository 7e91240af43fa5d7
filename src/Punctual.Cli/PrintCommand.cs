using System.CommandLine;
using System.Text;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class PrintCommand : QuestionCommand
{
    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = "The .html page to write. Open it in a browser, and print",
        DefaultValueFactory = _ => "work-lists.html",
    };
    private readonly Option<long?> days = Numbers.Whole(
        "--days",
        "How many days with work the lists cover, from --now or the plan's start [default: 3]",
        1,
        100_000
    );
    private readonly Option<string?> until = new("--until")
    {
        HelpName = "TIME",
        Description = "Instead of --days: work that starts from then on is left off",
    };
    private readonly Option<string[]> columns = new("--column")
    {
        HelpName = "HEADING",
        Description = "A column of your own to show, such as Customer. May be repeated [default: the first three]",
    };
    private readonly Option<string[]> only = new("--only")
    {
        HelpName = "NAME",
        Description = "Only this machine or person. May be repeated",
    };

    public PrintCommand(Terminal terminal)
        : base("print", "Writes a work list for each machine and person, a page each, for the next days", terminal) =>
        AddQuestion(output, days, until, columns, only);

    protected override ReadOptions Adjust(ParseResult line, ReadOptions options) => options with { KeepsTags = true };

    protected override int Run(ParseResult line)
    {
        string path = line.GetRequiredValue(output);
        OutputFile.Check(path, "the work lists", ".html");
        Protect(line, path);
        Plan plan = ReadStanding(line);
        if (line.GetValue(days) is not null && (plan.Units.Clock is null || line.GetValue(until) is not null))
        {
            throw new UsageException(
                plan.Units.Clock is null
                    ? "--days needs a problem with dates; use --until"
                    : "give --days or --until, not both"
            );
        }

        var usual = new WorkListOptions();
        long from = plan.Past?.Now ?? plan.Start;
        var ahead = new WorkAhead(
            plan,
            new()
            {
                Title = plan.Details.Title,
                From = from,
                Until = line.GetValue(until) is { } text
                    ? TimeFlags.Tick(until, text, plan.Problem, plan.Units, from)
                    : null,
                Days = (int?)line.GetValue(days) ?? usual.Days,
                Columns = line.GetValue(columns) is [_, ..] named ? named : null,
                Only = line.GetValue(only) is [_, ..] names ? names : null,
            }
        );
        ScheduleFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(new WorkListPage(ahead).ToString())));

        if (line.GetValue(columns) is not [_, ..] && ahead.AllColumns.Except(ahead.Columns).ToArray() is [_, ..] others)
            Terminal.Say("note", $"the lists leave out {Reading.List(others, 20)}; --column picks the columns");
        Terminal.Out.WriteLine(
            Terminal.Printable($"{path}: {Reading.Counted(ahead.Rosters.Length, "work list")}, {ahead.Window}")
        );
        if (ahead.Idle.Length > 0)
            Terminal.Out.WriteLine(Terminal.Printable($"No work then: {Reading.Shortened(ahead.Idle, 20)}"));
        return ExitStatus.Valid;
    }
}
