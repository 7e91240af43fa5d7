using System.Globalization;

namespace Punctual;

/// <summary>A way to search, as the solver's options name it.</summary>
public sealed class MethodDescription
{
    internal MethodDescription(string name, string summary, params IReadOnlyList<MethodOption> options)
    {
        Name = name;
        Summary = summary;
        Options = options;
    }

    /// <summary>The method's name.</summary>
    public string Name { get; }

    /// <summary>What it does, in one line.</summary>
    public string Summary { get; }

    /// <summary>The settings that it takes.</summary>
    public IReadOnlyList<MethodOption> Options { get; }
}

/// <summary>One setting of a method.</summary>
public sealed class MethodOption
{
    private readonly Predicate<string> allows;

    private MethodOption(string name, string description, string @default, string values, Predicate<string> allows)
    {
        Name = name;
        Description = description;
        Default = @default;
        Values = values;
        this.allows = allows;
    }

    /// <summary>The option's name.</summary>
    public string Name { get; }

    /// <summary>What it changes.</summary>
    public string Description { get; }

    /// <summary>The value that holds when none is given.</summary>
    public string Default { get; }

    /// <summary>The values that it takes, in words.</summary>
    public string Values { get; }

    /// <summary>The first choice is the default.</summary>
    internal static MethodOption Choice(string name, string description, params string[] choices) =>
        new(name, description, choices[0], "one of " + string.Join(", ", choices), text =>
            choices.Contains(text, StringComparer.OrdinalIgnoreCase)
        );

    internal static MethodOption Number(string name, string description, double @default, double least, double most) =>
        new(name, description, Text(@default), $"a number from {Text(least)} to {Text(most)}", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= least
            && value <= most
        );

    internal static MethodOption Count(string name, string description, int @default, int least, int most) =>
        new(name, description, Text(@default), $"a whole number from {Text(least)} to {Text(most)}", text =>
            int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            && value >= least
            && value <= most
        );

    internal bool Allows(string value) => allows(value);

    private static string Text(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);
}
