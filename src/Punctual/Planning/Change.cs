namespace Punctual;

/// <summary>An operation that is new, gone, or at another time or machine, or with another crew.</summary>
public sealed class Change
{
    internal Change(ScheduledOperation? before, ScheduledOperation? after)
    {
        Before = before;
        After = after;
    }

    /// <summary>Its row in the earlier plan, or null if it is new.</summary>
    public ScheduledOperation? Before { get; }

    /// <summary>Its row in the new plan, or null if it is cancelled or rejected.</summary>
    public ScheduledOperation? After { get; }

    /// <summary>Whether the problem no longer has the step.</summary>
    internal bool IsGone { get; init; }

    /// <summary>The name that a step which is gone had, if the earlier plan says.</summary>
    internal string? GoneStep { get; init; }
}
