using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>Material that an operation takes from one source.</summary>
/// <param name="User">The operation.</param>
/// <param name="Time">When the plan has the material.</param>
/// <param name="Maker">The operation that makes it, or null for stock and deliveries.</param>
internal readonly record struct Allotment(Placement User, long Time, Placement? Maker)
{
    /// <summary>First come, first served. If each user waits for its own sources, no stock is ever negative.</summary>
    public static IEnumerable<Allotment> In(Problem problem, Placement[] plan)
    {
        var made = plan.SelectMany(placed => placed.Operation.Makes.Select(line => (line, placed)))
            .ToLookup(one => one.line.Material, one => new Source(one.placed.End, one.line.Amount, one.placed));
        var used = plan.SelectMany(placed => placed.Operation.Uses.Select(line => (line, placed)))
            .ToLookup(one => one.line.Material, one => (one.placed, one.line.Amount));
        foreach (Material material in problem.Materials)
        {
            IEnumerable<Source> all = material
                .Arrivals.Select(arrival => new Source(arrival.Time, arrival.Amount, null))
                .Prepend(new(long.MinValue, material.Stock, null))
                .Concat(made[material.Id]);
            Source[] sources = [.. all.Where(source => source.Amount > 0).OrderBy(source => source.Time)];
            int k = 0;
            decimal taken = 0;
            foreach ((Placement user, decimal amount) in used[material.Id].OrderBy(use => use.placed.Start))
            {
                for (decimal wanted = amount; wanted > 0 && k < sources.Length; k++)
                {
                    yield return new(user, sources[k].Time, sources[k].Maker);
                    decimal left = sources[k].Amount - taken;
                    taken = wanted < left ? taken + wanted : 0;
                    if (wanted < left)
                        break;
                    wanted -= left;
                }
            }
        }
    }

    private readonly record struct Source(long Time, decimal Amount, Placement? Maker);
}
