using System.CommandLine;
using Punctual.Formats;
using Punctual.Generating;

namespace Punctual.Cli;

internal sealed class GenerateCommand : Command
{
    private const int MostOperations = 1_000_000;

    private readonly Terminal terminal;
    private readonly Option<long?> jobs = Numbers.Whole("--jobs", "The number of jobs [default: 10]", 1, MostOperations);
    private readonly Option<long?> machines = Numbers.Whole("--machines", "The number of machines [default: 10]", 1, MostOperations);
    private readonly Option<long?> seed = Numbers.Whole("--seed", "The same seed gives the same problem [default: 0]", long.MinValue, long.MaxValue);
    private readonly Option<string[]> outputs = new("--output", "-o") { HelpName = "PROBLEM.json", Description = "The file to write, instead of standard output" };

    public GenerateCommand(Terminal terminal)
        : base("generate", "Makes a seeded random problem")
    {
        this.terminal = terminal;
        Option<double?> looseness = Numbers.Real("--looseness", "FACTOR", "Due dates lie around this times a bound on the makespan [default: 1]", 0, 1000);
        AddKind("beck-refalo", "Two clusters of machines, and a due date for each job", looseness,
            (line, n, m, seed) => Generators.BeckRefalo(n, m, line.GetValue(looseness) ?? 1, seed));

        var kind = new Option<string>("--class")
        {
            Description = "Routes at Random or by Clusters; due dates on All operations or the End one; Small or Large scatter",
            DefaultValueFactory = _ => "RAS",
        }.AcceptOnlyFromAmong(Generators.AvciStorerClasses);
        AddKind("avci-storer", "Due dates around a random schedule, in eight classes", kind,
            (line, n, m, seed) => Generators.AvciStorer(n, m, line.GetRequiredValue(kind), seed));
    }

    private void AddKind(string name, string description, Option own, Func<ParseResult, int, int, long, Problem> generate)
    {
        var command = new Command(name, description) { jobs, machines, own, seed, outputs };
        command.SetAction(line =>
        {
            (long n, long m) = (line.GetValue(jobs) ?? 10, line.GetValue(machines) ?? 10);
            if (n * m > MostOperations)
                throw new UsageException($"--jobs times --machines must be at most {MostOperations:N0}");

            Problem problem = generate(line, (int)n, (int)m, line.GetValue(seed) ?? 0);
            if (line.GetValue(outputs) is { Length: > 0 } files)
                return ConvertCommand.Write(terminal, problem, files);
            terminal.Out.Write(ProblemFile.ToJson(problem));
            return ExitStatus.Valid;
        });
        Add(command);
    }
}
