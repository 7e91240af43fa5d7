using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>
/// Whatever a reader is given, it returns a result or a refusal that names the file. PUNCTUAL_INPUTS sets the inputs
/// for each reader.
/// </summary>
public class FuzzTests
{
    private static readonly int Inputs = int.TryParse(
        Environment.GetEnvironmentVariable("PUNCTUAL_INPUTS"),
        out int inputs
    )
        ? inputs
        : 400;

    private static readonly Lazy<Problem> Dated = new(() => ProblemFile.Read(Saved("dated/problem.json")));

    private static readonly Dictionary<string, string> Problems = new()
    {
        ["json"] = File.ReadAllText(Saved("extras/problem.json")),
        ["jobshop"] = "3 3\n0 3 1 4 2 2\n1 5 0 6 -1 -1\n2 1 1 1 0 9\n",
        ["jobshop collection"] = BenchmarkFormatTests.Collection,
        ["taillard"] = BenchmarkFormatTests.Matrices,
        ["baptiste-jit"] = "2 2\n1 3 10 0.1 0.2 0 4 20 0.3 0.75\n0 2 5 1 1 1 6 9 0.5 0.5\n",
        ["beck-refalo"] = "2 2\n0 3 1 4 50 7 2\n1 5 0 6 60 3 3\n",
        ["morton-pentico"] = "2 2\n0 3 -1 -1 50 7 2.500000\n1 5 0 6 60 0 3.000000\n0.87\n",
        ["flexible"] = "2 2 1.5\n2 2 1 3 2 9 1 2 4\n1 2 1 5 2 2\n",
        ["orlib-wt"] = "3 4 2\n2 5 1\n1 6 7\n",
        ["orlib-common-due-date"] = "1\n2\n4 1 9\n6 2 3\n",
        ["cicirello-wtsds"] = OneMachineFormatTests.Cicirello,
        ["masclib"] = OneMachineFormatTests.MascLib,
        ["one table"] =
            "order,step,machine,duration (min),release,due,earliness,tardiness,family\n"
            + "A,10,saw,30,0,120,1,4,x\nA,20,booth,1.5,,,,,y\nB,10,saw,20,5,90,0.5,2,x\nB,10,booth,25,,,,,x\n",
    };

    public static TheoryData<string> Formats => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Problems_are_read_or_refused(string format)
    {
        var options = new ReadOptions
        {
            Format = format == "orlib-wt" ? format : null,
            Instance = format switch
            {
                "jobshop collection" or "taillard" => "2",
                "orlib-common-due-date" => "1-h0.5",
                _ => null,
            },
        };
        Fuzz([Problems[format]], (_, text) => ProblemFile.Parse(text, options));
    }

    [Fact]
    public void Folders_of_tables_are_read_or_refused()
    {
        string[] files = [.. Directory.GetFiles(InRepository("examples/furniture")).Order(StringComparer.Ordinal)],
            texts = Array.ConvertAll(files, File.ReadAllText);
        Fuzz(texts, (k, text) =>
            TableReader.Read(
                [.. files.Select((file, i) => Sheet.OfCsv(i == k ? text : texts[i], file))],
                "tables",
                new(),
                null
            )
        );
    }

    [Fact]
    public void Named_calendars_are_read_or_refused()
    {
        string[] names = ["calendar", "machines", "orders", "settings"];
        string[] texts =
        [
            "Calendar,Days,From,To,Break,Worked\nDays,Mon-Fri,06:00,14:30,10:00-10:30,\nNights,Mon-Thu,22:00,02:00,,\n"
                + "Nights,Tue-Fri,02:30,06:00,,1\nDays,2027-03-20,06:00,12:00,,overtime\n,2027-03-26,closed,,,\n"
                + "Days,,2027-04-01 12:00,2027-04-03 08:00,,0\n",
            "Machine,Calendar,Count\nSaw,Days,2\nOven,Nights,\nLab,Days,unlimited\n",
            "Order,Machine,Duration,Release,Due,Pausable\nA,Saw,2 days,2027-03-15,2027-04-09 12:00Z,\n"
                + "B,Oven,90,,2027-03-19,no\nC,Lab,3 working days,,,\n",
            "Setting,Value\nstart,2027-03-15 06:00\ntimeZone,Europe/Berlin\ncostsCount,clock\n",
        ];
        Fuzz(texts, (k, text) =>
        {
            List<Sheet> sheets = [.. names.Select((name, i) => Sheet.OfCsv(i == k ? text : texts[i], $"{name}.csv"))];
            UnfitSteps.In(TableReader.Read(sheets, "tables", new(), null));
        });
    }

    [Fact]
    public void Calendars_in_JSON_are_read_or_refused() =>
        Fuzz([File.ReadAllText(Saved("dated/problem.json"))], (_, text) =>
            new PlanUnits(ProblemFile.Parse(text)).Start(0)
        );

    [Fact]
    public void Mappings_are_read_or_refused() =>
        Fuzz([File.ReadAllText(Saved("dated/mapping.json"))], (_, text) =>
            TableReader.Read(Sheets.Read(Saved("dated/export"), new()), "export", new(), new(text, "mapping.json"))
        );

    [Fact]
    public void Schedules_in_JSON_are_checked_or_refused() =>
        Fuzz([File.ReadAllText(Saved("dated/plan.json"))], (_, text) =>
            Checker.Check(Dated.Value, ScheduleJson.Read(text, "plan.json", Dated.Value))
        );

    [Fact]
    public void Schedules_in_tables_are_checked_or_refused() =>
        Fuzz([File.ReadAllText(Saved("dated/plan.csv"))], (_, text) =>
            Checker.Check(Dated.Value, PlanTable.Read([Sheet.OfCsv(text, "plan.csv")], "plan.csv", Dated.Value, new()))
        );

    private static string Saved(string name) => InRepository($"tests/Formats/Saved/{name}");

    private static void Fuzz(string[] samples, Action<int, string> read)
    {
        (var crashes, int refused) = (new Dictionary<string, string>(), 0);
        for (int seed = 0; seed < Inputs; seed++)
        {
            string text = new Mutator(seed).Apply(samples[seed % samples.Length]);
            try
            {
                read(seed % samples.Length, text);
            }
            catch (FileException refusal) when (refusal is { File.Length: > 0, Reason.Length: > 0 })
            {
                refused++;
            }
            catch (Exception fault)
            {
                string place = string.Join(
                    ' ',
                    fault
                        .StackTrace!.Split('\n')
                        .Where(line => line.Contains("Punctual.", StringComparison.Ordinal))
                        .Take(2)
                );
                crashes.TryAdd(
                    place,
                    $"seed {seed}: {fault.GetType().Name} {fault.Message}{place}\nnew lines: "
                        + string.Join(" / ", text.Split('\n').Except(samples[seed % samples.Length].Split('\n')))
                );
            }
        }

        Assert.True(crashes.Count == 0, string.Join('\n', crashes.Values));
        Assert.InRange(refused, 1, Inputs - 1);
    }
}
