using System.Globalization;

namespace Punctual.Formats;

/// <summary>Picks one instance of a file that holds several.</summary>
internal static class Instances
{
    /// <summary>The index of the instance of this name, or of this number from 1.</summary>
    public static int Pick(string file, string[] names, string? wanted)
    {
        string all =
            names.Length > 5 && names[^1] == $"{names.Length}" ? $"1 to {names.Length}" : string.Join(", ", names);
        if (wanted is null)
        {
            return names.Length == 1
                ? 0
                : throw new FileException(
                    file,
                    null,
                    $"the file holds {names.Length} instances; pick one with --instance: {all}"
                );
        }

        int index = Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number <= names.Length)
            index = Math.Max(0, number) - 1;
        return index >= 0
            ? index
            : throw new FileException(file, null, $"there is no instance '{wanted}'; the file holds {all}");
    }

    public static void RequireSingle(string file, string? wanted)
    {
        if (wanted is not (null or "1"))
            throw new FileException(file, null, $"--instance {wanted} does not apply: the file holds one problem");
    }
}
