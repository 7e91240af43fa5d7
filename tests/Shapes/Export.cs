using System.Globalization;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>A folder of CSV files, held in memory.</summary>
internal sealed class Export(IEnumerable<(string File, string Text)> files)
{
    private const string Folder = "export";

    public List<(string File, string Text)> Files { get; } = [.. files];

    /// <summary>Of the last reading.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>From texts such as "orders: Order,Product / A,Gate", where " / " ends a row.</summary>
    public static Export Of(params IEnumerable<string> tables) =>
        new(
            tables
                .Select(table => table.Split(": ", 2))
                .Select(parts => ($"{parts[0]}.csv", parts[1].Replace(" / ", "\n") + "\n"))
        );

    /// <summary>A line for each order, and for each machine with changeovers, as docs/recipes.md has them.</summary>
    public static string Outline(Problem problem)
    {
        string Number(decimal number) => Math.Round(number, 4).ToString("0.####", CultureInfo.InvariantCulture);
        string Time(long ticks) => Number((decimal)ticks / problem.TicksPerUnit);
        string Rate(decimal rate) => Number(rate * problem.TicksPerUnit);
        string Priced(decimal cost) => cost == 0 ? "" : $" (cost {Number(cost)})";
        string Also(string verb, string what) => what.Length == 0 ? "" : $" ({verb} {what})";
        string Amounts(IEnumerable<MaterialAmount> lines) =>
            string.Join(", ", lines.Select(line => $"{Number(line.Amount)} {line.Material}"));
        string Step(Operation step) =>
            string.Join(
                " or ",
                step.Alternatives.OrderBy(way => way.Machine, StringComparer.Ordinal)
                    .Select(way => $"{way.Machine} {Time(way.Duration)}{Priced(way.Cost + step.Cost)}")
            )
            + Also("needs", NeedReader.Text(step.Needs))
            + Also("uses", Amounts(step.Uses))
            + Also("makes", Amounts(step.Makes))
            + Also("after", string.Join(", ", step.After));
        string Order(Job job) =>
            $"{job.Id}: {string.Join(", ", job.Operations.Select(Step))}"
            + (job.Due is { } due ? $"; due {Time(due)}, early {Rate(job.Earliness)}, late {Rate(job.Tardiness)}" : "")
            + (job.After.Count > 0 ? $"; after {string.Join(", ", job.After)}" : "");
        string Changeovers(Machine machine) =>
            $"{machine.Id}: "
            + string.Join(
                ", ",
                machine
                    .Setups.Select(setup => $"{setup.From} to {setup.To} {Time(setup.Time)}{Priced(setup.Cost)}")
                    .Order(StringComparer.Ordinal)
            );
        IEnumerable<Machine> changing = problem.Machines.Where(machine => machine.Setups.Count > 0);
        return string.Join(
            '\n',
            problem.Jobs.Select(Order).Concat(changing.Select(Changeovers).Order(StringComparer.Ordinal))
        );
    }

    public Problem Read(string? mapping = null)
    {
        Notes.Clear();
        return TableReader.Read(
            Sheets(),
            Folder,
            new() { Note = Notes.Add },
            mapping is null ? null : new(mapping, "mapping.json")
        );
    }

    public string Outline(string? mapping = null) => Outline(Read(mapping));

    public string Refusal(string? mapping = null) => Assert.Throws<FileException>(() => Read(mapping)).Message;

    public string Draft() => new Drafter(Sheets(), Folder, new()).Text();

    public string WriteTo(Sandbox sandbox)
    {
        Directory.CreateDirectory(sandbox[Folder]);
        Files.ForEach(file => sandbox.Write($"{Folder}/{file.File}", file.Text));
        return sandbox[Folder];
    }

    private List<Sheet> Sheets() => Files.ConvertAll(file => Sheet.OfCsv(file.Text, $"{Folder}/{file.File}"));
}
