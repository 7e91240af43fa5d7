namespace Punctual.Tests;

public class WorkingTimeTests
{
    private const long Day = 1440;

    [Theory]
    [InlineData(new long[] { 4, 6, 9, 12 })]
    [InlineData(new long[] { 7, 11, 1009, 1013, 1019, 1021 })]
    public void Every_query_agrees_with_counting_ticks(long[] cycles)
    {
        const int Ticks = 400;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            BreakPeriod Break(long? every)
            {
                long start = random.Next(-10, 60);
                return new(start, start + random.Next(every is null ? 15 : 4), every);
            }

            BreakPeriod[] breaks =
            [
                .. cycles.Where(_ => random.Next(4) > 0).Select(every => Break(every)),
                .. Enumerable.Range(0, random.Next(4)).Select(_ => Break(null)),
            ];
            bool IsOpen(long tick) =>
                !breaks.Any(gap => tick >= gap.Start && (tick - gap.Start) % (gap.Every ?? 1000) < gap.End - gap.Start);
            long[] open = [.. Enumerable.Range(0, Ticks).Select(tick => (long)tick).Where(IsOpen)];
            var time = new WorkingTime(breaks);
            for (long from = 0; from < 100; from += random.Next(1, 9))
            {
                long to = from + random.Next(80);
                long[] ahead = [.. open.Where(tick => tick >= from)];
                long[] within = [.. ahead.Where(tick => tick < to)];
                Assert.Equal(within.Length, time.Between(from, to));
                Assert.Equal(within, time.OpenSpans(from, to).SelectMany(Each));
                Assert.Equal(Each(new(from, to)).Except(within), time.ClosedSpans(from, to).SelectMany(Each));
                Assert.Equal(Each(new(from, to)).Except(within).FirstOrDefault(to), time.NextClosed(from, to));
                Assert.Equal(ahead.Length == 0 ? null : ahead[0], time.NextOpen(from));
                if (within.Length == 0)
                    continue;
                Assert.Equal(within[^1] + 1, time.End(from, within.Length));
                Assert.Equal(within[0], time.LatestStart(to, within.Length));
            }
        }
    }

    [Fact]
    public void Shifts_repeat_without_a_horizon()
    {
        const long Days = 500_000_000_000;
        var time = new WorkingTime([new(480, Day, Day), new((Days - 1) * Day, Days * Day)]);
        Assert.Equal((Days * Day) + 480, time.End(0, Days * 480));
        Assert.Equal((Days - 1) * 480, time.Between(0, Days * Day));
        Assert.Equal(Days * Day, time.NextOpen(((Days - 2) * Day) + 480));
    }

    [Fact]
    public void Work_never_ends_once_the_breaks_leave_no_tick()
    {
        var time = new WorkingTime([new(10, 13, 6), new(13, 16, 6)]);
        Assert.Equal(10, time.End(0, 10));
        Assert.Null(time.End(0, 11));
        Assert.Null(time.NextOpen(10));
    }

    private static IEnumerable<long> Each(Period span) =>
        Enumerable.Range(0, (int)(span.End - span.Start)).Select(k => span.Start + k);
}
