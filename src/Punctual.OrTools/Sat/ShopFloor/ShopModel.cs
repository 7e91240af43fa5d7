using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Punctual.OrTools.ShopFloor;

/// <summary>A problem as a CP-SAT model over given windows, and the helpers that its rules build it with.</summary>
internal sealed class ShopModel
{
    private readonly LinearExprBuilder objective = LinearExpr.NewBuilder();
    private readonly BoolVar always;
    private readonly decimal fixedCost;

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ShopModel(Problem problem, TimeWindows windows, CancellationToken stopped)
    {
        Problem = problem;
        Windows = windows;
        Stopped = stopped;
        Hours = new(problem);
        Staffing = new(problem);
        Machines = problem.Machines.Append(new(Machine.None)).ToDictionary(machine => machine.Id);
        fixedCost = problem.Jobs.Sum(Magnitudes.LeastProcessing);
        always = Literal();
        Sat.AddBoolOr([always]);

        Routes = [.. problem.Jobs.Select(AddJob)];
        PrecedenceConstraints.Add(this);
        MachineConstraints.Add(this);
        ResourceConstraints.Add(this);
        MaterialConstraints.Add(this);
        CostTerms.Add(this);
        Sat.Minimize(objective);
    }

    public CpModel Sat { get; } = new();

    public Problem Problem { get; }

    public TimeWindows Windows { get; }

    public CancellationToken Stopped { get; }

    public WorkingTimes Hours { get; }

    public Staffing Staffing { get; }

    /// <summary>By id, with one that has no rules for work that takes no machine.</summary>
    public Dictionary<string, Machine> Machines { get; }

    /// <summary>By job, in the problem's order.</summary>
    public Step[][] Routes { get; }

    public IEnumerable<Step> Steps => Routes.SelectMany(route => route);

    public BoolVar Literal() => Sat.NewBoolVar("");

    /// <summary>A variable from one time to another, both included. It is the first if the second is earlier.</summary>
    public IntVar Time(Period range) => Sat.NewIntVar(range.Start, Math.Max(range.Start, range.End), "");

    /// <summary>So many literals, of which one is true if the condition is, and otherwise none.</summary>
    public BoolVar[] OneOf(int count, BoolVar condition)
    {
        if (count == 1)
            return [condition];
        BoolVar[] literals = [.. Enumerable.Range(0, count).Select(_ => Literal())];
        Sat.AddExactlyOne([condition.Not(), .. literals]);
        return literals;
    }

    /// <summary>A literal that is true if one of these is. At most one of them may be.</summary>
    public BoolVar AnyOf(BoolVar[] literals)
    {
        if (literals is [var only])
            return only;
        BoolVar any = Literal();
        Sat.AddExactlyOne([any.Not(), .. literals]);
        return any;
    }

    public void Require(BoundedLinearExpression constraint, ILiteral? condition = null) =>
        Enforce(Sat.Add(constraint), condition);

    public void Require(LinearExpr value, Domain domain, ILiteral condition) =>
        Enforce(Sat.AddLinearExpressionInDomain(value, domain), condition);

    public IntervalVar Interval(Period span) => Sat.NewFixedSizeIntervalVar(span.Start, span.End - span.Start, "");

    public IntervalVar Interval(LinearExpr start, LinearExpr length, LinearExpr end, BoolVar isPresent) =>
        ReferenceEquals(isPresent, always)
            ? Sat.NewIntervalVar(start, length, end, "")
            : Sat.NewOptionalIntervalVar(start, length, end, isPresent, "");

    /// <summary>The span of a mode, present under a condition that implies the mode.</summary>
    public IntervalVar Interval(Mode mode, BoolVar condition) =>
        ReferenceEquals(condition, mode.IsChosen)
            ? mode.Span
            : Interval(mode.Activity.Start, mode.Span.SizeExpr(), mode.Activity.End, condition);

    /// <summary>Adds a price for each unit of an expression to the cost.</summary>
    public void Charge(decimal price, LinearExpr units)
    {
        if (price != 0)
            objective.AddTerm(units, (long)(price / Problem.Magnitudes.CostUnit));
    }

    /// <summary>The cost that a value of the objective stands for.</summary>
    public decimal Money(long units) => fixedCost + (units * Problem.Magnitudes.CostUnit);

    public ScheduledOperation[] Read(Func<IntVar, long> value) =>
        [.. Steps.Where(step => value(step.IsAccepted) == 1).Select(step => Row(step, value))];

    /// <summary>Hints what a schedule's rows state: times, and what is not chosen.</summary>
    public void HintRows(Schedule known)
    {
        var rows = known.Operations.ToDictionary(row => (row.Job, row.Index));
        var hints = new Dictionary<int, long>();
        foreach (Step step in Steps)
        {
            ScheduledOperation? row = rows.GetValueOrDefault((step.Job.Id, step.Index));
            hints[step.IsAccepted.Index] = row is null ? 0 : 1;
            if (row is null)
                continue;
            hints[step.Start.Index] = row.Start;
            hints[step.End.Index] = row.End;
            foreach (Mode mode in step.Modes)
            {
                if (mode.Machine != row.Machine || mode.Staff.Length != row.Resources.Count)
                    hints[mode.IsChosen.Index] = 0;
                foreach ((Dictionary<string, BoolVar> staff, string id) in mode.Staff.Zip(row.Resources))
                {
                    foreach (
                        BoolVar other in staff
                            .Where(candidate => candidate.Key != id)
                            .Select(candidate => candidate.Value)
                    )
                    {
                        hints[other.Index] = 0;
                    }
                }
            }

            HintSetup(step, row, hints);
        }

        Hint(hints.Keys, hints.Values);
    }

    public void HintAll(IReadOnlyList<long> solution) => Hint(Enumerable.Range(0, solution.Count), solution);

    private static ScheduledOperation Row(Step step, Func<IntVar, long> value)
    {
        Mode mode = step.Chosen(value)!;
        Mode? setup = step
            .Setups.Select(activity => activity.Chosen(value))
            .FirstOrDefault(chosen => chosen is not null);
        return new(step.Job.Id, step.Index, mode.Machine, value(step.Start), value(step.End))
        {
            Resources = mode.Resources(value),
            SetupStart = setup is { Needs.Count: > 0 } ? value(setup.Activity.Start) : null,
            SetupResources = setup?.Resources(value) ?? [],
        };
    }

    private void HintSetup(Step step, ScheduledOperation row, Dictionary<int, long> hints)
    {
        Activity? setup = step.Setups.Find(activity => activity.Modes.Exists(mode => mode.Machine == row.Machine));
        if (setup is null || row.SetupStart is not { } stated)
            return;
        if (Hours.Of(row.Machine, row.SetupResources).NextOpen(stated) is { } start && start >= 0 && start <= row.Start)
            hints[setup.Start.Index] = start;
    }

    private void Hint(IEnumerable<int> variables, IEnumerable<long> values)
    {
        Sat.Model.SolutionHint = new();
        Sat.Model.SolutionHint.Vars.AddRange(variables);
        Sat.Model.SolutionHint.Values.AddRange(values);
    }

    private void Enforce(Constraint constraint, ILiteral? condition)
    {
        if (condition is not null && !ReferenceEquals(condition, always))
            constraint.OnlyEnforceIf(condition);
    }

    private Step[] AddJob(Job job, int number)
    {
        Stopped.ThrowIfCancellationRequested();
        BoolVar isAccepted = job.RejectionCost is null ? always : Literal();
        var route = new Step[job.Operations.Count];
        for (int i = 0; i < route.Length; i++)
        {
            Period window = Windows[number, i];
            route[i] = new(this, window, job, i, isAccepted)
            {
                FirstLotDone = i + 1 < route.Length && job.Operations[i].Transfer is not null ? Time(window) : null,
                LastLotBegins = i > 0 && job.Operations[i - 1].Transfer is not null ? Time(window) : null,
            };
            AlternativeConstraints.Add(this, route[i]);
        }

        RouteConstraints.Add(this, route);
        TimeLimitConstraints.Add(this, route);
        return route;
    }
}
