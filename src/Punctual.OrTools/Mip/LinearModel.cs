using Google.OrTools.LinearSolver;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace Punctual.OrTools;

/// <summary>
/// What all the linear models share: an end for each operation, the routes, and the cost. Times count from the
/// shop's first start, and costs in its largest rate, which keeps the numbers within the solvers' tolerances.
/// </summary>
internal sealed class LinearModel : IDisposable
{
    private const long LongestSpan = 10_000_000;

    private readonly long origin;
    private readonly double unit;
    private readonly long offset;

    public LinearModel(Shop shop, Solution? known, string solver)
    {
        Shop = shop;
        Windows = new(shop, known?.Cost);
        origin = shop.FirstStart;
        Solver = Lp.CreateSolver(solver) ?? throw new InvalidOperationException($"OR-Tools has no solver {solver}");
        Solver.SuppressOutput();
        unit = Math.Max(
            1,
            shop.Cost.Select(cost => Math.Max(-cost.Slopes[0], cost.Slopes[^1]))
                .Concat(shop.MaxTerms.Select(maxTerm => maxTerm.Weight))
                .Max() / 100.0
        );
        Ends =
        [
            .. Enumerable
                .Range(0, shop.Count)
                .Select(v => Solver.MakeNumVar(Time(Windows.Earliest[v]), Time(Windows.Latest[v]), "")),
        ];
        for (int v = 0; v < shop.Count; v++)
        {
            if (shop.JobPrevious[v] != Shop.None)
                AtLeast(shop.Duration[v], (Ends[v], 1), (Ends[v - 1], -1));
            offset += shop.Cost[v].At(shop.Cost[v].Cheapest(Windows.Earliest[v], Windows.Latest[v]));
            foreach (Hinge hinge in Hinge.Of(shop.Cost[v], Windows.Earliest[v], Windows.Latest[v]))
                AtLeast(-hinge.Side * Time(hinge.Time), (Charge(hinge.Rate), 1), (Ends[v], -hinge.Side));
        }

        foreach (MaxTerm maxTerm in shop.MaxTerms)
        {
            Variable rise = Charge(maxTerm.Weight);
            long least = maxTerm.Level(Windows.Earliest);
            offset += maxTerm.Weight * least;
            for (int i = 0; i < maxTerm.Operations.Length; i++)
                AtLeast(-Time(least + maxTerm.Offsets[i]), (rise, 1), (Ends[maxTerm.Operations[i]], -1));
        }

        Solver.Objective().SetMinimization();
    }

    public Shop Shop { get; }

    public Windows Windows { get; }

    public Lp Solver { get; }

    public Variable[] Ends { get; }

    public static string? TooLong(Shop shop) =>
        shop.Horizon - shop.FirstStart > LongestSpan
            ? $"its times span more than {LongestSpan:N0} ticks, which a floating-point model cannot keep apart"
            : null;

    public double Time(long time) => time - origin;

    /// <summary>The cost that an objective value proves, with a margin for the solver's tolerances.</summary>
    public long Bound(double objective) =>
        offset
        + (long)
            Math.Ceiling(
                Math.Clamp((objective - 1e-5 - (1e-7 * Math.Abs(objective))) * unit, 0, Magnitudes.MaxCostUnits)
            );

    public void AtLeast(double least, params ReadOnlySpan<(Variable Variable, double Factor)> terms)
    {
        Constraint row = Solver.MakeConstraint(least, double.PositiveInfinity);
        foreach ((Variable variable, double factor) in terms)
            row.SetCoefficient(variable, factor);
    }

    public double[] ReadEnds() => Array.ConvertAll(Ends, end => end.SolutionValue());

    /// <summary>
    /// Times the orders of the solver's ends exactly, and offers that. Returns its cost, or null if they miss a
    /// deadline.
    /// </summary>
    public long? Offer(double[] ends, ScheduleGraph orders, Worker worker)
    {
        double[] keys = [.. ends];
        for (int v = 0; v < keys.Length; v++)
            keys[v] = Shop.JobPrevious[v] == Shop.None ? keys[v] : Math.Max(keys[v], keys[v - 1]);
        if (!orders.Load(Sequence.ByKey(keys)))
            return null;
        worker.Offer(orders.ToSolution());
        return orders.Cost;
    }

    public void Dispose() => Solver.Dispose();

    private Variable Charge(long rate)
    {
        Variable work = Solver.MakeNumVar(0, double.PositiveInfinity, "");
        Solver.Objective().SetCoefficient(work, rate / unit);
        return work;
    }
}
