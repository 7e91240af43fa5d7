namespace Punctual.Shops;

/// <summary>A valid schedule of a shop, as each operation's end. The ends also give the machine orders. Nobody changes them.</summary>
internal sealed record Solution(long Cost, long[] Ends);
