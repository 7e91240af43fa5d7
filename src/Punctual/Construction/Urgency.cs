using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// What dispatch rules know of each operation: by when the rest of its job wants it done, and how much.
/// </summary>
internal sealed class Urgency
{
    private readonly Shop shop;

    // The work from each operation to the end of its job.
    private readonly double[] remaining;

    public Urgency(Shop shop, long[]? aims = null)
    {
        this.shop = shop;
        remaining = new double[shop.Count];
        Due = new double[shop.Count];
        Ahead = new double[shop.Count];
        Weight = new double[shop.Count];
        Waits = new bool[shop.Count];
        Span =
        [
            .. shop.Modes.Select(modes => modes.Length == 1 ? modes[0].MeanSpan : modes.Min(mode => mode.MeanSpan)),
        ];
        MeanDuration = Math.Max(1, Span.DefaultIfEmpty().Average());
        Array.Fill(Due, double.PositiveInfinity);
        for (int v = 0; v < shop.Count; v++)
        {
            Waits[v] = shop.Cost[v].HasEarliness;
            if (shop.Steps[v].Curve is { } curve)
            {
                Want(v, curve);
            }
            else if (shop.Cost[v].Slopes[^1] > 0 || Waits[v])
            {
                Want(
                    v,
                    shop.Cost[v]
                        .LastCheapest(
                            shop.EarliestEnd[v],
                            Waits[v] && shop.Cost[v].Slopes[^1] == 0 ? shop.Cost[v].Breakpoints[^1] : shop.Horizon
                        ),
                    shop.Cost[v].Slopes[^1]
                );
            }
        }

        foreach (MaxTerm maxTerm in shop.MaxTerms)
        {
            for (int i = 0; i < maxTerm.Operations.Length; i++)
            {
                int v = maxTerm.Operations[i];
                Want(
                    v,
                    Weight[v] > 0 ? Due[v] : maxTerm.Offsets[i],
                    (double)maxTerm.Weight / maxTerm.Operations.Length
                );
            }
        }

        MeanWeight = Math.Max(1e-3, Weight.Sum() / Math.Max(1, shop.JobCount));
        double steep = 1 + (Tuning.Dispatch.DeadlineRate * Weight.DefaultIfEmpty().Max());
        for (int v = shop.Count - 1; v >= 0; v--)
        {
            remaining[v] = shop.Duration[v] + (shop.JobNext[v] == Shop.None ? 0 : remaining[shop.JobNext[v]]);
            if (shop.Steps[v].Deadline < shop.Horizon)
                Want(v, shop.Steps[v].Deadline, steep);
            if (shop.JobNext[v] != Shop.None)
                Inherit(v, shop.JobNext[v]);

            foreach (int after in shop.Links.After[v])
                Want(v, LatestStart(after), Weight[after] / shop.Links.Before[after].Count);
            Due[v] = Math.Min(Due[v], shop.Horizon);
        }

        for (int v = 0; v < aims?.Length; v++)
        {
            Due[v] = aims[v];
            Ahead[v] = 0;
        }
    }

    /// <summary>The next due date or deadline along the route, the operation's own included.</summary>
    public double[] Due { get; }

    /// <summary>The work that follows the operation up to that date.</summary>
    public double[] Ahead { get; }

    /// <summary>The tardiness rates from the operation to the end of its job.</summary>
    public double[] Weight { get; }

    /// <summary>Whether the operation, or a later one of its job, pays for earliness.</summary>
    public bool[] Waits { get; }

    /// <summary>About how long the operation takes, breaks included.</summary>
    public double[] Span { get; }

    public double MeanDuration { get; }

    /// <summary>A job's tardiness rates, on average.</summary>
    public double MeanWeight { get; }

    public double LatestStart(int v) => Due[v] - Ahead[v] - Span[v];

    /// <summary>
    /// Where a rule puts an operation that has waited since <paramref name="ready"/>, lowest first. The rule must not
    /// be random.
    /// </summary>
    public double Rank(in DispatchSettings settings, int v, long ready, double now) =>
        settings.PriorityRule switch
        {
            PriorityRule.Edd => Due[v],
            PriorityRule.Slack => LatestStart(v),
            PriorityRule.Atc => (
                Math.Max(0, LatestStart(v) - (settings.Queueing * Ahead[v]) - now) / (settings.Lookahead * MeanDuration)
            )
                - Math.Log(
                    (Weight[v] + 1e-9)
                        / Math.Max(1, shop.Duration[v] + (settings.Foresight * (remaining[v] - shop.Duration[v])))
                ),
            PriorityRule.Spt => shop.Duration[v],
            PriorityRule.Lpt => -shop.Duration[v],
            PriorityRule.Mwkr => -remaining[v],
            PriorityRule.Lwkr => remaining[v],
            PriorityRule.Mopnr => v - shop.JobStart[shop.Job[v] + 1],
            _ => ready,
        };

    private void Want(int v, double due, double weight)
    {
        Due[v] = Math.Min(Due[v], due);
        Weight[v] += weight;
    }

    // The last of the cheapest ends, and what the next corner of the curve adds, spread over a mean duration at least.
    private void Want(int v, Curve curve)
    {
        (long Time, long Cost)[] corners = curve.Corners(shop.Horizon);
        long least = corners.Min(corner => corner.Cost);
        int last = Array.FindLastIndex(corners, corner => corner.Cost == least);
        if (last + 1 < corners.Length)
        {
            Want(
                v,
                corners[last].Time,
                shop.Cost[v].Slopes[^1]
                    + (
                        (corners[last + 1].Cost - least)
                        / Math.Max(MeanDuration, corners[last + 1].Time - corners[last].Time)
                    )
            );
        }
    }

    // A date that only earliness is counted from gives way to a later step that needs the operation sooner.
    private void Inherit(int v, int next)
    {
        if (double.IsPositiveInfinity(Due[v]) || (Weight[v] == 0 && LatestStart(next) < Due[v]))
        {
            Due[v] = Due[next];
            Ahead[v] = Ahead[next] + Span[next];
        }
        Weight[v] += Weight[next];
        Waits[v] |= Waits[next];
    }
}
