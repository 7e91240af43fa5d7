namespace Punctual;

/// <summary>An amount of one resource, held in each tick that an operation or a setup works.</summary>
public sealed record Need
{
    /// <summary>A need for this resource.</summary>
    public Need(string resource)
        : this([resource]) { }

    /// <summary>A need that any one of these resources can meet, for the whole of the work.</summary>
    public Need(IEnumerable<string> anyOf)
    {
        ArgumentNullException.ThrowIfNull(anyOf);
        AnyOf = Lists.Frozen(anyOf);
    }

    /// <summary>The ids of the resources that can meet the need.</summary>
    public IReadOnlyList<string> AnyOf { get; }

    /// <summary>How much of the chosen resource is held. By default, 1.</summary>
    public int Amount { get; init; } = 1;
}
