using Google.OrTools.Sat;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// A shop for CP-SAT: an interval for each operation and mode, and no overlap on each machine. A convex cost is a sum
/// of hinges, each a variable of its own, which is the form that CP-SAT's cores and cuts work best on. Any other cost
/// is a choice of one convex part.
/// </summary>
internal sealed class IntervalModel
{
    private readonly Shop shop;

    private readonly Hinted model;
    private readonly Windows windows;

    // By job, unless it is required; and by operation and mode.
    private readonly BoolVar?[] admitted;
    private readonly Candidate[][] candidates;

    /// <summary>
    /// Only schedules that cost no more than <paramref name="known"/> need be in the model, and it is the hint.
    /// </summary>
    public IntervalModel(Shop shop, Solution? known)
    {
        this.shop = shop;
        model = new(known);
        windows = new(shop, known?.Cost);
        Ends =
        [
            .. Enumerable
                .Range(0, shop.Count)
                .Select(v => model.Variable(windows.Earliest[v], Latest(v), hint => hint.Ends[v])),
        ];
        admitted =
        [
            .. Enumerable
                .Range(0, shop.JobCount)
                .Select(job =>
                    shop.IsRequired(job)
                        ? null
                        : model.Choice(hint => Runs(hint, shop.JobStart[job]), -shop.Rejection[job])
                ),
        ];
        Offset = shop.Rejection.Where(price => price != Shop.Required).Sum();
        candidates = [.. Enumerable.Range(0, shop.Count).Select(Choose)];
        for (int v = 0; v < shop.Count; v++)
        {
            Route(v);
            Price(v);
        }

        foreach (
            var machineOrder in candidates
                .SelectMany(modes => modes)
                .Where(way => way.Mode.Machine != Shop.None)
                .GroupBy(way => way.Mode.Machine)
                .OrderBy(machineOrder => machineOrder.Key)
        )
        {
            Machine(machineOrder.Key, [.. machineOrder]);
        }

        Array.ForEach(shop.MaxTerms, Level);
        Model.Minimize(model.Objective);
    }

    public CpModel Model => model.Model;

    public IntVar[] Ends { get; }

    /// <summary>The cost is this plus the model's objective.</summary>
    public long Offset { get; private set; }

    public Draft Read(Func<IntVar, long> value)
    {
        int[] modes = Array.ConvertAll(candidates, ways =>
            Array.FindIndex(ways, way => way.Runs is null || value(way.Runs) == 1)
        );
        return new([.. Ends.Select((end, v) => modes[v] == Shop.Rejected ? 0 : value(end))], modes);
    }

    private static bool Runs(Solution hint, int v) => hint.Modes[v] != Shop.Rejected;

    // The window of a job that is too dear to admit may be empty.
    private long Latest(int v) => Math.Max(windows.Earliest[v], windows.Latest[v]);

    private Candidate[] Choose(int v)
    {
        BoolVar? job = admitted[shop.Job[v]];
        if (shop.Modes[v] is [var only])
            return [new(v, only, job)];
        Candidate[] ways =
        [
            .. shop.Modes[v]
                .Select(
                    (mode, number) => new Candidate(v, mode, model.Choice(hint => hint.Modes[v] == number, mode.Cost))
                ),
        ];
        OneOf(ways.Select(way => way.Runs!), job);
        return ways;
    }

    private void OneOf(IEnumerable<ILiteral> choices, BoolVar? job) =>
        Model.AddExactlyOne(job is null ? choices : choices.Append(job.Not()));

    private void Route(int v)
    {
        BoolVar? job = admitted[shop.Job[v]];
        LinearExpr start = Ends[v] - shop.Duration[v];
        foreach (Candidate way in candidates[v].Where(way => way.Mode.Duration > shop.Duration[v]))
            start -= (way.Mode.Duration - shop.Duration[v]) * way.Runs!;

        if (candidates[v].Length > 1)
            model.Add(start >= Math.Max(0, shop.Steps[v].Release), job);
        if (Latest(v) > windows.Latest[v])
            model.Add(Ends[v] <= windows.Latest[v], job);
        foreach (int before in shop.Precedences.Before[v])
        {
            model.Add(start >= Ends[before], job);
            if (shop.Job[before] != shop.Job[v] && admitted[shop.Job[before]] is { } other)
                Model.AddImplication(job!, other);
        }
    }

    private void Price(int v)
    {
        BoolVar? job = admitted[shop.Job[v]];
        if (shop.Steps[v].Curve is not { } curve)
        {
            Price(v, new(windows.Earliest[v], Latest(v), shop.Cost[v]), job, hint => Runs(hint, v));
            return;
        }

        var choices = new List<BoolVar>();
        foreach (
            Stretch part in curve
                .Parts.ToArray()
                .Select(part => part.Within(windows.Earliest[v], Latest(v)))
                .Where(part => !part.IsEmpty)
        )
        {
            bool Holds(Solution hint) => Runs(hint, v) && hint.Ends[v] >= part.Low && hint.Ends[v] <= part.High;
            choices.Add(model.Choice(Holds));
            Model.AddLinearConstraint(Ends[v], part.Low, part.High).OnlyEnforceIf(choices[^1]);
            Price(v, part, choices[^1], Holds);
        }

        OneOf(choices, job);
    }

    private void Price(int v, Stretch part, BoolVar? applies, Predicate<Solution> hinted)
    {
        long least = part.Cost.At(part.Cost.Cheapest(part.Low, part.High));
        if (applies is null)
            Offset += least;
        else
            model.Objective.AddTerm(applies, least);
        foreach (Hinge hinge in Hinge.Of(part.Cost, part.Low, part.High))
        {
            IntVar beyond = model.Variable(0, Math.Max(hinge.Beyond(part.Low), hinge.Beyond(part.High)), hint =>
                hinted(hint) ? hinge.Beyond(hint.Ends[v]) : 0
            );
            model.Add(beyond >= hinge.Side * (Ends[v] - hinge.Time), applies);
            model.Objective.AddTerm(beyond, hinge.Rate);
        }
    }

    private void Machine(int machine, Candidate[] machineOrder)
    {
        IntervalVar Interval(Candidate way) =>
            way.Runs is null
                ? Model.NewFixedSizeIntervalVar(Ends[way.Operation] - way.Mode.Duration, way.Mode.Duration, "")
                : Model.NewOptionalFixedSizeIntervalVar(
                    Ends[way.Operation] - way.Mode.Duration,
                    way.Mode.Duration,
                    way.Runs,
                    ""
                );

        Period[] stops = shop.Machines[machine].Downtime;
        if (machineOrder.Length + stops.Length > 1)
        {
            Model.AddNoOverlap([
                .. machineOrder.Select(Interval),
                .. stops.Select(stop => Model.NewFixedSizeIntervalVar(stop.Start, stop.End - stop.Start, "")),
            ]);
        }

        if (shop.Setups[machine].IsFree)
            return;

        int[] known = model.Known is not { Modes: { } modes } hint
            ? []
            :
            [
                .. Enumerable
                    .Range(0, machineOrder.Length)
                    .Where(i =>
                        Runs(hint, machineOrder[i].Operation)
                        && candidates[machineOrder[i].Operation][modes[machineOrder[i].Operation]] == machineOrder[i]
                    )
                    .OrderBy(i => hint.Ends[machineOrder[i].Operation]),
            ];
        SetupCircuit.Add(model, shop.Setups[machine], machineOrder, Ends, known);
    }

    // With no job admitted, the level is 0.
    private void Level(MaxTerm maxTerm)
    {
        BoolVar?[] members = Array.ConvertAll(maxTerm.Operations, v => admitted[shop.Job[v]]);
        bool mayBeEmpty = Array.TrueForAll(members, member => member is not null);
        long least = shop.Has(ShopRules.Rejection) ? maxTerm.LeastLevel(shop) : maxTerm.Level(windows.Earliest);
        long most = maxTerm.Level([.. Ends.Select((_, v) => Latest(v))]);
        IntVar level = model.Variable(
            mayBeEmpty ? Math.Min(0, least) : least,
            mayBeEmpty ? Math.Max(0, most) : most,
            hint => maxTerm.Level(hint.Ends, hint.Modes)
        );
        for (int i = 0; i < maxTerm.Operations.Length; i++)
            model.Add(level >= Ends[maxTerm.Operations[i]] - maxTerm.Offsets[i], members[i]);
        if (mayBeEmpty)
            Model.Add(level >= 0).OnlyEnforceIf([.. members.Select(member => member!.Not())]);
        model.Objective.AddTerm(level, maxTerm.Weight);
    }
}
