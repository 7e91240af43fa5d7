using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Punctual.Cli;

/// <summary>Options that take a number within bounds, and say so when they get something else.</summary>
internal static class Numbers
{
    public static Option<long?> Whole(string name, string description, long least, long most) =>
        Create(name, "N", description, NumberStyles.Integer, least, most, "a whole number");

    public static Option<double?> Real(string name, string unit, string description, double least, double most) =>
        Create(name, unit, description, NumberStyles.Float, least, most, "a number");

    private static Option<T?> Create<T>(
        string name,
        string unit,
        string description,
        NumberStyles style,
        T least,
        T most,
        string kind
    )
        where T : struct, INumber<T>, IMinMaxValue<T> =>
        new(name)
        {
            HelpName = unit,
            Description = description,
            CustomParser = argument =>
            {
                string text = argument.Tokens[0].Value;
                if (
                    T.TryParse(text, style, CultureInfo.InvariantCulture, out T value)
                    && value >= least
                    && value <= most
                )
                {
                    return value;
                }

                argument.AddError(
                    $"{name} must be "
                        + $"{kind}{(least == T.MinValue ? "" : $" from {least}")}"
                        + $"{(most == T.MaxValue ? "" : $" to {most}")}, not '{text}'"
                );
                return null;
            },
        };
}
