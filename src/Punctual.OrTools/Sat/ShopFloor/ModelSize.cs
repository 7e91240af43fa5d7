namespace Punctual.OrTools.ShopFloor;

/// <summary>Estimates of the parts of a model that can grow out of hand.</summary>
internal static class ModelSize
{
    private const long MostPairs = 300_000;
    private const long MostModes = 500_000;

    /// <summary>The limit on <see cref="Breaks"/>, beyond which a model takes seconds to build.</summary>
    public const long MostBreaks = 2_000_000;

    /// <summary>Why the model is too large over any horizon, or null.</summary>
    public static string? Refusal(Problem problem)
    {
        var staffing = new Staffing(problem);
        var modes = problem.Machines.Append(new(Machine.None)).ToDictionary(machine => machine.Id, _ => 0.0);
        foreach (Operation operation in problem.Jobs.SelectMany(job => job.Operations))
        {
            foreach (Alternative way in operation.Alternatives)
                modes[way.Machine] += staffing.CountModes(operation, way);
        }

        if (modes.Values.Sum() + problem.Machines.Sum(machine => staffing.CountCrews(machine.SetupNeeds)) > MostModes)
            return FormattableString.Invariant($"its operations have more than {MostModes:N0} ways to run");
        double pairs = problem
            .Machines.Where(machine => machine.BatchCapacity is not null || SetupConstraints.Apply(machine))
            .Sum(machine => modes[machine.Id] * modes[machine.Id]);
        return pairs <= MostPairs
            ? null
            : FormattableString.Invariant(
                $"it has {pairs:N0} ordered pairs of operations that may share a setup or a batch, "
            ) + FormattableString.Invariant($"and the limit is {MostPairs:N0}");
    }

    /// <summary>How many repeats of breaks and periods the windows meet, summed over all ways to run.</summary>
    public static double Breaks(Problem problem, TimeWindows windows)
    {
        static double PerTick(IEnumerable<long?> cycles) => cycles.Sum(every => 1.0 / every ?? 0);
        var resources = problem.Resources.ToDictionary(
            resource => resource.Id,
            resource => PerTick(resource.Breaks.Select(gap => gap.Every))
        );
        double OfNeeds(IEnumerable<Need> needs) => needs.Sum(need => need.AnyOf.Max(id => resources[id]));
        var machines = problem.Machines.ToDictionary(
            machine => machine.Id,
            machine => PerTick(machine.Breaks.Select(gap => gap.Every)) + OfNeeds(machine.SetupNeeds)
        );

        double count =
            windows.Horizon
            * PerTick(problem.Resources.SelectMany(resource => resource.Periods).Select(period => period.Every));
        foreach ((int j, Job job) in problem.Jobs.Index())
        {
            foreach ((int i, Operation operation) in job.Operations.Index())
            {
                long length = Math.Max(0, windows[j, i].End - windows[j, i].Start);
                count +=
                    length
                    * operation.Alternatives.Sum(way =>
                        machines.GetValueOrDefault(way.Machine) + OfNeeds(operation.NeedsOf(way))
                    );
            }
        }

        // Resources and setups list their breaks from time 0.
        return count + (windows.Horizon * (resources.Values.Sum() + machines.Values.Sum()));
    }
}
