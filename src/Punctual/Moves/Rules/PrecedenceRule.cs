using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>An operation starts after the jobs that it waits for have ended.</summary>
internal sealed class PrecedenceRule : GraphRule
{
    public override IEnumerable<GraphArc> Arcs(Shop shop, int firstNode) =>
        shop.Has(ShopRules.Precedence) ? shop.Links.Pairs.Select(link => new GraphArc(link.Before, link.After, 0)) : [];
}
