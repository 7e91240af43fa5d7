using System.CommandLine;
using Punctual;
using Punctual.Bench;

var folder = new Argument<DirectoryInfo>("folder") { Description = "A benchmark folder with a best.csv" }.AcceptExistingOnly();
var filter = new Option<string?>("--filter") { Description = "Only instances whose name matches this regular expression" };
var method = new Option<string>("--method") { DefaultValueFactory = _ => "auto" };
var settings = new Option<string[]>("--option") { Description = "NAME=VALUE, for the method" };
var seconds = new Option<double>("--time-limit") { DefaultValueFactory = _ => 10 };
var threads = new Option<int>("--threads") { DefaultValueFactory = _ => 2 };
var seed = new Option<long>("--seed");
var seeds = new Option<int>("--runs") { Description = "Runs per instance, with rising seeds", DefaultValueFactory = _ => 1 };
var brief = new Option<bool>("--brief") { Description = "Only the gaps, on one line" };

var gaps = new Command("gaps", "Runs a method on a folder, checks every schedule, and prints the gaps to the best known costs")
{
    folder, filter, method, settings, seconds, threads, seed, seeds, brief,
};
gaps.SetAction(line => GapRun.Run(
    Instance.In(line.GetRequiredValue(folder).FullName, line.GetValue(filter)),
    new SolverOptions
    {
        Method = line.GetRequiredValue(method),
        MethodOptions = (line.GetValue(settings) ?? []).Select(text => text.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[^1]),
        TimeLimit = TimeSpan.FromSeconds(line.GetValue(seconds)),
        Threads = line.GetValue(threads),
        Seed = line.GetValue(seed),
    },
    line.GetValue(seeds),
    line.GetValue(brief)));

return new RootCommand("Punctual's benchmarks. Run one at a time, with nothing else on the machine.") { gaps }.Parse(args).Invoke();
