using System.Globalization;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>A way to search. It keeps no state, so one instance serves any number of searches at once.</summary>
internal abstract class Method(string name, string summary, params MethodOption[] options)
{
    public MethodDescription Description { get; } = new(name, summary, Array.AsReadOnly(options));

    /// <summary>The rules that the method knows of.</summary>
    protected virtual ShopRules Rules => ShopRules.None;

    /// <summary>Why the method cannot take this shop, or null.</summary>
    public string? Refusal(Shop shop) =>
        ShopProperties.Only(Rules)(shop) is { } reason
            ? $"{reason}; auto, annealing and cpsat take those"
            : UnsupportedReason(shop);

    /// <summary>Sets up what the threads of one search share, and returns what each of them runs.</summary>
    public abstract Action<Worker> Prepare(Shop shop, Settings settings);

    /// <summary>The method's own reasons for a <see cref="Refusal"/>.</summary>
    protected virtual string? UnsupportedReason(Shop shop) => null;
}

/// <summary>The checked values of a method's options.</summary>
internal sealed class Settings
{
    private readonly IReadOnlyDictionary<string, string> given;

    /// <exception cref="InvalidOptionsException">
    /// The method has no such option, or it does not take the value.
    /// </exception>
    public Settings(MethodDescription method, IReadOnlyDictionary<string, string> given)
    {
        this.given = given;
        string[] names = [.. method.Options.Select(option => option.Name)];
        foreach ((string name, string value) in given)
        {
            MethodOption option = method.Options.FirstOrDefault(option => option.Name == name)
                ?? throw new InvalidOptionsException(
                    $"method '{method.Name}' has no option '{name}'; it has "
                        + $"{(names.Length == 0 ? "none" : string.Join(", ", names))}"
                );
            if (!option.Allows(value))
            {
                throw new InvalidOptionsException(
                    $"option '{name}' of method '{method.Name}' must be {option.Values}, not '{value}'"
                );
            }
        }
    }

    public string Text(MethodOption option) => given.GetValueOrDefault(option.Name, option.Default).ToLowerInvariant();

    public bool IsGiven(MethodOption option) => given.ContainsKey(option.Name);

    /// <summary>Whether the option has another value than its default.</summary>
    public bool IsChanged(MethodOption option) => Text(option) != option.Default;

    public double Number(MethodOption option) => double.Parse(Text(option), CultureInfo.InvariantCulture);

    public int Count(MethodOption option) => (int)Number(option);

    /// <summary>The member whose name is the choice without its hyphens.</summary>
    public T Choice<T>(MethodOption option)
        where T : struct, Enum =>
        Enum.Parse<T>(Text(option).Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
}
