using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>A file to write: the plan, or one of its tables as CSV.</summary>
internal sealed record Output(string Path, Func<Plan, Listing>? Table = null)
{
    /// <summary>Whether it gives reasons, which take time to work out.</summary>
    public bool IsReport =>
        Table is not null || InputFile.HasExtension(Path, ".xlsx") || InputFile.HasExtension(Path, ".html");

    public void Write(Plan plan)
    {
        if (Table is null)
            ScheduleFile.Write(Path, plan);
        else
            ScheduleFile.Write(Path, stream => PlanCsv.Write(stream, Table(plan), plan.Units));
    }
}

internal sealed class OutputFlags(string purpose)
{
    private readonly Option<string[]> plans = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = $"{purpose}: .json, .csv, .xlsx or .html. May be repeated",
    };
    private readonly Option<string?> orders = new("--orders-csv")
    {
        HelpName = "FILE",
        Description = "Writes one row per order, with its cost and reason",
    };
    private readonly Option<string?> lists = new("--work-lists-csv")
    {
        HelpName = "FILE",
        Description = "Writes each machine's work in the order of time",
    };

    public Option[] All => [plans, orders, lists];

    public Output[] Of(ParseResult line) =>
        [
            .. (line.GetValue(plans) ?? []).Select(path => new Output(path)),
            .. line.GetValue(orders) is { } first ? [new(first, plan => plan.Orders())] : (Output[])[],
            .. line.GetValue(lists) is { } second ? [new(second, plan => plan.AllWorkLists())] : (Output[])[],
        ];

    /// <summary>Refuses what cannot be written, before any work is done.</summary>
    public void Check(ParseResult line, Action<string> guard)
    {
        foreach (Output output in Of(line))
        {
            if (output.Table is null)
                ScheduleFile.CheckWritable(output.Path);
            else
                OutputFile.Check(output.Path, "this table", ".csv");
            guard(output.Path);
        }

        RefuseRepeats([.. Of(line).Select(output => output.Path)]);
    }

    /// <summary>Refuses to put another table in the place of a plan that is being read.</summary>
    public void Protect(ParseResult line, IEnumerable<string> plansRead)
    {
        foreach (Output output in Of(line).Where(output => output.Table is not null))
        {
            if (plansRead.Any(plan => FileIdentity.AreSame(output.Path, plan)))
                throw new UsageException($"{output.Path} is the input plan; name another file for this table");
        }
    }

    public static void RefuseRepeats(string[] paths)
    {
        foreach ((int k, string path) in paths.Index())
        {
            if (paths.Take(k).FirstOrDefault(other => FileIdentity.AreSame(path, other)) is not { } first)
                continue;
            string fault = first == path ? $"{path} is named twice" : $"{first} and {path} are the same file";
            throw new UsageException($"{fault}; give each output a file of its own");
        }
    }
}
