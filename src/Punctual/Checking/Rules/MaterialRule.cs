namespace Punctual.Checking;

/// <summary>No stock is ever negative. What arrives or is made at a tick can be used at that tick.</summary>
internal static class MaterialRule
{
    public static void Check(Inspection inspection, PlacedJob[] jobs)
    {
        IReadOnlyList<Material> materials = inspection.Problem.Materials;
        if (materials.Count == 0)
            return;

        var movements = materials.ToDictionary(
            material => material.Id,
            material => material.Arrivals.Select(arrival => new Movement(arrival.Time, arrival.Amount, null)).ToList()
        );
        foreach (Placement placed in jobs.SelectMany(job => job.Placements))
        {
            foreach ((string material, decimal amount) in placed.Operation.Makes)
                movements[material].Add(new(placed.End, amount, null));
            foreach ((string material, decimal amount) in placed.Operation.Uses.Where(line => line.Amount > 0))
                movements[material].Add(new(placed.Start, -amount, placed));
        }

        foreach (Material material in materials)
            Check(inspection, material, movements[material.Id]);
    }

    private static void Check(Inspection inspection, Material material, List<Movement> movements)
    {
        decimal stock = material.Stock;
        foreach (Movement movement in movements.OrderBy(movement => (movement.Time, movement.User is not null)))
        {
            if (stock + movement.Change < 0 && movement.User is { } user)
            {
                decimal wanted = Pricing.Trim(-movement.Change);
                decimal left = Pricing.Trim(Math.Max(0, stock));
                inspection.Add(
                    ViolationKind.Material,
                    user,
                    $"{user} uses {wanted} of {material.Id} at {movement.Time:start}, when the stock is {left}"
                );
            }

            stock += movement.Change;
        }
    }

    private readonly record struct Movement(long Time, decimal Change, Placement? User);
}
