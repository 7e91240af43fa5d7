namespace Punctual.Formats;

/// <summary>A file cannot be read or written. The message names the file, the place in it and the cause.</summary>
public sealed class FileException : IOException
{
    internal FileException(string file, string? place, string reason)
        : base(place is null ? $"{file}: {reason}" : $"{file}, {place}: {reason}") => (File, Place, Reason) = (file, place, reason);

    /// <summary>The path, as it was given.</summary>
    public string File { get; }

    /// <summary>Where in the file the fault is, such as <c>line 12</c>, if it is in one place.</summary>
    public string? Place { get; }

    /// <summary>What is wrong.</summary>
    public string Reason { get; }
}
