using Punctual.Shops;

namespace Punctual.Tests;

public class PiecewiseTests
{
    private const long Infinite = Piecewise.Infinite;

    private static readonly long[] Work = [.. Enumerable.Range(-70, 141).Select(tick => (long)tick)];

    [Fact]
    public void Each_operation_equals_evaluation_at_every_tick()
    {
        var result = new Piecewise();
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            (Piecewise a, Func<long, long> f) = Draw(random);
            (Piecewise b, Func<long, long> g) = Draw(random);
            long shift = random.Next(-9, 10);
            long lift = random.Next(-9, 10);
            void Same(Piecewise function, Func<long, long> expected) =>
                Assert.Equal(Work.Select(expected), Work.Select(function.At));

            Same(a, f);
            Same(a.Mirrored(shift), t => f(shift - t));
            result.SetShift(a, shift, lift);
            Same(result, t => Plus(f(t - shift), lift));
            result.SetSum(a, shift, lift, b);
            Same(result, t => Plus(Plus(f(t - shift), lift), g(t)));
            result.SetMinimum(a, b, shift, lift);
            Same(result, t => Math.Min(f(t), Plus(g(t - shift), lift)));
            result.SetRunningMinimum(a);
            Same(result, t => Work.TakeWhile(tick => tick <= t).Min(f));

            long[] sums = [.. Work.Select(t => Plus(f(t), g(-t - shift)))];
            Assert.Equal(
                sums.Min() == Infinite ? (Infinite, 0) : (sums.Min(), Work[Array.IndexOf(sums, sums.Min())]),
                Piecewise.LeastSum(a, b, shift)
            );
        }
    }

    private static long Plus(long a, long b) => Math.Max(a, b) == Infinite ? Infinite : a + b;

    // With jumps and holes.
    private static (Piecewise, Func<long, long>) Draw(Random random)
    {
        List<Segment> segments = [];
        Dictionary<long, long> values = [];
        for (
            long from = random.Next(-40, 0), to, value = 0;
            from < 30 && random.Next(10) > 0;
            from = to + 1 + (random.Next(3) == 0 ? random.Next(6) : 0)
        )
        {
            to = from + random.Next(9);
            value = random.Next(2) == 0 ? value : random.Next(-20, 20);
            long slope = random.Next(-3, 4);
            segments.Add(new(from, to, value, slope));
            for (long t = from; t <= to; t++, value += slope)
                values[t] = value;
        }

        return (new([.. segments]), t => values.GetValueOrDefault(t, Infinite));
    }
}
