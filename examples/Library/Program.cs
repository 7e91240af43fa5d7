using Punctual;

var problem = new Problem(
    ["saw", "booth"],
    [
        new("table", [new("saw", 30), new("booth", 45)])
        {
            Due = 120,
            Earliness = 1,
            Tardiness = 4,
        },
        new("shelf", [new("saw", 20), new("booth", 25)])
        {
            Due = 110,
            Earliness = 0.5m,
            Tardiness = 2,
        },
    ]
);
SolveResult result = new Solver().Solve(problem, new() { TimeLimit = TimeSpan.FromSeconds(1) });
Console.WriteLine($"{result.Status}, cost {result.Cost}");
foreach (ScheduledOperation row in result.Schedule.Operations)
    Console.WriteLine($"{row.Job} on {row.Machine}: {row.Start} to {row.End}");
