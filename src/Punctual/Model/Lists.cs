using System.Collections.ObjectModel;

namespace Punctual;

internal static class Lists
{
    /// <summary>
    /// A copy that nobody can change. Copies of equal items are equal, as are records that hold them.
    /// </summary>
    public static IReadOnlyList<T> Frozen<T>(IEnumerable<T>? items) =>
        items is not (null or T[] { Length: 0 }) && items.ToArray() is { Length: > 0 } copy
            ? new ValueList<T>(copy)
            : Array.Empty<T>();

    /// <summary>Null counts as empty.</summary>
    public static bool AreEmpty<T>(IReadOnlyList<T>? given, IReadOnlyList<T> present) =>
        ReferenceEquals(given, present) || (given is null or { Count: 0 } && present.Count == 0);

    private sealed class ValueList<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

        public override int GetHashCode() => HashCode.Combine(Count, this[0]);
    }
}
