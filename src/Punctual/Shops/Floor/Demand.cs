namespace Punctual.Shops;

/// <summary>So many units of one of these resources, for as long as some work lasts.</summary>
internal sealed record Demand(int[] Resources, int Amount);

/// <summary>An amount of a material, in millionths.</summary>
internal readonly record struct Lot(int Material, long Amount);

/// <summary>An amount that is there from a time on.</summary>
internal readonly record struct Level(long From, long Amount);

/// <summary>One resource, as a shop is built from it.</summary>
/// <param name="Hours">When it works.</param>
/// <param name="IsKept">Whether work holds it while it pauses.</param>
/// <param name="Capacity">
/// In order, from 0. The last level lasts for ever, and is the least of any periods that are not listed.
/// </param>
internal sealed record ResourceRules(Calendar Hours, bool IsKept, Level[] Capacity)
{
    /// <summary>The most that there ever is at once.</summary>
    public long Units { get; init; } = Capacity.Max(level => level.Amount);

    /// <summary>The periods in which there are fewer than so many units.</summary>
    public Period[] Below(long units) =>
        MachineCompiler.Merge(
            Capacity
                .Index()
                .Where(level => level.Item.Amount < units)
                .Select(level => new Period(
                    level.Item.From,
                    level.Index + 1 < Capacity.Length ? Capacity[level.Index + 1].From : Stretch.Never
                ))
        );
}

/// <summary>
/// What a step takes from the stores at its start, and adds at its end. A material stands once in each.
/// </summary>
internal sealed record StockMoves(Lot[] Uses, Lot[] Makes);

/// <summary>A step's part of an oven's load. Only steps of one family share a load.</summary>
internal sealed record BatchPart(long Size, int Family);
