namespace Punctual;

/// <summary>A value of the user's own, such as a customer or a drawing's number. It changes no plan.</summary>
/// <param name="Name">What it is, as the heading of its column.</param>
/// <param name="Value">Its text.</param>
public readonly record struct Tag(string Name, string Value);
