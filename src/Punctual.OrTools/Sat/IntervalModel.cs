using Google.OrTools.Sat;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// A shop for CP-SAT: an interval for each operation, and no overlap on each machine. A convex cost is a sum of
/// hinges, each a variable of its own, which is the form that CP-SAT's cores and cuts work best on.
/// </summary>
internal sealed class IntervalModel
{
    private readonly Shop shop;
    private readonly long[]? hint;
    private readonly LinearExprBuilder objective = LinearExpr.NewBuilder();

    /// <summary>Only schedules that cost no more than <paramref name="known"/> are in the model, and it is the hint.</summary>
    public IntervalModel(Shop shop, Solution? known)
    {
        (this.shop, hint) = (shop, known?.Ends);
        var windows = new Windows(shop, known?.Cost);
        Ends = [.. Enumerable.Range(0, shop.Count).Select(v => Variable(windows.Earliest[v], windows.Latest[v], ends => ends[v]))];
        for (int v = 0; v < shop.Count; v++)
        {
            if (shop.JobPrevious[v] != Shop.None)
                Model.Add(Ends[v] >= Ends[v - 1] + shop.Duration[v]);
            Price(v, windows.Earliest[v], windows.Latest[v]);
        }

        foreach (int[] line in shop.OnMachine.Where(line => line.Length > 1))
            Model.AddNoOverlap(line.Select(v => Model.NewFixedSizeIntervalVar(Ends[v] - shop.Duration[v], shop.Duration[v], "")));
        foreach (Peak peak in shop.Peaks)
        {
            IntVar level = Variable(peak.Level(windows.Earliest), peak.Level(windows.Latest), ends => peak.Level(ends));
            for (int i = 0; i < peak.Operations.Length; i++)
                Model.Add(level >= Ends[peak.Operations[i]] - peak.Offsets[i]);
            objective.AddTerm(level, peak.Weight);
        }

        Model.Minimize(objective);
    }

    public CpModel Model { get; } = new();

    public IntVar[] Ends { get; }

    /// <summary>The cost is this plus the model's objective.</summary>
    public long Offset { get; private set; }

    private IntVar Variable(long least, long most, Func<long[], long> hinted)
    {
        IntVar variable = Model.NewIntVar(least, most, "");
        if (hint is not null)
            Model.AddHint(variable, hinted(hint));
        return variable;
    }

    private void Price(int v, long earliest, long latest)
    {
        Offset += shop.Cost[v].At(shop.Cost[v].Cheapest(earliest, latest));
        foreach (Hinge hinge in Hinge.Of(shop.Cost[v], earliest, latest))
        {
            IntVar beyond = Variable(0, Math.Max(hinge.Beyond(earliest), hinge.Beyond(latest)), ends => hinge.Beyond(ends[v]));
            Model.Add(beyond >= hinge.Side * (Ends[v] - hinge.Time));
            objective.AddTerm(beyond, hinge.Rate);
        }
    }
}
