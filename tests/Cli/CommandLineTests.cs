using Punctual.Cli;
using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string Joinery = InRepository("examples/joinery.json");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Solve_writes_each_output_and_check_accepts_them()
    {
        Run solved = Command(
            "solve",
            Joinery,
            "--work-limit",
            "50000",
            "--output",
            sandbox["s.json"],
            "--output",
            sandbox["s.csv"]
        );
        Assert.Equal(0, solved.Status);
        Assert.Contains("best cost", solved.Error);
        Assert.Matches(@"(?s)^Status: .*Cost: .*tardiness.*Costliest jobs:", solved.Out);
        Assert.Equal(["s.csv", "s.json"], sandbox.Names);
        foreach (string name in sandbox.Names)
        {
            Run check = Command("check", Joinery, sandbox[name]);
            Assert.Equal(0, check.Status);
            Assert.EndsWith(solved.Out[solved.Out.IndexOf("Cost:", StringComparison.Ordinal)..], check.Out);
        }
    }

    [Fact]
    public void Without_an_output_the_schedule_is_printed() =>
        Assert.Matches(@"stairs +2  saw +\d+ +\d+", Command("solve", Joinery, "--method", "dispatch").Out);

    [Fact]
    public void In_a_terminal_the_bar_shows_the_best_cost()
    {
        using StringWriter output = new(),
            error = new();
        Command("generate", "avci-storer", "--jobs", "20", "--output", sandbox["p.json"]);
        Assert.Equal(
            0,
            App.Run(["solve", sandbox["p.json"], "--work-limit", "500000"], new(output, error) { IsLive = true })
        );
        Assert.Matches(@"%.*best cost \d", error.ToString());
    }

    [Fact]
    public void Check_lists_violations_and_fails()
    {
        Run run = Command(
            "check",
            Joinery,
            sandbox.Write("s.csv", "Start;End;Job;Index;Machine\n0;40;table;0;saw\n1E+01;65.0;shelves;0;saw\n")
        );
        Assert.Equal(1, run.Status);
        Assert.Contains("shelves[0] (10 to 65) overlaps table[0] (0 to 40) on saw", run.Out);
        Assert.Contains("door[2] on booth is not scheduled", run.Out);
    }

    [Fact]
    public void Names_that_look_like_formulas_stay_text_and_come_back()
    {
        string[] names = ["=1+1", "'=x", "-5", "@a,\"b\"", " padded ", "two\nlines", "größe"];
        ProblemFile.Write(sandbox["p.json"], new(["+m"], names.Select(name => new Job(name, [new("+m", 1)]))));
        Command("solve", sandbox["p.json"], "--output", sandbox["s.csv"]);
        Assert.StartsWith("'=1+1,0,'+m,", File.ReadAllLines(sandbox["s.csv"])[1]);
        Assert.Equal(0, Command("check", sandbox["p.json"], sandbox["s.csv"]).Status);
    }

    [Fact]
    public void No_schedule_is_status_1_and_leaves_an_earlier_file_alone()
    {
        ProblemFile.Write(sandbox["p.json"], new(["m"], [new("a", [new("m", 5)]) { Deadline = 4 }]));
        Run run = Command(
            "solve",
            sandbox["p.json"],
            "--output",
            sandbox.Write("old.json", "yesterday"),
            "--output",
            sandbox["new.json"]
        );
        Assert.Equal(1, run.Status);
        Assert.StartsWith("Status: infeasible", run.Out);
        Assert.Equal("yesterday", File.ReadAllText(sandbox["old.json"]));
        Assert.Contains("\"status\": \"infeasible\"", File.ReadAllText(sandbox["new.json"]));
    }

    [Theory]
    [InlineData("--time-limit -1", "--time-limit must be a number from 0")]
    [InlineData("--time-limit NaN", "--time-limit must be a number")]
    [InlineData("--threads 0", "--threads must be a whole number from 1")]
    [InlineData("--method anealing", "did you mean 'annealing'?")]
    [InlineData("--method descent --option pick=worst", "must be one of min-bound")]
    [InlineData("--method hls --option tenure=3", "has no option 'tenure'")]
    [InlineData("--option fast", "NAME=VALUE")]
    [InlineData("--format xml", "unknown format 'xml'")]
    [InlineData("--instance 3", "holds one problem")]
    [InlineData("--output plan.pdf", "cannot be written as .pdf")]
    [InlineData("--output no/such/folder.json", "its folder does not exist")]
    [InlineData("--fast", "--fast")]
    public void Bad_usage_is_status_2_with_the_cause(string arguments, string cause)
    {
        Run run = Command(["solve", Joinery, .. arguments.Split(' ')]);
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void The_input_is_never_overwritten()
    {
        string text = File.ReadAllText(Joinery),
            path = sandbox.Write("p.json", text);
        Assert.Equal(2, Command("solve", path, "--output", path).Status);
        Assert.Equal(2, Command("convert", path, "--output", path).Status);
        Assert.Equal(text, File.ReadAllText(path));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_whole()
    {
        string path = sandbox.Write("s.json", "yesterday");
        Assert.Throws<FileException>(() => OutputFile.Replace(path, stream =>
            {
                stream.WriteByte(1);
                throw new IOException("disk full");
            }));
        Assert.Equal("yesterday", File.ReadAllText(path));
        Assert.Equal(["s.json"], sandbox.Names);
    }

    [Theory]
    [InlineData("beck-refalo --looseness 1.3")]
    [InlineData("avci-storer --class CEL")]
    public void Generate_depends_on_its_seed_alone(string kind)
    {
        string Generate(int seed) =>
            Command(["generate", .. kind.Split(' '), "--jobs", "7", "--machines", "4", "--seed", $"{seed}"]).Out;
        Assert.Equal(Generate(1), Generate(1));
        Assert.NotEqual(Generate(1), Generate(2));
        Problem problem = ProblemFile.Parse(Generate(1));
        Assert.Equal(28, problem.OperationCount);
        Assert.All(problem.Jobs, job =>
            Assert.Equal(["M0", "M1"], job.Operations.Take(2).Select(step => step.Machine).Order())
        );
    }

    [Fact]
    public void Convert_writes_JSON()
    {
        Assert.Equal(
            0,
            Command("convert", sandbox.Write("shop.txt", "1 2\n0 3 1 4\n"), "--output", sandbox["p.json"]).Status
        );
        Assert.Contains("Cost: 7", Command("solve", sandbox["p.json"]).Out);
    }

    [Fact]
    public void Methods_lists_names_first_and_then_one_methods_options()
    {
        Assert.Equal(
            App.Solver.Methods.Select(method => method.Name),
            Command("methods").Out.Trim().Split('\n').Select(line => line.Split(' ')[0])
        );
        Assert.Contains("min-tenure", Command("methods", "hls").Out);
        Assert.Equal(2, Command("methods", "magic").Status);
    }
}
