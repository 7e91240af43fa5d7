namespace Punctual.Solving.Conflicts;

internal static class Shrinking
{
    /// <summary>
    /// Leaves out items in ever smaller groups, the last first, wherever the rest still passes a test. If it is not
    /// stopped, no single item of the result can be left out.
    /// </summary>
    public static T[] Least<T>(T[] items, Func<T[], bool> passes, Func<bool> goesOn)
    {
        int group = items.Length;
        while (group > 0 && goesOn())
        {
            int end = items.Length;
            while (end > 0 && goesOn())
            {
                int start = Math.Max(0, end - group);
                T[] rest = [.. items[..start], .. items[end..]];
                items = passes(rest) ? rest : items;
                end = start;
            }

            group = group == 1 ? 0 : (Math.Min(group, items.Length) + 1) / 2;
        }

        return items;
    }
}
