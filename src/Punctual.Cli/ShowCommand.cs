using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>Prints the stages that a reading of tables got through, also when a later one fails.</summary>
internal sealed class ShowCommand : ProblemCommand
{
    private const int WidestCell = 100;

    private static readonly string[] Stages = ["cells", "reshaped", "roles", "problem"];

    private readonly Option<string[]> stages = new Option<string[]>("--stage")
    {
        Description = "Only this stage. May be repeated",
    }.AcceptOnlyFromAmong(Stages);
    private readonly Option<string[]> orders = new("--order")
    {
        HelpName = "ORDER",
        Description = "Instead, this order's route, with how each duration was worked out. May be repeated",
    };
    private readonly Option<int> rows = new("--rows")
    {
        HelpName = "N",
        Description = "The rows to print of each table",
        DefaultValueFactory = _ => 10,
    };

    public ShowCommand(Terminal terminal)
        : base("show", "Prints your tables after each stage of reading them, or one order's route", terminal) =>
        AddOptions(stages, orders, rows);

    protected override int Run(ParseResult line)
    {
        if (line.GetValue(rows) < 1)
            throw new UsageException("--rows must be 1 or more");
        string[] ids = line.GetValue(orders) ?? [];
        string[] wanted =
            line.GetValue(stages) is [_, ..] named ? named
            : ids.Length == 0 ? Stages
            : [];
        var trace = new ReadingTrace();
        var view = new StageView(trace, line.GetValue(rows));
        Problem? problem = null;
        try
        {
            problem = Read(line, [], trace).Problem;
        }
        finally
        {
            foreach (string stage in trace.Reading is null ? [] : Stages.Intersect(wanted))
                PrintStage(stage, view, problem);
        }

        if (trace.Reading is null)
            throw new UsageException("show is for tables, and this file is none");
        foreach (string id in ids)
        {
            Section[] route = [.. view.Route(id, problem)];
            if (route.Length == 0)
            {
                throw new UsageException(
                    $"there is no order '{id}'{Spelling.Hint(id, trace.Jobs.Select(job => job.Order))}"
                );
            }

            Array.ForEach(route, section => Print(section, ""));
        }

        return ExitStatus.Valid;
    }

    private void PrintStage(string stage, StageView view, Problem? problem)
    {
        Section[] sections =
        [
            .. stage switch
            {
                "cells" => view.Cells(),
                "reshaped" => view.Reshaped(),
                "roles" => view.Roles(),
                _ => problem is null ? [] : view.Problem(problem),
            },
        ];
        Terminal.Out.WriteLine($"Stage {stage}{(sections.Length == 0 ? ": nothing" : "")}");
        Terminal.Out.WriteLine();
        Array.ForEach(sections, section => Print(section, "  "));
    }

    private void Print(Section section, string indent)
    {
        string Short(string text) => text.Length > WidestCell ? $"{text[..WidestCell]}…" : text;
        Terminal.Out.WriteLine(indent + Terminal.Printable(section.Title));
        Summary.PrintTable(
            Terminal.Out,
            indent + "  ",
            section.Rows.Select(row => Array.ConvertAll(row, Short)),
            new('L', section.Rows.FirstOrDefault()?.Length ?? 0)
        );
        if (section.Omitted > 0)
            Terminal.Out.WriteLine($"{indent}  and {Reading.Counted(section.Omitted, "more row")}");
        Terminal.Out.WriteLine();
    }
}
