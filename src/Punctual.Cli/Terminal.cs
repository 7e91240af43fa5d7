using System.Diagnostics;

namespace Punctual.Cli;

/// <summary>
/// What a command has of the outside world. Results go to <paramref name="Out"/>; progress and warnings to
/// <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    /// <summary>Whether a person watches <see cref="Error"/>.</summary>
    public bool IsLive { get; init; }

    public CancellationToken Stop { get; init; }

    public Stopwatch Clock { get; } = Stopwatch.StartNew();

    /// <summary>Names come from files, and must not steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));

    public void Say(string kind, string message) => Error.WriteLine($"{kind}: {Printable(message)}");
}
