using Punctual.Collections;

namespace Punctual.Shops;

/// <summary>Which operations wait for which. An operation has a higher number than all that it waits for.</summary>
internal sealed class Precedences(int count, (int Before, int After)[] pairs)
{
    /// <summary>By operation: those that it waits for.</summary>
    public Groups Before { get; } = new(count, Array.ConvertAll(pairs, pair => (pair.After, pair.Before)));

    /// <summary>By operation: those that wait for it.</summary>
    public Groups After { get; } = new(count, pairs);

    public (int Before, int After)[] Pairs => pairs;
}
