using System.Runtime.CompilerServices;

namespace Punctual.Solving.Conflicts;

/// <summary>Pieces of messages, whose times stay ticks until they are said.</summary>
internal static class Phrases
{
    private const int MostListed = 6;

    /// <summary>The first few, and a count of the rest.</summary>
    public static FormattableString Some(IEnumerable<object> items, string separator = ", ")
    {
        object[] all = [.. items];
        int shown = all.Length <= MostListed + 1 ? all.Length : MostListed;
        string format = string.Join(separator, Enumerable.Range(0, shown).Select(k => $"{{{k}}}"));
        string rest = shown < all.Length ? FormattableString.Invariant($" and {all.Length - shown} more") : "";
        return FormattableStringFactory.Create(format + rest, all[..shown]);
    }

    /// <summary>A job, or one of its operations.</summary>
    public static string Name(Job job, int step) =>
        step == Rule.Whole || job.Operations.Count == 1 ? job.Id : job.NameOf(step);
}
