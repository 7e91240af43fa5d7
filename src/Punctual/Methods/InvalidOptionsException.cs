namespace Punctual;

/// <summary>Solver options are wrong, or name a method that does not fit the problem.</summary>
public sealed class InvalidOptionsException : ArgumentException
{
    internal InvalidOptionsException(string message)
        : base(message) { }

    private InvalidOptionsException(FormattableString text, TimeWords words)
        : base(words.Say(text)) => Text = text;

    /// <summary>The message, if it has times that can be said as dates.</summary>
    internal FormattableString? Text { get; }

    internal static InvalidOptionsException WithTimes(FormattableString text) => new(text, TimeWords.Ticks);
}
