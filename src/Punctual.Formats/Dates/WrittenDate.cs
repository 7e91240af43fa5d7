namespace Punctual.Formats;

/// <summary>How a table writes moments.</summary>
internal enum DateStyle
{
    Dmy,
    Mdy,
    Ymd,

    /// <summary>Numbers are Excel's days since 1900.</summary>
    Excel,

    /// <summary>Numbers are times from the plan's start.</summary>
    Numbers,
}

/// <summary>How much of a time of day stands beside a date.</summary>
internal enum TimeShown
{
    None,

    /// <summary>As people type it.</summary>
    Minutes,

    /// <summary>As programs write it, also for a date that has no time.</summary>
    Seconds,
}

/// <summary>A date as it was written. Midnight stands for a whole day, unless it is exact.</summary>
internal readonly record struct WrittenDate(DateTime Local, TimeSpan? Offset = null)
{
    /// <summary>Whether a midnight is meant as that moment, as when it is written as 24:00 of the day before.</summary>
    public bool IsExact { get; init; }

    public TimeShown Shown { get; init; }

    public bool HasTime => IsExact || Local.TimeOfDay != TimeSpan.Zero;

    /// <summary>Systems that need a date write one of these for none.</summary>
    public bool IsPlaceholder => Local.Year is <= 1970 or >= 2999 || Local.Date == new DateTime(2099, 12, 31);

    /// <summary>The same moment on a zone's clocks. A whole day stays the day that it names.</summary>
    public WrittenDate In(Zone? zone)
    {
        if (zone is null || Offset is not { } offset || IsPlaceholder)
            return this;
        if (!HasTime)
            return this with { Offset = null };
        DateTime utc = Local - offset;
        var own = TimeSpan.FromSeconds(zone.OffsetAt(utc.Ticks / TimeSpan.TicksPerSecond));
        return this with { Local = utc + own, Offset = own, IsExact = true };
    }
}
