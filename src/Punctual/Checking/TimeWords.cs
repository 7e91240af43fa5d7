using System.Globalization;

namespace Punctual;

/// <summary>
/// Writes the ticks in a message. In an interpolated string, <c>:start</c>, <c>:end</c> and <c>:span</c> say what a
/// number is.
/// </summary>
internal class TimeWords : IFormatProvider, ICustomFormatter
{
    public static TimeWords Ticks { get; } = new();

    public virtual string Start(long tick) => tick.ToString(CultureInfo.InvariantCulture);

    public virtual string End(long tick) => Start(tick);

    public virtual string Span(long ticks) => Start(ticks);

    public string Say(FormattableString message) => message.ToString(this);

    object? IFormatProvider.GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider) =>
        (format, arg) switch
        {
            ("start", long tick) => Start(tick),
            ("end", long tick) => End(tick),
            ("span", long ticks) => Span(ticks),
            (_, FormattableString clause) => Say(clause),
            (_, IFormattable value) => value.ToString(format, CultureInfo.InvariantCulture),
            _ => arg?.ToString() ?? "",
        };
}
