namespace Punctual;

/// <summary>A problem breaks a rule of the model.</summary>
public sealed class InvalidProblemException : ArgumentException
{
    internal InvalidProblemException(string path, string reason, int job = -1)
        : base($"{path}: {reason}")
    {
        Path = path;
        Reason = reason;
        JobIndex = job;
    }

    /// <summary>
    /// Where the fault is, in the terms of the JSON format, such as <c>jobs[2].operations[0].duration</c>.
    /// </summary>
    public string Path { get; }

    /// <summary>What is wrong there.</summary>
    public string Reason { get; }

    /// <summary>The job that <see cref="Path"/> lies in, or -1.</summary>
    internal int JobIndex { get; }
}
