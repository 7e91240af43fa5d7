using System.Collections.ObjectModel;

namespace Punctual;

internal static class Lists
{
    /// <summary>
    /// A copy that nobody can change. Copies of equal items are equal, as are records that hold them.
    /// </summary>
    public static IReadOnlyList<T> Frozen<T>(IEnumerable<T>? items) =>
        items?.ToArray() is { Length: > 0 } copy ? new ValueList<T>(copy) : Array.Empty<T>();

    private sealed class ValueList<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

        public override int GetHashCode() => HashCode.Combine(Count, this[0]);
    }
}
