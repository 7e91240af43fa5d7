namespace Punctual.Formats;

/// <summary>A file cannot be read or written. The message names the file, the place in it and the cause.</summary>
public sealed class FileException : IOException
{
    private readonly FileException[]? all;

    internal FileException(string file, string? place, string reason)
        : base(place is null ? $"{file}: {reason}" : $"{file}, {place}: {reason}")
    {
        File = file;
        Place = place;
        Reason = reason;
    }

    internal FileException(List<FileException> faults, string? advice)
        : base(string.Join(Environment.NewLine, faults.Select(fault => fault.Message).Append(advice).OfType<string>()))
    {
        File = faults[0].File;
        Place = faults[0].Place;
        Reason = faults[0].Reason;
        all = [.. faults];
        Advice = advice;
    }

    /// <summary>The path, as it was given.</summary>
    public string File { get; }

    /// <summary>Where in the file the fault is, such as <c>line 12</c>, if it is in one place.</summary>
    public string? Place { get; }

    /// <summary>What is wrong.</summary>
    public string Reason { get; }

    /// <summary>
    /// Every fault that was found, such as each bad cell of a table. The other properties are the first one's.
    /// </summary>
    public IReadOnlyList<FileException> Faults => all is null ? [this] : all.AsReadOnly();

    internal string? Advice { get; }
}
