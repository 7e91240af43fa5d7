using System.Runtime.CompilerServices;

namespace Punctual.Collections;

/// <summary>
/// An array whose changes can be taken back. It allocates only to grow past its longest trail so far.
/// </summary>
internal sealed class UndoArray<T>(int length)
    where T : struct
{
    private readonly UncheckedArray<T> items = new(length);
    private UncheckedArray<(int Index, T Item)> trail = new(16);

    /// <summary>The number of changes that can be taken back.</summary>
    public int ChangeCount { get; private set; }

    /// <summary>Changes made through this are final.</summary>
    public Span<T> Span => items.Span;

    public ref readonly T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref items[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Edit(int index)
    {
        UncheckedArray<(int, T)>.Reserve(ref trail, ChangeCount + 1);
        trail[ChangeCount++] = (index, items[index]);
        return ref items[index];
    }

    /// <summary>Takes back changes until <paramref name="count"/> are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rewind(int count)
    {
        for (int i = ChangeCount - 1; i >= count; i--)
            items[trail[i].Index] = trail[i].Item;
        ChangeCount = count;
    }

    public void Commit() => ChangeCount = 0;
}
