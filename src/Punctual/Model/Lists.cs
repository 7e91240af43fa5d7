namespace Punctual;

internal static class Lists
{
    /// <summary>A copy that nobody can change. All empty ones are the same object, so records that hold them stay equal.</summary>
    public static IReadOnlyList<T> Frozen<T>(IEnumerable<T>? items) =>
        items?.ToArray() is { Length: > 0 } copy ? Array.AsReadOnly(copy) : Array.Empty<T>();
}
