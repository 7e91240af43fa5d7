using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;

namespace Punctual.Formats;

/// <summary>
/// A time zone from NodaTime's own database, so that it is the same on every machine. Instants are seconds since the
/// year 1, in UTC.
/// </summary>
internal sealed class Zone
{
    private const long UnixEpoch = 62_135_596_800;

    private static readonly ConcurrentDictionary<string, Zone> Found = new(StringComparer.OrdinalIgnoreCase);

    private readonly DateTimeZone zone;

    // From this instant on, the clocks stay as they are.
    private readonly long lastChange;

    private Zone(DateTimeZone zone, long lastChange = long.MaxValue)
    {
        this.zone = zone;
        this.lastChange = lastChange;
    }

    public string Id => zone.Id;

    /// <summary>By its IANA name in any letter case, its Windows name, or as a fixed offset such as UTC+02.</summary>
    public static Zone? Find(string? name)
    {
        if (name is null)
            return null;
        if (Found.TryGetValue(name, out Zone? known))
            return known;
        IDateTimeZoneProvider all = DateTimeZoneProviders.Tzdb;
        string id = all.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name)
            ?? name;
        return all.GetZoneOrNull(id) is { } zone ? Found[name] = new(zone) : null;
    }

    public static Zone Fixed(TimeSpan offset) => new(DateTimeZone.ForOffset(Offset.FromTimeSpan(offset)));

    /// <summary>A zone in which each of these moments has the offset that it is written with, or null.</summary>
    public static Zone? Explaining(IReadOnlyCollection<DateTimeOffset> moments)
    {
        string[] likeliest = ["CET", "WET", "EET", "US/Eastern", "US/Central", "US/Mountain", "US/Pacific"];
        return likeliest
            .Concat(DateTimeZoneProviders.Tzdb.Ids)
            .Select(id => new Zone(DateTimeZoneProviders.Tzdb[id]))
            .FirstOrDefault(zone =>
                moments.All(moment =>
                    zone.OffsetAt(moment.UtcTicks / TimeSpan.TicksPerSecond) == (int)moment.Offset.TotalSeconds
                )
            );
    }

    public static string Unknown(string name) =>
        $"unknown time zone '{name}'"
        + (
            Spelling.Hint(name, DateTimeZoneProviders.Tzdb.Ids) is { Length: > 0 } hint
                ? hint
                : "; use a name such as Europe/Berlin"
        );

    /// <summary>The same zone, with clocks that change no more from the start of this date.</summary>
    public Zone Until(DateOnly? date) => date is { } last ? new(zone, InstantOf(last.ToDateTime(default))) : this;

    /// <summary>A time that the clocks skip moves on by the skip, and one that they repeat is the first.</summary>
    public long InstantOf(DateTime local)
    {
        long instant = zone.AtLeniently(LocalDateTime.FromDateTime(local)).ToInstant().ToUnixTimeSeconds() + UnixEpoch;
        return instant <= lastChange ? instant : (local.Ticks / TimeSpan.TicksPerSecond) - OffsetAt(lastChange);
    }

    /// <summary>After the last change, an offset that the true clocks show stands for their time of day.</summary>
    public long InstantOf(DateTime local, TimeSpan? offset)
    {
        if (offset is not { } written)
            return InstantOf(local);
        long instant = (local - written).Ticks / TimeSpan.TicksPerSecond;
        int kept = OffsetAt(instant);
        if (instant <= lastChange || written.TotalSeconds == kept)
            return instant;
        return instant + zone.GetUtcOffset(Instant.FromUnixTimeSeconds(instant - UnixEpoch)).Seconds - kept;
    }

    public int OffsetAt(long instant) => zone.GetUtcOffset(At(instant)).Seconds;

    /// <summary>The instants within a span at which the clocks change.</summary>
    public IEnumerable<long> Changes(long from, long to) =>
        zone.GetZoneIntervals(At(from), At(to))
            .Skip(1)
            .Select(interval => interval.Start.ToUnixTimeSeconds() + UnixEpoch);

    private Instant At(long instant) => Instant.FromUnixTimeSeconds(Math.Min(instant, lastChange) - UnixEpoch);
}
