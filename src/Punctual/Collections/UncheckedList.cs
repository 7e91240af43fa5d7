using System.Runtime.CompilerServices;

namespace Punctual.Collections;

/// <summary>A list for the hot path. It allocates only to grow past its largest size so far.</summary>
internal sealed class UncheckedList<T>
    where T : unmanaged
{
    private UncheckedArray<T> items = new(16);

    public int Count { get; set; }

    public Span<T> Span => items.Span[..Count];

    public ref T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item)
    {
        UncheckedArray<T>.Reserve(ref items, Count + 1);
        items[Count++] = item;
    }

    public void Insert(int index, in T item)
    {
        UncheckedArray<T>.Reserve(ref items, Count + 1);
        items.Span[index..Count++].CopyTo(items.Span[(index + 1)..]);
        items[index] = item;
    }

    public void RemoveAt(int index) => items.Span[(index + 1)..Count--].CopyTo(items.Span[index..]);
}
