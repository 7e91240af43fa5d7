using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.LocalSearch;

/// <summary>
/// Until which step one operation may not come before another again. It is a small hash table; a collision frees the
/// older pair.
/// </summary>
internal sealed class TabuList
{
    private const int Bits = 11;

    private readonly UncheckedArray<(long Pair, long Until)> slots = new(1 << Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forbid(int before, int after, long until) => slots[Slot(before, after)] = (Pair(before, after), until);

    /// <summary>0 for a pair that was never forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Until(int before, int after) =>
        slots[Slot(before, after)] is var (pair, until) && pair == Pair(before, after) ? until : 0;

    public void CopyFrom(TabuList other) => other.slots.Span.CopyTo(slots.Span);

    private static long Pair(int before, int after) => ((long)before << 32) | (uint)after;

    private static int Slot(int before, int after) =>
        (int)((((uint)before * 0x9E3779B1u) + ((uint)after * 0x85EBCA77u)) >> (32 - Bits));
}
