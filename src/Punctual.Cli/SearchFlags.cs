using System.CommandLine;

namespace Punctual.Cli;

/// <summary>The options of a command that answers a question by solving again.</summary>
internal sealed class SearchFlags(TimeSpan usualLimit)
{
    // However long reading took, the search keeps this share of the limit.
    private const double LeastShare = 0.3;

    private readonly Option<double?> timeLimit = Numbers.Real(
        "--time-limit",
        "SECONDS",
        FormattableString.Invariant($"The time for the whole answer [default: {usualLimit.TotalSeconds}]"),
        0,
        1e9
    );
    private readonly Option<long?> workLimit = Numbers.Whole(
        "--work-limit",
        "Count work instead of time, for the same answer on every run. A million is about a second on one core",
        1,
        long.MaxValue
    );
    private readonly Option<long?> threads = Numbers.Whole(
        "--threads",
        "Threads to search with [default: all cores]",
        1,
        SolverOptions.MaxThreads
    );
    private readonly Option<long?> seed = Numbers.Whole(
        "--seed",
        "The seed of all random choices [default: 0]",
        long.MinValue,
        long.MaxValue
    );
    private readonly Option<string> method = new("--method")
    {
        HelpName = "NAME",
        Description = "One of 'punctual methods'",
        DefaultValueFactory = _ => "auto",
    };

    public Option[] All => [timeLimit, workLimit, threads, seed, method];

    /// <param name="line">The command line.</param>
    /// <param name="spent">What has gone of the time limit.</param>
    public SolverOptions Of(ParseResult line, TimeSpan spent)
    {
        double? limit = line.GetValue(timeLimit) ?? (line.GetValue(workLimit) is null ? usualLimit.TotalSeconds : null);
        var options = new SolverOptions
        {
            TimeLimit = limit is { } seconds
                ? TimeSpan.FromSeconds(Math.Max(LeastShare * seconds, seconds - spent.TotalSeconds))
                : null,
            WorkLimit = line.GetValue(workLimit),
            Seed = line.GetValue(seed) ?? 0,
            Method = line.GetRequiredValue(method),
        };
        return options with { Threads = (int?)line.GetValue(threads) ?? options.Threads };
    }
}
