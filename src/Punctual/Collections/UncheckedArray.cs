using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Punctual.Collections;

/// <summary>An array for the hot path. Its index is checked in debug builds only, which is how the tests run.</summary>
internal readonly struct UncheckedArray<T>(T[] items)
    where T : struct
{
    private readonly T[] items = items;

    public UncheckedArray(int length)
        : this(new T[length]) { }

    public int Length => items.Length;

    public Span<T> Span => items;

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)items.Length);
            return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (uint)index);
        }
    }

    /// <summary>
    /// Makes <paramref name="slab"/> at least <paramref name="length"/> long, keeping its items. References into it go
    /// stale.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve(ref UncheckedArray<T> slab, int length)
    {
        if (length > slab.Length)
            slab = slab.Grown(length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private UncheckedArray<T> Grown(int length)
    {
        T[] larger = items;
        Array.Resize(ref larger, Math.Max(length, 2 * items.Length));
        return new(larger);
    }
}
