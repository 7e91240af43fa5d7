namespace Punctual.Formats;

/// <summary>
/// Questions a plan that would end years after its due dates: more often a unit or the start is wrong.
/// </summary>
internal sealed class Plausibility(Problem problem, List<OrderEntry> jobs, Timescale scale, Reading reading)
{
    private const int WeeksInYear = 52;

    // An order book of several years may overrun by a year without a mistake.
    private const int LeastOverrun = 3;

    private readonly decimal year = Math.Max(1, scale.Length(WeeksInYear * reading.WorkingSeconds.Week));

    private static Answer Accept =>
        Answer.Setting("If that is so", TableSettings.FarLateKey, "accept") with
        {
            Ignores = true,
        };

    public void Check()
    {
        int[] due =
        [
            .. Enumerable.Range(0, jobs.Count).Where(k => problem.Jobs[k] is { Due: not null, RejectionCost: null }),
        ];
        bool hasUnit = reading.IsDated || reading.NamedUnit is not null;
        if (due.Length == 0 || !hasUnit || reading.Settings.Choice(TableSettings.FarLateKey) == "accept")
            return;
        int last = due.MaxBy(k => problem.Jobs[k].Due);
        long lastDue = problem.Jobs[last].Due!.Value;
        int longest = due.MaxBy(k => Work(problem.Jobs[k]));
        (string machines, decimal load) = Bottleneck(due.Select(k => problem.Jobs[k]));
        string cure = "check the units and the quantities, and whether times are per piece or per lot";
        if (lastDue < -2 * year && reading.Settings.Start is null)
        {
            string doubt =
                $"even the last order was due {Years(-lastDue)} before the plan starts; --start sets the start";
            reading.Ask(jobs[last].Source.FaultAt(Field.Due, doubt), Accept);
        }
        else if (IsFarPast(Work(problem.Jobs[longest]), problem.Jobs[longest].Due!.Value))
        {
            string doubt =
                $"this order alone takes {Years(Work(problem.Jobs[longest]))}, far past its due date; {cure}";
            reading.Ask(jobs[longest].Source.FaultAt(Field.Order, doubt), Accept);
        }
        else if (IsFarPast(load, lastDue))
        {
            reading.Ask(
                new(reading.Path, null, $"{machines} would work for {Years(load)}, far past the last due date; {cure}"),
                Accept
            );
        }

        reading.Check();
    }

    private static decimal Shortest(Operation operation) =>
        operation.Alternatives is [_, _, ..] ways ? ways.Min(way => way.Duration) : operation.Duration;

    private static decimal Work(Job job) => job.Operations.Sum(operation => Shortest(operation) + operation.MinWait);

    // The set of machines that has most work for each of its members.
    private (string Machines, decimal Load) Bottleneck(IEnumerable<Job> jobs)
    {
        Dictionary<string, decimal?> capacities = problem.Machines.ToDictionary(
            machine => machine.Id,
            machine => machine.BatchCapacity
        );
        var loads = new Dictionary<string, (IReadOnlyList<Alternative> Ways, decimal Load)>();
        foreach (Operation operation in jobs.SelectMany(job => job.Operations))
        {
            IReadOnlyList<Alternative> ways = operation.Alternatives;
            string key = ways is [var only] ? only.Machine : string.Join('\n', ways.Select(way => way.Machine));
            decimal share = operation.Size / capacities.GetValueOrDefault(operation.Machine) ?? 1;
            loads[key] = (ways, loads.GetValueOrDefault(key).Load + (share * Shortest(operation) / ways.Count));
        }

        (IReadOnlyList<Alternative> busiest, decimal load) = loads.Values.MaxBy(entry => entry.Load);
        return (Reading.List(busiest.Select(way => way.Machine)), load);
    }

    private bool IsFarPast(decimal end, long due) => end - Math.Max(0, due) > year && end > LeastOverrun * (decimal)due;

    private string Years(decimal ticks) => $"{PlanUnits.Text(Math.Round(ticks / year, 1))} years";
}
