namespace Punctual.Formats;

/// <summary>Names with one star, which stands for any text. Case does not count.</summary>
internal static class Wildcard
{
    /// <summary>What the star stands for in the name. Null if the name does not fit, or there is no star.</summary>
    public static string? Capture(string pattern, string name)
    {
        if (pattern.Split('*', 2) is not [var front, var back])
            return null;
        bool fits =
            name.Length >= front.Length + back.Length
            && name.StartsWith(front, StringComparison.OrdinalIgnoreCase)
            && name.EndsWith(back, StringComparison.OrdinalIgnoreCase);
        return fits ? name[front.Length..^back.Length].Trim() : null;
    }
}
