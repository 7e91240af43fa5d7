using System.CommandLine;
using Punctual;
using Punctual.Bench;
using Punctual.Formats;

var folder = new Argument<DirectoryInfo>("folder")
{
    Description = "A benchmark folder with a best.csv",
}.AcceptExistingOnly();
var filter = new Option<string?>("--filter")
{
    Description = "Only instances whose name matches this regular expression",
};
var method = new Option<string>("--method") { DefaultValueFactory = _ => "auto" };
var settings = new Option<string[]>("--option") { Description = "NAME=VALUE, for the method" };
var seconds = new Option<double>("--time-limit") { DefaultValueFactory = _ => 10 };
var threads = new Option<int>("--threads") { DefaultValueFactory = _ => 2 };
var seed = new Option<long>("--seed");
var runs = new Option<int>("--runs")
{
    Description = "Runs per instance, with rising seeds",
    DefaultValueFactory = _ => 1,
};
var brief = new Option<bool>("--brief") { Description = "Only the gaps, on one line" };
var stop = new Option<bool>("--stop-at-optimum")
{
    Description = "Cancel a run once it reaches a cost that best.csv has proved optimal",
};
var column = new Option<string?>("--column")
{
    Description = "The column of best.csv to compare with [default: the second]",
};
var script = new Option<string?>("--checker")
{
    Description = "A Python script that must accept each problem and its schedule, as JSON files",
};
var records = new Option<string?>("--records")
{
    Description = "A folder in which to keep schedules below the best known costs",
};
var problem = new Argument<FileInfo>("problem").AcceptExistingOnly();

var gaps = new Command(
    "gaps",
    "Runs a method on a folder, checks every schedule, and prints the gaps to the best known costs"
)
{
    folder,
    filter,
    method,
    settings,
    seconds,
    threads,
    seed,
    runs,
    brief,
    stop,
    column,
    script,
    records,
};
gaps.SetAction(line =>
{
    var options = new SolverOptions
    {
        Method = line.GetRequiredValue(method),
        MethodOptions = (line.GetValue(settings) ?? [])
            .Select(text => text.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[^1]),
        TimeLimit = TimeSpan.FromSeconds(line.GetValue(seconds)),
        Threads = line.GetValue(threads),
        Seed = line.GetValue(seed),
    };
    var run = new GapRun(options)
    {
        Runs = line.GetValue(runs),
        IsBrief = line.GetValue(brief),
        StopsAtOptimum = line.GetValue(stop),
        Script = line.GetValue(script),
        Records = line.GetValue(records),
    };
    return run.Run(Instance.In(line.GetRequiredValue(folder).FullName, line.GetValue(filter), line.GetValue(column)));
});

var moves = new Command("moves", "Counts the swaps and insertions that the timing engine prices in a second")
{
    problem,
    seconds,
    seed,
};
moves.SetAction(line =>
    MoveRate.Run(line.GetRequiredValue(problem).FullName, line.GetValue(seconds), line.GetValue(seed))
);

var descent = new Command(
    "descent",
    "Measures the neighbourhoods of descent, and warm against cold timing, on the eight generated classes"
);
descent.SetAction(_ => DescentStudy.Run());

var subSolvers = new Command("sub-solvers", "Times our own search and CP-SAT on the same large neighbourhoods");
subSolvers.SetAction(_ => SubSolverStudy.Run());

var all = new Argument<DirectoryInfo>("benchmarks")
{
    Description = "The folder that holds the benchmark folders",
}.AcceptExistingOnly();
var families = new Option<string[]>("--family")
{
    Description = "Only this family. May be repeated",
}.AcceptOnlyFromAmong([.. Family.All.Select(family => family.Name)]);
var page = new Command(
    "page",
    "From the repository's root: runs auto and cpsat on every family, and rewrites the results and the page's table"
)
{
    all,
    families,
    script,
};
page.SetAction(line =>
    new BenchmarkPage(line.GetRequiredValue(all).FullName, ".", line.GetValue(script)).Run(
        line.GetValue(families) is { Length: > 0 } names
            ? names.Select(name => Family.All.Single(family => family.Name == name))
            : Family.All
    )
);

var instance = new Argument<string>("instance");
var export = new Command("export", "Prints an instance as JSON, so that a record can be checked against it")
{
    folder,
    instance,
    column,
};
export.SetAction(line =>
    Console.Write(
        ProblemFile.ToJson(
            Instance
                .In(line.GetRequiredValue(folder).FullName, null, line.GetValue(column))
                .Single(one => one.Name == line.GetValue(instance))
                .Read()
        )
    )
);

var replan = new Command("replan", "Compares 1 second of replanning after disturbances with a fresh solve of 10")
{
    runs,
    seed,
};
replan.SetAction(line => ReplanStudy.Run(Enumerable.Range(1 + (int)line.GetValue(seed), line.GetValue(runs))));

var parallel = new Command("threads", "Compares one thread with two that have 60% of the time")
{
    problem,
    runs,
    seconds,
};
parallel.SetAction(line =>
    PlantStudy.OnThreads(line.GetRequiredValue(problem).FullName, line.GetValue(runs), line.GetValue(seconds))
);

var sizes = new Option<int[]>("--operations") { DefaultValueFactory = _ => [10_000, 100_000, 1_000_000] };
var tables = new Option<string?>("--read") { Description = "Instead, reads these tables once" };
var exports = new Command("exports", "Times the reading of joined exports") { sizes, runs, tables };
exports.SetAction(line =>
{
    if (line.GetValue(tables) is { } path)
        ExportStudy.Read(path);
    else
        ExportStudy.Run(line.GetRequiredValue(sizes), line.GetValue(runs));
});

var program = new Argument<FileInfo>("program") { Description = "The installed punctual" }.AcceptExistingOnly();
var only = new Option<string?>("--methods") { Description = "Only these, with commas between" };
Command OfProgram(string name, string description, Action<CommandStudy, ParseResult> run, params Option[] options)
{
    var command = new Command(name, description) { program };
    Array.ForEach(options, command.Add);
    command.SetAction(line =>
    {
        using var study = new CommandStudy(line.GetRequiredValue(program).FullName);
        run(study, line);
    });
    return command;
}

var morning = new Command("morning", "Replans 1,000 operations with every rule unchanged, and times a promise")
{
    program,
    runs,
};
morning.SetAction(line => MorningStudy.Run(line.GetRequiredValue(program).FullName, line.GetValue(runs)));

Command Generated(string name, string description, Action<int, GapRun> run)
{
    var command = new Command(name, description) { runs, seconds, threads, script };
    command.SetAction(line =>
        run(
            line.GetValue(runs),
            new(new() { TimeLimit = TimeSpan.FromSeconds(line.GetValue(seconds)), Threads = line.GetValue(threads) })
            {
                Script = line.GetValue(script),
            }
        )
    );
    return command;
}

return new RootCommand("Punctual's benchmarks. Run one at a time, with nothing else on the machine.")
{
    page,
    gaps,
    CheckerStudy.Command(),
    PlantedStudy.Command(),
    TinyStudy.Command(threads, seed),
    export,
    moves,
    descent,
    subSolvers,
    replan,
    morning,
    parallel,
    exports,
    BoardStudy.Command(program),
    KillStudy.Command(program, seed),
    OfProgram("start-up", "Times the command on 12 operations", (study, _) => study.StartUp()),
    OfProgram("workbooks", "Times the reading of workbooks of 10,000 and 100,000 rows", (study, _) =>
        study.Workbooks()
    ),
    OfProgram("scale", "Solves generated plants of 100,000 operations for 3 and for 60 seconds", (study, _) =>
        study.Scale()
    ),
    OfProgram(
        "limits",
        "Shows how well every method keeps its time limit",
        (study, line) => study.Limits(line.GetValue(only), line.GetValue(seconds)),
        only,
        seconds
    ),
    Generated(
        "lateness",
        "Runs auto and cpsat on generated 20×15 shops that minimise the maximum lateness",
        Duel.OnLateness
    ),
    Generated(
        "mixed",
        "Runs auto and cpsat on generated 20×10 shops with earliness, setups and alternatives",
        Duel.OnMixed
    ),
    Generated(
        "sourd",
        "Runs auto, dynasearch and descent on Sourd's generator with 100 jobs, against auto with six times as long",
        Duel.OnSourd
    ),
}
    .Parse(args)
    .Invoke();
