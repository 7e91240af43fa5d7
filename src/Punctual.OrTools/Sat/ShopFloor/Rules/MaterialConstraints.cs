using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>
/// No stock is negative. A material is a cumulative resource as large as all its supply: what is used holds its share
/// from then on, and what arrives or is made holds it until then.
/// </summary>
internal static class MaterialConstraints
{
    public static void Add(ShopModel model)
    {
        ILookup<string, (Step Step, decimal Amount)> Lines(Func<Operation, IEnumerable<MaterialAmount>> of) =>
            model
                .Steps.SelectMany(step => of(step.Operation).Select(line => (Step: step, Line: line)))
                .ToLookup(entry => entry.Line.Material, entry => (entry.Step, entry.Line.Amount));

        ILookup<string, (Step Step, decimal Amount)> uses = Lines(operation => operation.Uses);
        ILookup<string, (Step Step, decimal Amount)> makes = Lines(operation => operation.Makes);
        foreach (Material material in model.Problem.Materials.Where(material => uses.Contains(material.Id)))
            Add(model, material, [.. uses[material.Id]], [.. makes[material.Id]]);
    }

    private static void Add(
        ShopModel model,
        Material material,
        (Step Step, decimal Amount)[] uses,
        (Step Step, decimal Amount)[] makes
    )
    {
        long never = model.Windows.Horizon + 1;
        decimal[] supplies =
        [
            material.Stock,
            .. material.Arrivals.Select(arrival => arrival.Amount),
            .. makes.Select(line => line.Amount),
        ];
        var unit = new AmountUnit([.. supplies, .. uses.Select(line => line.Amount)]);
        CumulativeConstraint stock = model.Sat.AddCumulative(unit.Count(supplies.Sum()));
        void Hold(LinearExpr from, LinearExpr to, decimal amount, BoolVar isPresent) =>
            stock.AddDemand(model.Interval(from, to - from, to, isPresent), unit.Count(amount));

        LinearExpr zero = LinearExpr.Constant(0);
        foreach (Arrival arrival in material.Arrivals.Where(arrival => arrival.Time > 0))
            stock.AddDemand(model.Interval(new(0, Math.Min(never, arrival.Time))), unit.Count(arrival.Amount));
        foreach ((Step step, decimal amount) in uses)
            Hold(step.Start, LinearExpr.Constant(never), amount, step.IsAccepted);
        foreach ((Step step, decimal amount) in makes)
        {
            Hold(zero, step.End, amount, step.IsAccepted);
            if (step.Job.RejectionCost is not null)
            {
                stock.AddDemand(
                    model.Sat.NewOptionalFixedSizeIntervalVar(zero, never, step.IsAccepted.Not(), ""),
                    unit.Count(amount)
                );
            }
        }
    }
}
