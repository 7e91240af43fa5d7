using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Tests;

public class CalendarTableTests
{
    private const int Length = 400;

    [Fact]
    public void Runs_agree_with_counting_ticks_within_the_table_and_beyond_it()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Rng(seed);
            BreakPeriod[] breaks = [.. Enumerable.Range(0, random.Between(1, 4)).Select(_ => RandomBreak(random))];
            bool[] open = [.. Enumerable.Range(0, Length).Select(tick => !breaks.Any(gap => Covers(gap, tick)))];
            var calendar = new Calendar(new(breaks), reach: random.Between(1, 60), breaks.Max(gap => gap.End));
            for (int i = 0; i < 20; i++)
            {
                int time = random.Below(80);
                int work = random.Between(1, 7);
                bool pauses = random.Chance(0.5);
                Period[] runs = [.. Runs(open, work).Where(run => pauses || run.End - run.Start == work)];
                Period first = runs.FirstOrDefault(run => run.Start >= time, new(Calendar.Never, Calendar.Never));
                Assert.Equal((seed, first), (seed, calendar.Earliest(time, work, pauses)));
                Period last = calendar.Latest(time, work, pauses);
                Assert.Equal(
                    (seed, runs.LastOrDefault(run => run.End <= time)),
                    (seed, last.Start < 0 ? default : last)
                );
            }
        }
    }

    private static BreakPeriod RandomBreak(Rng random)
    {
        int start = random.Below(30);
        return random.Chance(0.3)
            ? new(start, start + random.Between(1, 15))
            : new(start, start + random.Between(1, 3), 6 * random.Between(1, 2));
    }

    private static bool Covers(BreakPeriod gap, int tick) =>
        tick >= gap.Start && (tick - gap.Start) % (gap.Every ?? Length) < gap.End - gap.Start;

    private static IEnumerable<Period> Runs(bool[] open, int work)
    {
        int[] ticks = [.. Enumerable.Range(0, Length).Where(tick => open[tick])];
        return ticks.Zip(ticks.Skip(work - 1), (first, last) => new Period(first, last + 1));
    }
}
