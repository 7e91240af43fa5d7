using System.Text;
using ClosedXML.Excel;
using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class TableTests : IDisposable
{
    private const string Flat =
        "order,step,machine,duration,due,earliness,tardiness\nTür,1,Saw,30,100,0.5,4\nTür,2,Mill,45,,,\n"
        + "Tür,2,Lathe,60,,,\nB,20,Mill,5,90,1,2\nB,10,Saw,7,90,1,2\n";

    private readonly Sandbox sandbox = new();
    private readonly List<string> notes = [];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("A,10,S\u00E4ge,5\nA,20,sa\u0308ge,7\n")]
    [InlineData("A,10,S\u00E4ge,\uFF15\nA,20,\uFF33\u00E4ge,7\n```\n")]
    [InlineData("A,10,S\u00E4ge,5\nA,20,S\u00E4ge,7\nTotal,30,,12\n")]
    [InlineData("A,10,S\u00E4ge,5\nA,20,S\u00E4ge,7\n\uFEFF,,,\n")]
    public void Other_forms_of_letters_and_closing_rows_change_nothing(string rows) =>
        Assert.Equal(
            [("S\u00E4ge", 5L), ("S\u00E4ge", 7L)],
            ProblemFile
                .Parse("order,step,machine,duration\n" + rows)
                .Jobs.Single()
                .Operations.Select(step => (step.Machine, step.Duration))
        );

    [Fact]
    public void A_row_of_units_counts_as_part_of_the_heading() =>
        Assert.Equal(
            ProblemFile.ToJson(ProblemFile.Parse("order,step,machine,duration (h),due (min)\nA,10,saw,5,90\n")),
            ProblemFile.ToJson(ProblemFile.Parse("order,step,machine,duration,due\n,,,h,[min]\nA,10,saw,5,90\n"))
        );

    [Fact]
    public void One_table_gives_routes_alternatives_and_order_values()
    {
        Problem problem = Read(sandbox.Write("o.csv", Flat));
        Assert.Equal(["Saw", "Mill", "Lathe"], problem.Machines.Select(machine => machine.Id));
        Assert.Equal(
            ("Tür", 100, 0.5m, 4),
            (problem.Jobs[0].Id, problem.Jobs[0].Due, problem.Jobs[0].Earliness, problem.Jobs[0].Tardiness)
        );
        Assert.Equal([new("Mill", 45), new Alternative("Lathe", 60)], problem.Jobs[0].Operations[1].Alternatives);
        Assert.Equal([("10", 7), ("20", 5)], problem.Jobs[1].Operations.Select(step => (step.Step, step.Duration)));
    }

    [Fact]
    public void A_folder_joins_orders_to_routings_in_working_minutes()
    {
        Problem problem = Read(sandbox.Furniture());
        Job chairs = problem.Jobs[1];

        // Monday and Tuesday have 8.5 hours each, and Wednesday 2.5 before ten.
        Assert.Equal(
            ("Chair", 48, 0, (2 * 510) + 150, 0.5m),
            (chairs.Product, chairs.Quantity, chairs.Release, chairs.Due, chairs.Tardiness)
        );
        Assert.Equal(
            [new("Router A", 45 + (48 * 7)), new Alternative("Router B", 381)],
            chairs.Operations[1].Alternatives
        );
        Assert.Equal(("Walnut", 120), (chairs.Operations[4].Family, chairs.Operations[4].MinWait));
        Assert.Equal(3 * 510, problem.Jobs[0].Due);
        Assert.Equal([new Period(510 + 270, 1020 + 150)], problem.Machines[2].Downtime);
        Assert.Contains(new Setup("Walnut", "White") { Time = 70, Cost = 40 }, problem.Machines[4].Setups);
        Assert.Contains("read 10 orders, 46 operations, 6 machines, 6 changeovers, 1 downtime, 1 holiday", notes);
        Assert.Equal(ProblemFile.ToJson(problem), ProblemFile.ToJson(ProblemFile.Parse(ProblemFile.ToJson(problem))));
    }

    [Fact]
    public void The_starter_workbook_is_the_example()
    {
        using (FileStream stream = File.Create(sandbox["start.xlsx"]))
            StarterWorkbook.Write(stream, new(2027, 4, 28));
        Assert.Equal(Json(sandbox.Furniture()), Json(sandbox["start.xlsx"]));
        Assert.Equal(0, Command("init", sandbox["new.xlsx"]).Status);
        Assert.Equal(10, Read(sandbox["new.xlsx"]).Jobs.Count);
        Assert.Contains("exists", Command("init", sandbox["new.xlsx"]).Error);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    [InlineData("utf-8")]
    public void A_saved_copy_reads_like_the_clean_one(string encoding)
    {
        string saved =
            "Week 12;;;;;;\r\n\r\n"
            + Flat.Replace(',', ';')
                .Replace('.', ',')
                .Replace("order;step", "# ORDER ; Step")
                .Replace("\nB;20;Mill", "\n;;;;;;\n B ;20;MILL")
                .Replace("\n", "\r\n");
        File.WriteAllText(sandbox["saved.csv"], saved, Encoding.GetEncoding(encoding));
        Assert.Equal(Json(sandbox.Write("o.csv", Flat)), Json(sandbox["saved.csv"]));
    }

    [Fact]
    public void A_workbook_may_have_titles_formulas_dates_and_other_sheets()
    {
        using (var book = new XLWorkbook())
        {
            book.AddWorksheet("Phone list").Cell("A1").Value = "Gate";
            IXLWorksheet sheet = book.AddWorksheet("Week 12");
            sheet.Cell("B1").Value = "Open orders";
            sheet
                .Cell("B3")
                .InsertData(
                    new object[][]
                    {
                        ["Job", "Resource", "Duration (h)", "Release", "Due date", "Customer"],
                        ["A", "Saw", 0, new DateTime(2027, 3, 1), new DateTime(2027, 3, 1, 6, 0, 0), "Mill Ltd"],
                    }
                );
            sheet.Cell("D4").FormulaA1 = "3*0.5";
            book.SaveAs(sandbox["w.xlsx"]);
        }

        Job job = Assert.Single(Read(sandbox["w.xlsx"]).Jobs);
        Assert.Equal(
            (90, 360, 0.016667m, 0.166667m),
            (job.Operations[0].Duration, job.Due, job.Earliness, job.Tardiness)
        );
        Assert.Contains("sheet 'Week 12': columns left unused: 'Customer'", notes);
        Assert.Contains("tables left unused: 'Phone list'", notes);
        Assert.Contains(notes, note => note.StartsWith("no rates for 1 order", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("03/04/2027", "1", "dates", "mdy", "3 April 2027 or 4 March 2027", 4 * 1440)]
    [InlineData("03/04/2027", "1", "dates", "dmy", "--dates dmy or --dates mdy", 34 * 1440)]
    [InlineData("2027-03-01", "1,500", "decimal", "comma", "1500 or 1.5", 86_400)]
    public void An_ambiguous_value_names_the_option_that_settles_it(
        string due,
        string duration,
        string setting,
        string value,
        string message,
        long ticks
    )
    {
        string file = sandbox.Write(
            "o.csv",
            $"order;machine;duration;release;due\nA;Saw;{duration};2027-03-01;{due}\n"
        );
        Assert.Contains(message, Assert.Throws<FileException>(() => Read(file)).Message);
        Assert.Equal(
            ticks,
            ProblemFile
                .Read(file, new() { Settings = new Dictionary<string, string> { [setting] = value } })
                .Jobs[0]
                .Due
        );
    }

    [Fact]
    public void One_clear_date_settles_its_column() =>
        Assert.Equal(
            34 * 1440,
            Read(
                sandbox.Write(
                    "o.csv",
                    "order,machine,duration,release,due\nA,Saw,1,1 March 2027,03/04/2027\nB,Saw,1,,25/04/2027\n"
                )
            )
                .Jobs[0]
                .Due
        );

    [Fact]
    public void Fractions_without_dates_stay_exact()
    {
        string file = sandbox.Write("o.csv", "order,machine,duration,due,tardiness\nA,Saw,1.25,1,8\n");
        Assert.Equal((100, 125), (Read(file).TicksPerUnit, Read(file).Jobs[0].Operations[0].Duration));
        Assert.Contains("ends at 1.25, 0.25 late", Command("solve", file, "-o", sandbox["p.csv"]).Out);
        Assert.Contains("Cost: 2\n", Command("check", file, sandbox["p.csv"]).Out.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void All_bad_cells_are_reported_at_once()
    {
        Run run = Command(
            "solve",
            sandbox.Furniture(
                (
                    "orders.csv",
                    FurnitureText("orders.csv")
                        .Replace("Chair,48", "Chiar,48")
                        .Replace("2027-05-13", "soon")
                        .Replace(",16,", ",-16,")
                ),
                ("routings.csv", FurnitureText("routings.csv").Replace("Bench,20,Sander,10", "Bench,20,Sandr,ten"))
            )
        );
        Assert.Equal(2, run.Status);
        Assert.Equal(5, run.Error.Split('\n').Count(line => line.StartsWith("error", StringComparison.Ordinal)));
        Assert.Contains(
            "orders.csv, row 3, column B 'Product': there is no routing for 'Chiar'; did you mean 'Chair'?",
            run.Error
        );
        Assert.Contains("orders.csv, row 11, column E 'Due': expected a date", run.Error);
        Assert.Contains("routings.csv, row 17, column D 'Fixed time (min)': expected a length", run.Error);
    }

    [Theory]
    [InlineData("calendar.csv", "Days,From,To,Break\nMon,07:00,17:00,30\n", "a break needs its start and its end")]
    [InlineData("calendar.csv", "Days,From,To\nMon-Sun,closed,\n", "never open")]
    [InlineData("downtime.csv", "Machine,From,To\nSander,2027-05-05 10:00,2027-05-04 10:00\n", "ends before it starts")]
    [InlineData("orders.csv", "Order,Product,Quantity,Tardines\nA,Chair,1,4\n", "is this 'tardiness'?")]
    [InlineData("orders.csv", "Order,Product\nA,Chair\n", "needs a quantity")]
    [InlineData("orders.csv", "Order,Product,Quantity\nA,Chair,1\nA,Bench,2\n", "is in row 2 too")]
    [InlineData("orders.csv", "Order,Product,Quantity,After\nA,Chair,1,B\nB,Bench,2,A\n", "orders.csv, row ")]
    [InlineData("routings.csv", "Product,Machine,Time (pcs/h)\nChair,Sander,4\n", "is not understood")]
    public void What_cannot_be_honoured_is_refused(string file, string text, string message) =>
        Assert.Contains(message, Assert.Throws<FileException>(() => Read(sandbox.Furniture((file, text)))).Message);

    [Theory]
    [InlineData(
        "machines.csv",
        "Work centre,Count,Initial family\nPanel saw,1,\nRouter A,,\nRouter B,,\n"
            + "Sander,1,\nSpray room,1,clear\nAssembly,1,\n",
        "Routers",
        "\"Router A, Router B\""
    )]
    [InlineData(
        "calendar.csv",
        "Day,Start,End\n\"Mon, Tue, Wed, Thu\",0.3125,0.5\nMonday to Thursday,12:45 pm,4:45 PM\n"
            + "5,7:30,14:00:00\nSat-Sun,,\n6 May 2027,closed,\n",
        "Routers",
        "Routers"
    )]
    [InlineData("downtime.csv", "Resource,Start,Duration (h)\nrouter b,04.05.2027 12:45,6.5\n", "Routers", "ROUTERS")]
    public void Other_forms_of_a_table_give_the_same_problem(
        string file,
        string text,
        string centre,
        string spelling
    ) =>
        Assert.Equal(
            Json(sandbox.Furniture()),
            Json(
                sandbox.Furniture(
                    (file, text),
                    ("routings.csv", FurnitureText("routings.csv").Replace(centre, spelling))
                )
            )
        );

    [Fact]
    public void Changeovers_may_be_matrices()
    {
        string expected = Json(sandbox.Furniture());
        Assert.Equal(
            expected,
            Json(
                sandbox.Furniture(
                    (
                        "setups.csv",
                        "Spray room (min),Clear,Walnut,White\nClear,-,15,25\nWalnut,50,x,70\nWhite,45,30,0\n"
                    ),
                    (
                        "setup costs.csv",
                        "Spray room,,,\nFrom \\ to,Clear,Walnut,White\nClear,,8,12\nWalnut,30,,40\nWhite,25,15,\n"
                    )
                )
            )
        );
    }

    [Fact]
    public void A_count_makes_machines_and_any_stands_for_other_families()
    {
        Problem problem = Read(
            sandbox.Furniture(
                ("machines.csv", "Work centre,Count\nPanel saw,1\nRouters,3\nSander,1\nSpray room,1\nAssembly,1\n"),
                ("downtime.csv", "Machine,Date\nRouters,2027-05-04\n"),
                ("setups.csv", "Machine,From,To,Time (h)\nSander,any,any,1\nSander,Chair,Bench,0.5\n")
            )
        );
        Assert.Equal(
            ["Routers 1", "Routers 2", "Routers 3"],
            problem.Jobs[0].Operations[1].Alternatives.Select(way => way.Machine)
        );
        Assert.Equal([new Period(510, 1020)], problem.Machines[3].Downtime);
        Assert.Equal(
            [("Bench", 60), ("Chair", 30)],
            problem
                .Machines[4]
                .Setups.Where(setup => setup is { From: "Chair", To: "Bench" } or { From: "Bench", To: "Chair" })
                .Select(setup => (setup.From, setup.Time))
                .Order()
        );
        Assert.Equal(4 * 3, problem.Machines[4].Setups.Count);
    }

    [Fact]
    public void Missing_columns_are_named_and_a_drafted_mapping_mends_them()
    {
        string file = sandbox.Write("zlecenia.csv", "Zlecenie,Machine,Czas,Due\nA,Saw,2,2127-03-02\n");
        Run refused = Command("solve", file);
        Assert.Contains("no column for 'order', nor for 'duration'", refused.Error);
        Assert.Contains("its columns are 'Zlecenie', 'Machine', 'Czas', 'Due'", refused.Error);
        Assert.Contains("punctual init", refused.Error);

        Command("init", sandbox["m.json"], "--for", file);
        string draft = File.ReadAllText(sandbox["m.json"]);
        Assert.Matches("// guess: .*\n *\"order\": \"Zlecenie\"", draft);
        Assert.Matches("// guess: .*\n *\"duration\": \"Czas\"", draft);
        sandbox.Write("m.json", draft.Replace("\"duration\": \"\"", "\"duration\": \"h\""));
        Assert.Equal(120, ProblemFile.Read(file, new() { Mapping = sandbox["m.json"] }).Jobs[0].Operations[0].Duration);
    }

    [Fact]
    public void A_flag_for_tables_is_refused_elsewhere() =>
        Assert.Contains(
            "--time-zone is for tables",
            Command("solve", InRepository("examples/joinery.json"), "--time-zone", "UTC").Error
        );

    [Fact]
    public void Plans_may_be_saved_among_the_tables_but_not_over_them()
    {
        string folder = sandbox.Furniture(),
            before = Json(folder);
        string[] solve =
        [
            "solve",
            folder,
            "--work-limit",
            "2000",
            "-o",
            $"{folder}/plan.xlsx",
            "-o",
            $"{folder}/plan.csv",
            "--orders-csv",
            $"{folder}/late orders.csv",
            "--work-lists-csv",
            $"{folder}/by machines.csv",
        ];
        Assert.Equal((0, 0), (Command(solve).Status, Command(solve).Status));
        Assert.Contains("is the input", Command("solve", folder, "-o", $"{folder}/orders.csv").Error);
        Assert.Equal(before, Json(folder));
    }

    private Problem Read(string path) => ProblemFile.Read(path, new() { Note = notes.Add });

    private string Json(string path) => ProblemFile.ToJson(Read(path));
}
