using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>
/// On a small problem, compiling the solver takes longer than solving. A spare core does that while the input is read,
/// by solving a toy.
/// </summary>
internal static class WarmUp
{
    public static void Start() => new Thread(SolveToy) { IsBackground = true, Name = "Punctual warm-up" }.Start();

    private static void SolveToy()
    {
        Job Toy(string id, string first, string then) =>
            new(id, [new(first, 3), new(then, 2)])
            {
                Due = 6,
                Earliness = 1,
                Tardiness = 2,
            };
        var problem = new Problem(["a", "b"], [Toy("x", "a", "b"), Toy("y", "b", "a"), Toy("z", "a", "b")]);
        SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 2000, Threads = 1 });
        var plan = new Plan(problem, result.Schedule, new(), result.Report);
        Summary.Print(TextWriter.Null, result, plan, "auto");
        ScheduleJson.Write(Stream.Null, plan);
    }
}
