using System.Runtime.CompilerServices;

namespace Punctual.Collections;

/// <summary>Numbers sorted into numbered groups, all in one array. Immutable.</summary>
internal sealed class Groups
{
    private readonly int[] starts;
    private readonly int[] items;

    /// <summary>Each group keeps its items in the given order.</summary>
    public Groups(int count, IReadOnlyList<(int Group, int Item)> members)
    {
        // Each start is first counted one place on, and moves into its own as the group fills.
        starts = new int[count + 2];
        items = new int[members.Count];
        for (int i = 0; i < members.Count; i++)
            starts[members[i].Group + 2]++;
        for (int group = 2; group < starts.Length; group++)
            starts[group] += starts[group - 1];
        for (int i = 0; i < members.Count; i++)
            items[starts[members[i].Group + 1]++] = members[i].Item;
    }

    public ArraySegment<int> this[int group] => new(items, starts[group], starts[group + 1] - starts[group]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> SpanOf(int group) => items.AsSpan(starts[group], starts[group + 1] - starts[group]);
}
