using System.CommandLine;
using Punctual.Formats;
using Punctual.Generating;

namespace Punctual.Cli;

internal sealed class GenerateCommand : Command
{
    private const int MostOperations = 1_000_000;
    private const int MostAlternatives = 1_500_000;

    private readonly Terminal terminal;
    private readonly Option<long?> jobs = Numbers.Whole(
        "--jobs",
        "The number of jobs [default: 10]",
        1,
        MostOperations
    );
    private readonly Option<long?> machines = Numbers.Whole(
        "--machines",
        "The number of machines [default: 10]",
        1,
        MostOperations
    );
    private readonly Option<long?> families = Numbers.Whole(
        "--families",
        "Product families, with setups between them [default: 1; for sourd, 3]",
        1,
        100
    );
    private readonly Option<long?> alternatives = Numbers.Whole(
        "--alternatives",
        "The most machines that can run an operation [default: 1]",
        1,
        10
    );
    private readonly Option<long?> seed = Numbers.Whole(
        "--seed",
        "The same seed gives the same problem [default: 0]",
        long.MinValue,
        long.MaxValue
    );
    private readonly Option<string[]> outputs = new("--output", "-o")
    {
        HelpName = "PROBLEM.json",
        Description = "The file to write, instead of standard output",
    };

    public GenerateCommand(Terminal terminal)
        : base("generate", "Makes a seeded random problem")
    {
        this.terminal = terminal;
        Option<double?> looseness = Numbers.Real(
            "--looseness",
            "FACTOR",
            "Due dates lie around this times a bound on the makespan [default: 1]",
            0,
            1000
        );
        AddKind(
            "beck-refalo",
            "Two clusters of machines, and a due date for each job",
            [looseness],
            (line, n, m, seed) => Generators.BeckRefalo(n, m, line.GetValue(looseness) ?? 1, seed)
        );

        var kind = new Option<string>("--class")
        {
            Description =
                "Routes at Random or by Clusters; due dates on All operations or the End one; Small or Large scatter",
            DefaultValueFactory = _ => "RAS",
        }.AcceptOnlyFromAmong(Generators.AvciStorerClasses);
        AddKind("avci-storer", "Due dates around a random schedule, in eight classes", [kind], (line, n, m, seed) =>
            Generators.AvciStorer(n, m, line.GetRequiredValue(kind), seed)
        );

        Option<double?> load = Numbers.Real(
            "--load",
            "SHARE",
            "The share of the time that machines are busy [default: 0.9]",
            0.01,
            100
        );
        var dues = new Option<string>("--due")
        {
            Description = "What has due dates",
            DefaultValueFactory = _ => "orders",
        }.AcceptOnlyFromAmong("orders", "operations");
        AddKind(
            "plant",
            "Orders of 5 to 15 steps, released over time",
            [load, dues],
            (line, n, m, seed) =>
                Generators.Plant(n, m, line.GetValue(load) ?? 0.9, line.GetValue(dues) == "operations", seed),
            steps: 10
        );

        var sourd = new Command("sourd", "One machine with releases and setups") { jobs, families, seed, outputs };
        sourd.SetAction(line =>
            Write(
                line,
                Generators.Sourd(
                    (int)(line.GetValue(jobs) ?? 10),
                    (int)(line.GetValue(families) ?? 3),
                    line.GetValue(seed) ?? 0
                )
            )
        );
        Add(sourd);
    }

    private void AddKind(
        string name,
        string description,
        Option[] own,
        Func<ParseResult, int, int, long, Problem> generate,
        int? steps = null
    )
    {
        var command = new Command(name, description);
        foreach (Option option in (Option[])[jobs, machines, .. own, families, alternatives, seed, outputs])
            command.Add(option);
        command.SetAction(line =>
        {
            long n = line.GetValue(jobs) ?? 10;
            long m = line.GetValue(machines) ?? 10;
            long kinds = line.GetValue(families) ?? 1;
            long from = line.GetValue(seed) ?? 0;
            string size = $"--jobs times {(steps is null ? "--machines" : $"{steps} steps")}";
            if (n * (steps ?? m) > MostOperations)
                throw new UsageException($"{size} must be at most {MostOperations:N0}");
            if (n * (steps ?? m) * (line.GetValue(alternatives) ?? 1) > MostAlternatives)
                throw new UsageException($"{size} times --alternatives must be at most {MostAlternatives:N0}");
            if (m * kinds * kinds > MostOperations)
            {
                throw new UsageException(
                    $"--machines times the square of --families must be at most {MostOperations:N0}"
                );
            }

            return Write(
                line,
                Generators.WithExtras(
                    generate(line, (int)n, (int)m, from),
                    (int)kinds,
                    (int)(line.GetValue(alternatives) ?? 1),
                    from
                )
            );
        });
        Add(command);
    }

    private int Write(ParseResult line, Problem problem)
    {
        if (line.GetValue(outputs) is { Length: > 0 } files)
            return ConvertCommand.Write(terminal, problem, files);
        terminal.Out.Write(ProblemFile.ToJson(problem));
        return ExitStatus.Valid;
    }
}
