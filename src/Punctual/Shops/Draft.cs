namespace Punctual.Shops;

/// <summary>
/// Ends that may overlap and break any rule, with each operation's mode. Their order stands for the machine orders.
/// Drafts are how rough schedules pass from dispatch rules and crossovers to the searches.
/// </summary>
internal sealed record Draft(long[] Ends, int[]? Modes)
{
    /// <summary>If given, this stands for the machine orders instead.</summary>
    public int[]? Sequence { get; init; }

    /// <summary>
    /// The same orders with everything as early as it can be, though not in a stretch before the one of its drafted
    /// end. That keeps every rule but deadlines. A job that may be rejected is, if it would miss one.
    /// </summary>
    public Draft Realise(Shop shop)
    {
        if (shop.Extras is not { } extras)
            return new(Shops.Sequence.EarliestEnds(shop, Order(shop)), null);

        int[] modes = [.. Modes!],
            sequence = Order(shop);
        while (true)
        {
            for (int job = 0; job < shop.JobCount; job++)
            {
                if (Array.Exists(extras.Before[job], first => modes[shop.JobStart[first]] == Extras.Rejected))
                    Reject(shop, modes, job);
            }

            long[] ends = Pass(shop, extras, sequence, modes, out bool dropped);
            if (!dropped)
                return new(ends, modes);
        }
    }

    /// <summary>The operations by their ends, as far as routes and precedence allow.</summary>
    public int[] Order(Shop shop) => Sequence ?? Shops.Sequence.Following(shop, Ends);

    private static void Reject(Shop shop, int[] modes, int job) =>
        modes.AsSpan(shop.JobStart[job]..shop.JobStart[job + 1]).Fill(Extras.Rejected);

    // A job that is dropped on the way may have left its first operations on the machines, so the pass must be made again.
    private long[] Pass(Shop shop, Extras extras, int[] sequence, int[] modes, out bool dropped)
    {
        (long[] ends, long[] free, int[] family) = (
            new long[shop.Count],
            new long[shop.MachineCount],
            Array.ConvertAll(extras.Setups, table => table.Initial)
        );
        dropped = false;
        foreach (int v in sequence.Where(v => modes[v] != Extras.Rejected))
        {
            Mode mode = extras.Modes[v][modes[v]];
            long start = Shops.Sequence.Latest(shop, ends, v, Math.Max(0, shop.Steps[v].Release));
            if (mode.Machine != Shop.None)
                start = Math.Max(
                    start,
                    free[mode.Machine] + extras.Setups[mode.Machine][family[mode.Machine], mode.Family].Time
                );

            var stretches = new Stretches(shop, extras, v, mode);
            long end = Math.Max(
                start + mode.Duration,
                stretches.IsWhole ? 0
                    : stretches.UpTo(Math.Min(Ends[v], shop.LatestEnd[v])) is { IsEmpty: false } drafted ? drafted.Low
                    : 0
            );
            ends[v] = end = Math.Max(end, stretches.From(end).Low);
            if (end > shop.Steps[v].Deadline && extras.Rejection[shop.Job[v]] != Extras.Required)
            {
                Reject(shop, modes, shop.Job[v]);
                dropped = true;
            }
            else if (mode.Machine != Shop.None)
            {
                (free[mode.Machine], family[mode.Machine]) = (end, mode.Family);
            }
        }

        return ends;
    }
}
