namespace Punctual.Solving.Conflicts;

/// <summary>
/// Setups need not obey the triangle inequality, so leaving out a job can take away a short cut between two families.
/// A conflict that blamed the long way would be none of the user's.
/// </summary>
internal static class SetupDetours
{
    // Floyd and Warshall's method is cubic, and it runs for every test.
    private const int MostFamilies = 64;

    /// <summary>The machine's setup times, cut to the shortest way through any of some other operations.</summary>
    public static Setup[] Shortest(Machine machine, Operation[] others)
    {
        Setup[] setups = [.. machine.Setups.Where(setup => setup.Time > 0).Select(setup => setup with { Cost = 0 })];
        string?[] families = [.. setups.SelectMany(setup => (string?[])[setup.From, setup.To]).Distinct()];
        if (setups.Length == 0 || others.Length == 0 || families.Length > MostFamilies)
            return setups;

        // The last place stands for every family that has no setups.
        int count = families.Length + 1;
        int Place(string? family) => Array.IndexOf(families, family) is >= 0 and var k ? k : families.Length;
        long[] times = new long[count * count];
        foreach (Setup setup in setups)
            times[(Place(setup.From) * count) + Place(setup.To)] = setup.Time;

        IEnumerable<IGrouping<int, long>> detours = others
            .SelectMany(step => step.Alternatives, (step, way) => (step.Family, Way: way))
            .Where(entry => entry.Way.Machine == machine.Id && entry.Way.Duration > 0)
            .GroupBy(entry => Place(entry.Family), entry => entry.Way.Duration);
        foreach (IGrouping<int, long> detour in detours)
        {
            long work = detour.Min();
            for (int cell = 0; cell < times.Length; cell++)
            {
                (int from, int to) = Math.DivRem(cell, count);
                long through = times[(from * count) + detour.Key] + work + times[(detour.Key * count) + to];
                times[cell] = Math.Min(times[cell], through);
            }
        }

        return [.. setups.Select(setup => setup with { Time = times[(Place(setup.From) * count) + Place(setup.To)] })];
    }
}
