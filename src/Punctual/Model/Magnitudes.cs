using System.Numerics;
using static System.FormattableString;

namespace Punctual;

/// <summary>How large a problem's times and costs can get. The search prices in 64-bit multiples of <paramref name="CostUnit"/>.</summary>
/// <param name="Horizon">No machine order needs an end later than this for its best timing.</param>
/// <param name="CostUnit">The greatest common divisor of all rates and weights.</param>
internal readonly record struct Magnitudes(long Horizon, decimal CostUnit)
{
    /// <summary>The limit on (sum of rates in units) × (span of time). The search's sums stay within a few times this.</summary>
    public const long MaxCostUnits = 1L << 58;

    private const decimal Millionths = 1_000_000m;
    private const long MaxHorizon = 1L << 56;

    /// <exception cref="InvalidProblemException">A cost could overflow.</exception>
    public static Magnitudes Of(Problem problem)
    {
        var tally = new Tally();
        for (int j = 0; j < problem.Jobs.Count; j++)
        {
            Job job = problem.Jobs[j];
            tally.Add(j, job.Release, job.Due, job.Earliness, job.Tardiness);
            tally.AddRate(job.Due is null ? 0 : problem.Objective.TotalLateness);
            foreach (Operation operation in job.Operations)
            {
                tally.Add(j, operation.Release, operation.Due, operation.Earliness, operation.Tardiness);
                tally.AddWork(j, operation.Duration);
            }
        }

        tally.AddRate(problem.Objective.Makespan);
        tally.AddRate(problem.Objective.MaxLateness);
        return tally.Close(problem);
    }

    private sealed class Tally
    {
        private Int128 rates;
        private Int128 work;
        private long divisor;
        private long earliest;
        private long latest;
        private (long Time, int Job) largest = (0, -1);

        public void Add(int job, long release, long? due, decimal earliness, decimal tardiness)
        {
            latest = Math.Max(latest, Math.Max(release, due ?? 0));
            earliest = Math.Min(earliest, due ?? 0);
            Note(job, Math.Max(release, Math.Abs(due ?? 0)));
            if (due is null)
                return;
            AddRate(earliness);
            AddRate(tardiness);
        }

        public void AddWork(int job, long duration)
        {
            work += duration;
            Note(job, duration);
        }

        public void AddRate(decimal rate)
        {
            if (rate == 0)
                return;
            long scaled = (long)(rate * Millionths);
            rates += scaled;
            for (long rest = scaled; rest != 0;)
                (divisor, rest) = (rest, divisor % rest);
        }

        public Magnitudes Close(Problem problem)
        {
            long unit = divisor == 0 ? (long)Millionths : divisor;
            BigInteger span = (BigInteger)work + latest - earliest;

            // The second test keeps the checker's decimal sums, which have 28 digits, exact.
            BigInteger worst = span * (BigInteger)rates;
            if (span <= MaxHorizon && worst / unit <= MaxCostUnits && worst < BigInteger.Pow(10, 27))
                return new((long)work + latest, unit / Millionths);

            throw new InvalidProblemException(
                $"jobs[{largest.Job}]",
                Invariant($"times and rates are together too large to price exactly: time spans {span:N0} ticks, and the rates add up to ")
                + Invariant($"{rates / unit:N0} steps of {unit / Millionths}. The largest time, {largest.Time:N0}, is in job ")
                + $"'{problem.Jobs[largest.Job].Id}'. Use a coarser unit of time, a later origin, or rates with fewer digits",
                largest.Job);
        }

        private void Note(int job, long time)
        {
            if (time > largest.Time)
                largest = (time, job);
        }
    }
}
