using NodaTime;
using NodaTime.TimeZones;

namespace Punctual.Formats;

/// <summary>A time zone from NodaTime's own database, so that it is the same on every machine. Instants are seconds since the year 1, in UTC.</summary>
internal sealed class Zone
{
    private const long UnixEpoch = 62_135_596_800;

    private readonly DateTimeZone zone;

    private Zone(DateTimeZone zone) => this.zone = zone;

    public string Id => zone.Id;

    /// <summary>By its IANA name in any letter case, or its Windows name.</summary>
    public static Zone? Find(string name) =>
        (
            DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name)
        )
            is { } id
            ? new(DateTimeZoneProviders.Tzdb[id])
            : null;

    public static string Unknown(string name) =>
        $"unknown time zone '{name}'"
        + (
            Spelling.Hint(name, DateTimeZoneProviders.Tzdb.Ids) is { Length: > 0 } hint
                ? hint
                : "; use a name such as Europe/Berlin"
        );

    /// <summary>A time that the clocks skip moves on by the skip, and one that they repeat is the first.</summary>
    public long InstantOf(DateTime local) =>
        zone.AtLeniently(LocalDateTime.FromDateTime(local)).ToInstant().ToUnixTimeSeconds() + UnixEpoch;

    public int OffsetAt(long instant) => zone.GetUtcOffset(Instant.FromUnixTimeSeconds(instant - UnixEpoch)).Seconds;

    /// <summary>The instants within a span at which the clocks change.</summary>
    public IEnumerable<long> Changes(long from, long to) =>
        zone.GetZoneIntervals(
                Instant.FromUnixTimeSeconds(from - UnixEpoch),
                Instant.FromUnixTimeSeconds(to - UnixEpoch)
            )
            .Skip(1)
            .Select(interval => interval.Start.ToUnixTimeSeconds() + UnixEpoch);
}
