namespace Punctual.Formats;

/// <summary>Which work the printed lists hold. Times are ticks.</summary>
public sealed record WorkListOptions
{
    /// <summary>Work that has ended by then is left off. By default, the plan's first start.</summary>
    public long? From { get; init; }

    /// <summary>Work that starts then or later is left off. By default, <see cref="Days"/> say when that is.</summary>
    public long? Until { get; init; }

    /// <summary>
    /// With a calendar: how many days the lists cover. A day counts if the plan starts work on it; by default, 3.
    /// </summary>
    public int Days { get; init; } = 3;

    /// <summary>The names of the <see cref="Tag"/>s to show. By default, the first three that there are.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The machines and people to list. By default, all that have work.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>What each page says that it belongs to.</summary>
    public string Title { get; init; } = "Plan";
}

/// <summary>Paper for the floor: one page for each machine and person, with their work of the next days.</summary>
public static class WorkLists
{
    /// <summary>A page that needs nothing else, and prints each list on a sheet of its own.</summary>
    /// <exception cref="InvalidOptionsException">
    /// An option is out of range, or names what the problem lacks.
    /// </exception>
    public static string ToHtml(Problem problem, Schedule schedule, WorkListOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);
        return new WorkListPage(new(new(problem, schedule, new()), options ?? new())).ToString();
    }
}
