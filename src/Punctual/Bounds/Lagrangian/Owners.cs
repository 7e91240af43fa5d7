using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>Machines and resources alike, numbered in that order.</summary>
internal static class Owners
{
    public static Calendar HoursOf(this Shop shop, int owner) =>
        owner < shop.MachineCount ? shop.Machines[owner].Hours : shop.Resources[owner - shop.MachineCount].Hours;

    /// <summary>Periods with units that add up to no less than the owner has, within its hours.</summary>
    public static IEnumerable<(Period Period, long Units)> CapacityOf(this Shop shop, int owner)
    {
        if (owner < shop.MachineCount)
            return shop.Machines[owner].Downtime.Select(stop => (stop, -1L)).Prepend((new(0, Stretch.Never), 1));

        // The last level may stand for periods that are not listed, so it counts as the most that there ever is.
        long units = shop.UsableUnits[owner - shop.MachineCount];
        Level[] levels = shop.Resources[owner - shop.MachineCount].Capacity;
        return levels
            .Zip(levels.Skip(1), (level, next) => (new Period(level.From, next.From), Math.Min(units, level.Amount)))
            .Append((new(levels[^1].From, Stretch.Never), units));
    }
}
