using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>A command whose first argument is a problem.</summary>
internal abstract class ProblemCommand : Command
{
    private readonly Argument<string> input = new("INPUT") { Description = "The problem: JSON, or a benchmark file" };
    private readonly Option<string?> format = new("--format") { HelpName = "NAME", Description = $"The input's format, where it cannot be detected: {string.Join(", ", ProblemFile.Formats)}" };
    private readonly Option<string?> instance = new("--instance") { HelpName = "NAME", Description = "In a file of several instances: the name of one, or its number from 1" };

    protected ProblemCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(input);
        Add(format);
        Add(instance);
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    protected abstract int Run(ParseResult line);

    protected Problem ReadProblem(ParseResult line) => ProblemFile.Read(
        line.GetRequiredValue(input),
        new() { Format = line.GetValue(format), Instance = line.GetValue(instance), Note = note => Terminal.Say("note", note) });

    protected void RefuseOverwritingInput(ParseResult line, string output)
    {
        string path = line.GetRequiredValue(input);
        if (File.Exists(path) && File.Exists(output) && OutputFile.Resolve(output) == OutputFile.Resolve(path))
            throw new UsageException($"{output} is the input; name another file for the output");
    }
}
