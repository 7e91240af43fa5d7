using System.Numerics;
using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// Links between jobs, relaxed as the machines are: each has a multiplier, and a penalty on the square of the time by
/// which its two operations overlap.
/// </summary>
internal sealed class LinkPrices
{
    private readonly (int Before, int After)[] links;
    private readonly Groups linksOf;
    private readonly float[] multipliers;

    // What a tick of overlap adds to the price of the next.
    private readonly float stiffness;

    /// <param name="shop">The shop.</param>
    /// <param name="penalty">That of the machines, for a tick of their time.</param>
    public LinkPrices(Shop shop, double penalty)
    {
        links = shop.Has(ShopRules.Precedence) ? shop.Links.Pairs : [];
        linksOf = new(
            shop.Count,
            [.. links.SelectMany((link, k) => ((int, int)[])[(link.Before, k), (link.After, k)])]
        );
        multipliers = new float[links.Length];
        stiffness = (float)(
            Tuning.Lagrangian.LinkPenalty * Math.Max(penalty, 1e-6) / Math.Max(1, shop.Duration.Average())
        );
    }

    public void Reprice(JobSubproblems bookings, float step)
    {
        for (int k = 0; k < links.Length; k++)
        {
            float overlap = bookings.End(links[k].Before) - bookings.Start(links[k].After);
            multipliers[k] = IsInForce(bookings, k) ? Math.Max(0, multipliers[k] + (step * stiffness * overlap)) : 0;
        }
    }

    /// <summary>
    /// Adds to each entry the price of a run, moved on by as many ticks as the same entry of the ramp.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Quote(
        JobSubproblems bookings,
        int v,
        Period run,
        ReadOnlySpan<Vector<float>> ramp,
        Span<Vector<float>> row
    )
    {
        foreach (int k in linksOf.SpanOf(v))
        {
            if (!IsInForce(bookings, k))
                continue;
            bool isAwaited = links[k].Before == v;
            long overlap = isAwaited
                ? run.End - bookings.Start(links[k].After)
                : bookings.End(links[k].Before) - run.Start;
            var force = new Vector<float>(multipliers[k] + (stiffness * overlap));
            float slope = isAwaited ? stiffness : -stiffness;
            for (int i = 0; i < row.Length; i++)
            {
                Vector<float> price = Vector.MaxNative(Vector<float>.Zero, force + (slope * ramp[i]));
                row[i] += price * price / (2 * stiffness);
            }
        }
    }

    private bool IsInForce(JobSubproblems bookings, int k) =>
        bookings.ModeOf(links[k].Before) != Shop.Rejected && bookings.ModeOf(links[k].After) != Shop.Rejected;
}
