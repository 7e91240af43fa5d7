using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>The shapes found in published planning data, from the command line, each with its proved optimum.</summary>
public sealed class PublishedShapeTests : IDisposable
{
    private const string Rates = "Due (min),Early cost per min,Late cost per min";
    private const string Orders =
        $"orders: Order,Product,{Rates} / K1,Hinge,70,1,4 / K2,Latch,60,1,3 / K3,Hinge,50,1,5";
    private const string Counted =
        $"orders: Order,Product,Quantity,{Rates} / K1,Hinge,30,70,1,4 / K2,Latch,20,60,1,3 / K3,Hinge,10,50,1,5";
    private const string Steps = "Step,Machine,Duration (min)";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(
        85,
        Orders,
        "routings: Machine,Product,Duration (min) / Oven1,Hinge,45 / Oven1,Latch,50 / Oven2,Hinge,55 / Oven2,Latch,40"
    )]
    [InlineData(
        225,
        $"orders: Order,Product,{Rates} / K1,Hinge,70,1,4 / K2,Latch,60,1,3 / K3,Knob,50,1,5",
        "machines: Machine,Initial family / Booth,Red",
        $"routings: Product,{Steps},Family / Hinge,10,Booth,20,Red / Latch,10,Booth,20,Blue / Knob,10,Booth,20,Grey",
        "setups: From,To,Time (min) / Red,Blue,5 / Blue,Red,8 / ,Grey,40"
    )]
    [InlineData(
        64,
        Counted,
        "routings: Product,Step,Machine,Pieces per cycle,Cycle time (min) / Hinge,10,Press,10,10 / Hinge,20,Drill,5,4"
            + " / Latch,10,Press,4,6 / Latch,20,Drill,10,5"
    )]
    [InlineData(
        125,
        $"orders: Order,Product,Route,{Rates} / K1,Hinge,H-1,70,1,4 / K2,Latch,L-1,60,1,3 / K3,Hinge,H-2,50,1,5",
        $"routings: Route,Product,{Steps} / H-1,Hinge,10,Saw,20 / H-1,Hinge,20,Drill,25 / H-2,Hinge,10,Laser,10"
            + " / H-2,Hinge,20,Press,15 / H-2,Hinge,30,Drill,20 / L-1,Latch,10,Saw,15 / L-1,Latch,20,Drill,30"
    )]
    [InlineData(
        120,
        Counted,
        "routings: Product,Step,Machine,Speed (pcs/h) / Hinge,10,Coater,60 / Hinge,20,Slitter,120"
            + " / Latch,10,Coater,30 / Latch,20,Slitter,60"
    )]
    public void These_need_no_mapping(int optimum, params string[] tables) =>
        AssertCost(optimum, Export.Of(tables).WriteTo(sandbox));

    [Theory]
    [InlineData(67, "times: ,Saw,Drill,Pack / K1,20,25,5 / K2,15,,10 / K3,12,18,22")]
    [InlineData(
        125,
        Orders,
        "parts: Product,Routing / Hinge,R7 / Latch,R8",
        $"route_7: Routing,{Steps} / R7,10,Saw,20 / R7,20,Drill,25",
        $"route_8: Routing,{Steps} / R8,10,Saw,15 / R8,20,Drill,30"
    )]
    [InlineData(
        55,
        Orders,
        "operations: Product,Step,Duration (min) / Hinge,10,20 / Hinge,20,25 / Latch,10,15 / Latch,20,30",
        "operation_resources: Product,Step,Machine / Hinge,10,Saw / Hinge,20,Drill1 / Hinge,20,Drill2"
            + " / Latch,10,Saw / Latch,20,Drill1"
    )]
    [InlineData(
        67,
        $"orders: Order,{Rates} / K1,70,1,4 / K2,60,1,3 / K3,50,1,5",
        "machine_sequence: Order,Op1,Op2,Op3 / K1,Saw,Drill,Pack / K2,Drill,Saw,Pack / K3,Saw,Pack,Drill",
        "processing_time: Order,Op1,Op2,Op3 / K1,20,25,5 / K2,15,30,10 / K3,12,8,22"
    )]
    public void These_are_refused_with_the_mapping_that_init_drafts(int optimum, params string[] tables)
    {
        string folder = Export.Of(tables).WriteTo(sandbox);
        Run refused = Command("solve", folder);
        Assert.Equal(2, refused.Status);
        AssertCost(
            optimum,
            folder,
            "--mapping",
            sandbox.Write("printed.json", refused.Error[refused.Error.IndexOf("\n{", StringComparison.Ordinal)..])
        );

        Assert.Contains("// guess:", Command("init", $"{folder}/mapping.json", "--for", folder).Out);
        Assert.Contains("as guessed", AssertCost(optimum, folder).Error);
    }

    [Fact]
    public void Two_sheets_of_orders_in_a_mapping_of_version_1_are_both_read()
    {
        string folder = Export
            .Of(
                $"finished: Order,Product,{Rates} / K1,Hinge,70,1,4 / K2,Latch,60,1,3",
                $"blanks: Order,Product,{Rates} / K3,Hinge,50,1,5",
                $"routings: Product,{Steps} / Hinge,10,Saw,20 / Hinge,20,Drill,25 / Latch,10,Saw,15 / Latch,20,Drill,30"
            )
            .WriteTo(sandbox);
        string mapping = """{ "version": 1, "tables": { "orders": { "sheet": ["finished", "blanks"] } } }""";
        AssertCost(125, folder, "--mapping", sandbox.Write("m.json", mapping));
    }

    private static Run AssertCost(int optimum, params string[] input)
    {
        Run run = Command(["solve", .. input, "--threads", "1", "--work-limit", "5000"]);
        Assert.Contains($"Cost: {optimum}\n", run.Out.ReplaceLineEndings("\n"));
        return run;
    }
}
