using System.Numerics;
using static System.FormattableString;

namespace Punctual;

/// <summary>
/// How large a problem's times and costs can get. The search prices in 64-bit multiples of <paramref name="CostUnit"/>.
/// </summary>
/// <param name="Horizon">No machine order needs an end later than this for its best timing.</param>
/// <param name="CostUnit">
/// The greatest common divisor of all rates and weights, and of the fixed costs that a choice can change.
/// </param>
internal readonly record struct Magnitudes(long Horizon, decimal CostUnit)
{
    /// <summary>
    /// The limit on (sum of rates) × (span of time) + fixed costs, in units. The search's sums stay within a few times
    /// this.
    /// </summary>
    public const long MaxCostUnits = 1L << 58;

    private const decimal Millionths = 1_000_000m;
    private const long MaxHorizon = 1L << 56;

    /// <summary>
    /// Whether some best schedule, if there is a schedule at all, is proved to end by <see cref="Horizon"/>. It is not
    /// when repeating breaks could stretch a schedule beyond what can be priced; the horizon is then as far as can be.
    /// </summary>
    public bool IsHorizonProved { get; private init; }

    /// <exception cref="InvalidProblemException">A cost could overflow.</exception>
    public static Magnitudes Of(Problem problem)
    {
        var tally = new Tally();
        var setups = problem.Machines.ToDictionary(machine => machine.Id, tally.AddMachine, StringComparer.Ordinal);
        foreach (Resource resource in problem.Resources)
        {
            tally.AddFixedTimes(resource.Breaks.Select(gap => gap.End));
            tally.AddFixedTimes(resource.Periods.Select(period => period.End));
        }

        foreach (Material material in problem.Materials)
            tally.AddFixedTimes(material.Arrivals.Select(arrival => arrival.Time));
        foreach ((int j, Job job) in problem.Jobs.Index())
        {
            tally.Add(j, job.Release, job.Due, job.Earliness, job.Tardiness);
            tally.Add(j, job.Penalties, job.ForbiddenEnds);
            tally.AddRate(job.Due is null ? 0 : problem.Objective.TotalLateness);
            tally.AddLump(job.RejectionCost is { } price ? price - LeastProcessing(job) : 0);
            foreach (Operation operation in job.Operations)
            {
                tally.Add(j, operation.Release, operation.Due, operation.Earliness, operation.Tardiness);
                tally.Add(j, operation.Penalties, operation.ForbiddenEnds);
                tally.AddWork(j, operation, setups);
            }
        }

        tally.AddRate(problem.Objective.Makespan);
        tally.AddRate(problem.Objective.MaxLateness);
        return tally.Close(problem);
    }

    /// <summary>The fixed costs of the job in its cheapest alternatives.</summary>
    public static decimal LeastProcessing(Job job) =>
        job.Operations.Sum(operation => operation.Cost + operation.Alternatives.Min(way => way.Cost));

    private sealed class Tally
    {
        private Int128 rates;
        private Int128 lumps;
        private Int128 work;
        private Int128 divisor;
        private long earliest;
        private long latest;
        private (long Time, int Job) largest;

        /// <summary>Returns the machine's longest setup time and its highest setup cost.</summary>
        public (long Time, decimal Cost) AddMachine(Machine machine)
        {
            foreach (Setup setup in machine.Setups)
                Scale(setup.Cost);
            AddFixedTimes(machine.Downtime.Select(stop => stop.End));
            AddFixedTimes(machine.Breaks.Select(gap => gap.End));
            return machine.Setups.Count == 0
                ? default
                : (machine.Setups.Max(setup => setup.Time), machine.Setups.Max(setup => setup.Cost));
        }

        public void AddFixedTimes(IEnumerable<long> times) => latest = times.Append(latest).Max();

        public void Add(int job, long release, long? due, decimal earliness, decimal tardiness)
        {
            AddTime(job, Math.Max(0, release));
            if (due is null)
                return;
            AddTime(job, due.Value);
            AddRate(earliness);
            AddRate(tardiness);
        }

        public void Add(int job, IReadOnlyList<Penalty> penalties, IReadOnlyList<Period> forbidden)
        {
            for (int i = 0; i < forbidden.Count; i++)
                AddTime(job, Math.Max(0, forbidden[i].End));
            for (int i = 0; i < penalties.Count; i++)
            {
                // A negative fee is earned one tick on.
                AddTime(job, penalties[i].Time);
                AddTime(job, penalties[i].Time + 1);
                AddRate(penalties[i].Rate);
                AddLump(penalties[i].Fee);
            }
        }

        public void AddWork(int job, Operation operation, Dictionary<string, (long Time, decimal Cost)> setups)
        {
            IReadOnlyList<Alternative> ways = operation.Alternatives;
            long longest = 0;
            decimal cheapest = ways.Min(way => way.Cost);
            foreach (Alternative way in ways)
            {
                (long Time, decimal Cost) setup = setups.GetValueOrDefault(way.Machine);
                longest = Math.Max(longest, way.Duration + setup.Time);
                AddLump(way.Cost - cheapest);
                AddLump(setup.Cost);
            }

            work += longest + operation.MinWait;
            Note(job, Math.Max(longest, operation.MinWait));
        }

        public void AddRate(decimal rate) => rates += Scale(rate);

        public void AddLump(decimal cost) => lumps += Scale(cost);

        public Magnitudes Close(Problem problem)
        {
            Int128 unit = divisor == 0 ? (long)Millionths : divisor;
            BigInteger span = (BigInteger)work + latest - earliest;
            BigInteger longest = LongestSpan(unit);
            if (problem.Jobs.Count == 0 || span <= longest)
            {
                BigInteger needed = latest + (CyclicHorizon.Length(problem) ?? work);
                BigInteger horizon = BigInteger.Min(needed, longest + earliest);
                return new((long)horizon, (decimal)unit / Millionths) { IsHorizonProved = horizon == needed };
            }

            string fixedCosts = lumps == 0 ? "" : Invariant($", with {lumps / unit:N0} steps of fixed costs");
            throw new InvalidProblemException(
                $"jobs[{largest.Job}]",
                Invariant($"times and rates are together too large to price exactly: time spans {span:N0} ticks, ")
                    + Invariant($"and the rates add up to {rates / unit:N0} steps of {(decimal)unit / Millionths}")
                    + Invariant($"{fixedCosts}. The largest time, {largest.Time:N0}, ")
                    + $"is in job '{problem.Jobs[largest.Job].Id}'. "
                    + "Use a coarser unit of time, a later origin, or rates with fewer digits",
                largest.Job
            );
        }

        // The second limit keeps the checker's decimal sums, which have 28 digits, exact.
        private BigInteger LongestSpan(Int128 unit)
        {
            BigInteger room = BigInteger.Min((MaxCostUnits + 1) * (BigInteger)unit, BigInteger.Pow(10, 27)) - 1 - lumps;
            if (room < 0)
                return -1;
            return rates == 0 ? MaxHorizon : BigInteger.Min(MaxHorizon, room / rates);
        }

        // The size of an amount in millionths, which the unit must divide.
        private Int128 Scale(decimal amount)
        {
            Int128 scaled = amount == 0 ? 0 : (Int128)(Math.Abs(amount) * Millionths);
            Int128 rest = scaled;
            while (rest != 0)
            {
                Int128 remainder = divisor % rest;
                divisor = rest;
                rest = remainder;
            }

            return scaled;
        }

        private void AddTime(int job, long time)
        {
            earliest = Math.Min(earliest, time);
            latest = Math.Max(latest, time);
            Note(job, Math.Abs(time));
        }

        private void Note(int job, long time)
        {
            if (time > largest.Time)
                largest = (time, job);
        }
    }
}
