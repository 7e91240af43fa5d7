using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class ConvertCommand : ProblemCommand
{
    private readonly Option<string[]> outputs = new("--output", "-o")
    {
        HelpName = "PROBLEM.json",
        Description = "The file to write",
        Required = true,
    };

    public ConvertCommand(Terminal terminal)
        : base("convert", "Writes any problem that Punctual reads as JSON", terminal) => AddOptions(outputs);

    /// <summary>Writes a problem to each file, and says what it holds.</summary>
    public static int Write(Terminal terminal, Problem problem, string[] files)
    {
        Array.ForEach(files, ProblemFile.CheckWritable);
        OutputFlags.RefuseRepeats(files);
        foreach (string file in files)
        {
            ProblemFile.Write(file, problem);
            terminal.Out.WriteLine(
                $"Wrote {file}: {problem.Jobs.Count} jobs, {problem.OperationCount} operations, "
                    + $"{problem.Machines.Count} machines"
            );
        }

        return ExitStatus.Valid;
    }

    protected override int Run(ParseResult line)
    {
        string[] files = line.GetRequiredValue(outputs);
        Array.ForEach(files, file => RefuseOverwritingInput(line, file));
        Problem problem = ReadProblem(line);
        UnfitSteps.In(problem).ForEach(unfit => Terminal.Say("warning", unfit));
        return Write(Terminal, problem, files);
    }
}
