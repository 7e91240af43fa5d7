using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Exact;

/// <summary>
/// Why a bound rose, and what <see cref="BoundChange.First"/> and <see cref="BoundChange.Second"/> then hold.
/// </summary>
internal enum Cause : byte
{
    /// <summary>A decision, or a fact at the root.</summary>
    Choice,

    /// <summary>An arc. First is its other end, with minus its length; Second is the order that made it.</summary>
    Arc,

    /// <summary>First and Second together.</summary>
    Pair,

    /// <summary>The clause numbered First.View.</summary>
    Clause,

    /// <summary>The limit on the cost.</summary>
    Cost,

    /// <summary>First.Value literals of <see cref="Trail.Notes"/>, from First.View on.</summary>
    Notes,
}

/// <summary>One rise of a view's bound.</summary>
internal struct BoundChange
{
    public int View;
    public int Old;

    /// <summary>The view's bound change before this one, or -1.</summary>
    public int Previous;
    public int Level;
    public Literal First;
    public Literal Second;
    public Cause Cause;
}

/// <summary>The bounds of all views, and the history of how they came about, by level of decision.</summary>
internal sealed class Trail(int views)
{
    private readonly UncheckedArray<int> bounds = new(views);
    private readonly UncheckedArray<int> rootBounds = new(views);
    private readonly UncheckedArray<int> latest = new([.. Enumerable.Repeat(-1, views)]);
    private readonly UncheckedList<(int BoundChanges, int Notes)> levels = new();
    private UncheckedArray<BoundChange> rises = new(1024);

    /// <summary>Each view's lower bound.</summary>
    public UncheckedArray<int> Bounds => bounds;

    public int Count { get; private set; }

    public int Level => levels.Count;

    /// <summary>Reasons that were written out when their bound rose.</summary>
    public UncheckedList<Literal> Notes { get; } = new();

    /// <summary>A bound change that <see cref="Raise"/> refuses is left at <see cref="Count"/>.</summary>
    public ref BoundChange this[int index] => ref rises[index];

    public void Define(int view, int least, int most)
    {
        rootBounds[view] = bounds[view] = least;
        rootBounds[view ^ Literal.Lanes] = bounds[view ^ Literal.Lanes] = -most;
    }

    public int Upper(int view) => -bounds[view ^ Literal.Lanes];

    public int RootBound(int view) => rootBounds[view];

    public bool IsTrue(Literal literal) => bounds[literal.View] >= literal.Value;

    public bool IsFalse(Literal literal) => bounds[literal.View ^ Literal.Lanes] + literal.Value > 0;

    public bool IsFact(Literal literal) => rootBounds[literal.View] >= literal.Value;

    public int Latest(int view) => latest[view];

    /// <summary>Makes a literal true. Returns false if it is false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Raise(Literal literal, Cause cause, Literal first = default, Literal second = default)
    {
        (int view, int value) = literal;
        if (bounds[view] >= value)
            return true;

        UncheckedArray<BoundChange>.Reserve(ref rises, Count + 1);
        ref BoundChange change = ref rises[Count];
        change.View = view;
        change.Old = bounds[view];
        change.Previous = latest[view];
        change.Level = Level;
        change.Cause = cause;
        change.First = first;
        change.Second = second;
        if (IsFalse(literal))
            return false;

        bounds[view] = value;
        latest[view] = Count++;
        if (Level == 0)
            rootBounds[view] = value;
        return true;
    }

    /// <summary>The bound change that made a true literal true. It must not be a fact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Origin(Literal literal)
    {
        int index = latest[literal.View];
        while (rises[index].Old >= literal.Value)
            index = rises[index].Previous;
        return index;
    }

    /// <summary>The view's bound before bound change number <paramref name="moment"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BoundAt(int view, int moment)
    {
        int bound = bounds[view];
        for (int index = latest[view]; index >= moment; index = rises[index].Previous)
            bound = rises[index].Old;
        return bound;
    }

    public void OpenLevel() => levels.Add((Count, Notes.Count));

    /// <summary>How many bound changes are left after going back to a lower level. Level -1 has none.</summary>
    public int CountAt(int level) => level < 0 ? 0 : levels[level].BoundChanges;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackTo(int level)
    {
        int count = CountAt(level);
        for (int index = Count - 1; index >= count; index--)
        {
            ref BoundChange change = ref rises[index];
            bounds[change.View] = change.Old;
            latest[change.View] = change.Previous;
            if (level < 0)
                rootBounds[change.View] = change.Old;
        }

        Notes.Count = level < 0 ? 0 : levels[level].Notes;
        levels.Count = Math.Max(0, level);
        Count = count;
    }
}
