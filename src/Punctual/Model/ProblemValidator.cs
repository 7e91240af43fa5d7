using static System.FormattableString;

namespace Punctual;

/// <summary>The rules that each field of a problem must meet on its own.</summary>
internal sealed partial class ProblemValidator
{
    public const long MaxTime = 1_000_000_000_000_000;
    public const decimal MaxCost = 1_000_000_000_000m;
    public const int CostPlaces = 6;
    public const int MaxTerms = 1000;

    /// <summary>Each alternative counts.</summary>
    public const int MaxOperations = 2_000_000;

    /// <summary>The limit on the sum, over machines, of the square of the number of families in their setups.</summary>
    public const long MaxSetupCells = 16_000_000;

    private readonly HashSet<string> machines = new(StringComparer.Ordinal);
    private readonly HashSet<string> jobs = new(StringComparer.Ordinal);

    private long setupCells;
    private long ways;

    // The place being read. A path is put together only for a fault.
    private string section = "resources";
    private int item = -1;
    private int step = -1;
    private string? jobId;

    public static string TooManyOperations =>
        Invariant($"there are more than the limit of {MaxOperations:N0} operations, counting each alternative");

    public static void Validate(Problem problem) => new ProblemValidator().Check(problem);

    private void Check(Problem problem)
    {
        for (item = 0; item < problem.Resources.Count; item++)
            Check(problem.Resources[item]);

        section = "materials";
        for (item = 0; item < problem.Materials.Count; item++)
            Check(problem.Materials[item]);

        section = "machines";
        for (item = 0; item < problem.Machines.Count; item++)
            Check(problem.Machines[item]);

        section = "jobs";
        for (item = 0; item < problem.Jobs.Count; item++)
            Check(problem.Jobs[item]);

        section = "objective";
        item = -1;
        jobId = null;
        Cost(problem.Objective.Makespan, "makespan");
        Cost(problem.Objective.MaxLateness, "maxLateness");
        Cost(problem.Objective.TotalLateness, "totalLateness");
    }

    private void Check(Machine? machine)
    {
        Id(machine?.Id, machines, "machine");
        Spans(machine!.Downtime, "downtime");
        ShopFloor(machine);
        var pairs = new HashSet<(string?, string?)>();
        foreach ((int i, Setup? setup) in machine.Setups.Index())
        {
            if (setup is null || !pairs.Add((setup.From, setup.To)))
            {
                throw Fault(
                    $"setups[{i}]",
                    setup is null
                        ? "a setup is null"
                        : $"machine '{machine.Id}' has two setups from '{setup.From}' to '{setup.To}'"
                );
            }

            Length(setup.Time, "time", ("setups", i));
            Cost(setup.Cost, "cost", ("setups", i));
        }

        long families = machine.Setups.SelectMany(setup => (string?[])[setup.From, setup.To]).Distinct().Count();
        if ((setupCells += families * families) > MaxSetupCells)
        {
            throw Fault(
                "setups",
                Invariant($"machine '{machine.Id}' has setups between {families:N0} families; ")
                    + Invariant($"the squares of those numbers may add up to {MaxSetupCells:N0} over all machines")
            );
        }
    }

    private void Check(Job? job)
    {
        jobId = null;
        Id(job?.Id, jobs, "job");
        jobId = job!.Id;
        Terms(job.Release, job.Deadline, job.Due, job.Earliness, job.Tardiness);
        Curve(job.Penalties, job.ForbiddenEnds, job.Due is null ? 0 : job.Tardiness);
        Cost(job.RejectionCost ?? 0, "rejectionCost");
        if (job.Operations.Count == 0)
            throw Fault("operations", "a job needs at least one operation");

        for (step = 0; step < job.Operations.Count; step++)
            Check(job.Operations[step] ?? throw Fault("machine", "an operation is null"));
        for (step = 0; step < job.Operations.Count; step++)
            ShopFloor(job.Operations[step], job.Operations.ElementAtOrDefault(step + 1));
        step = -1;
        if (
            job.Operations.Any(operation => operation.Step is not null)
            && Enumerable
                .Range(0, job.Operations.Count)
                .CountBy(job.LabelOf)
                .FirstOrDefault(label => label.Value > 1)
                .Key
                is { } twice
        )
        {
            throw Fault("operations", $"two operations are step {twice}");
        }
    }

    private void Check(Operation operation)
    {
        IReadOnlyList<Alternative> alternatives = operation.Alternatives;
        if ((ways += alternatives.Count) > MaxOperations)
            throw Fault("machine", TooManyOperations);
        for (int i = 0; i < alternatives.Count; i++)
        {
            (string? machine, long duration) = alternatives[i];
            (string, int)? within = alternatives.Count > 1 ? ("alternatives", i) : null;
            if (machine is null)
                throw Fault("machine", "an operation needs a machine, or Machine.None", within);
            if (machine != Machine.None)
                Known(machine, machines, "machine", "machine", within);
            if (alternatives[i].Needs.Count > 0)
                Needs(alternatives[i].Needs, $"alternatives[{i}].needs");
            Length(duration, "duration", within);
            Cost(alternatives[i].Cost, "cost", within);
        }

        Terms(operation.Release, operation.Deadline, operation.Due, operation.Earliness, operation.Tardiness);
        Curve(operation.Penalties, operation.ForbiddenEnds, operation.Due is null ? 0 : operation.Tardiness);
        Cost(operation.Cost, "cost");
        Length(operation.MinWait, "minWait");
    }

    private void Curve(IReadOnlyList<Penalty?> penalties, IReadOnlyList<Period> forbidden, decimal lastRate)
    {
        if (Math.Max(penalties.Count, forbidden.Count) > MaxTerms)
        {
            throw Fault(
                penalties.Count > MaxTerms ? "penalties" : "forbiddenEnds",
                Invariant($"the list is longer than the limit of {MaxTerms:N0}")
            );
        }

        Spans(forbidden, "forbiddenEnds");
        for (int i = 0; i < penalties.Count; i++)
        {
            Penalty penalty = penalties[i] ?? throw Fault($"penalties[{i}]", "a penalty is null");
            Time(penalty.Time, penalty.IsAfter ? "after" : "before", ("penalties", i));
            Amount(penalty.Rate, "rate", ("penalties", i));
            Amount(penalty.Fee, "fee", ("penalties", i));
            lastRate += penalty.IsAfter ? penalty.Rate : 0;
        }

        if (lastRate < 0)
        {
            throw Fault(
                "penalties",
                Invariant($"the rates after the last time add up to {lastRate}, so a later end would always be cheaper")
            );
        }
    }

    private void Spans(IReadOnlyList<Period> periods, string list)
    {
        for (int i = 0; i < periods.Count; i++)
            Span(periods[i].Start, periods[i].End, (list, i));
    }

    private void Span(long start, long end, (string, int) within)
    {
        Time(start, "start", within);
        Time(end, "end", within);
        if (end < start)
            throw Fault("end", Invariant($"the period ends at {end}, before its start at {start}"), within);
    }

    private void Known(string? id, HashSet<string> ids, string kind, string field, (string, int)? within)
    {
        if (id is null || !ids.Contains(id))
            throw Fault(field, $"unknown {kind} '{id}'{Spelling.Hint(id ?? "", ids)}", within);
    }

    private void Id(string? id, HashSet<string> seen, string kind)
    {
        if (string.IsNullOrWhiteSpace(id))
            throw Fault("id", $"a {kind} needs an id");
        if (!seen.Add(id))
            throw Fault("id", $"duplicate {kind} id '{id}'");
    }

    private void Terms(long release, long? deadline, long? due, decimal earliness, decimal tardiness)
    {
        Time(release, "release");
        Time(deadline, "deadline");
        Time(due, "due");
        Cost(earliness, "earliness");
        Cost(tardiness, "tardiness");
    }

    private void Length(long value, string field, (string, int)? within = null)
    {
        if (value < 0)
            throw Fault(field, Invariant($"{field} {value} is negative"), within);
        Time(value, field, within);
    }

    private void Time(long? value, string field, (string, int)? within = null)
    {
        if (value is > MaxTime or < -MaxTime)
            throw Fault(field, Invariant($"{field} {value} is too large; the limit is ±{MaxTime:N0}"), within);
    }

    private void Cost(decimal value, string field, (string, int)? within = null)
    {
        if (value < 0)
            throw Fault(field, Invariant($"{field} {value} is negative"), within);
        Amount(value, field, within);
    }

    private void Amount(decimal value, string field, (string, int)? within)
    {
        if (Math.Abs(value) > MaxCost)
            throw Fault(field, Invariant($"{field} {value} is too large; the limit is {MaxCost:N0}"), within);
        if (decimal.Round(value, CostPlaces) != value)
            throw Fault(field, Invariant($"{field} {value} has more than {CostPlaces} decimal places"), within);
    }

    private InvalidProblemException Fault(string field, string reason, (string List, int Index)? within = null)
    {
        string path =
            section
            + (item < 0 ? "" : $"[{item}]")
            + (step < 0 ? "" : $".operations[{step}]")
            + (within is var (list, index) ? $".{list}[{index}]" : "")
            + "."
            + field;
        return new(path, jobId is null ? reason : $"{reason} (job '{jobId}')", section == "jobs" ? item : -1);
    }
}
