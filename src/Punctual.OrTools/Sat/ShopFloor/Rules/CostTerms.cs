using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>The costs of ends, of rejections and of the schedule as a whole.</summary>
internal static class CostTerms
{
    public static void Add(ShopModel model)
    {
        Objective objective = model.Problem.Objective;
        foreach (Step[] route in model.Routes)
        {
            Step last = route[^1];
            if (last.Job.RejectionCost is { } price)
                model.Charge(price - Magnitudes.LeastProcessing(last.Job), 1 - last.IsAccepted);
            foreach (Step step in route)
                AddCurve(model, step, CostCurve.Of(step.Operation), 0);
            AddCurve(model, last, CostCurve.Of(last.Job, objective), last.Operation.MinWait);
        }

        Step[] lasts = [.. model.Routes.Select(route => route[^1])];
        AddPeak(model, objective.Makespan, lasts, _ => 0);
        AddPeak(model, objective.MaxLateness, Array.FindAll(lasts, last => last.Job.Due is not null), job =>
            job.Due!.Value
        );
    }

    private static void AddCurve(ShopModel model, Step step, CostCurve curve, long wait)
    {
        foreach (Penalty term in curve.Terms)
        {
            long farthest = CostCurve.Beyond(term, (term.IsAfter ? step.Window.End : step.Window.Start) + wait);
            if (farthest <= 0)
                continue;
            LinearExpr beyond = term.IsAfter ? step.End + (wait - term.Time) : term.Time - wait - step.End;
            IntVar ticks = model.Time(new(0, farthest));
            model.Require(ticks >= beyond, step.IsAccepted);
            model.Charge(term.Rate, ticks);
            if (term.Rate >= 0 && term.Fee == 0)
                continue;

            // A reward must be earned, so here the model may not overstate how far the end lies beyond.
            BoolVar applies = model.Literal();
            model.Sat.AddImplication(applies, step.IsAccepted);
            model.Require(ticks == beyond, applies);
            model.Require(ticks >= 1, applies);
            model.Require(ticks == 0, applies.Not());
            model.Charge(term.Fee, applies);
        }
    }

    // The largest end minus an offset among accepted jobs, or 0 if there are none.
    private static void AddPeak(ShopModel model, decimal weight, Step[] lasts, Func<Job, long> offset)
    {
        if (weight == 0 || lasts.Length == 0)
            return;
        long Level(Step last, long end) => end + last.Operation.MinWait - offset(last.Job);
        long least = Math.Min(0, lasts.Min(last => Level(last, last.Window.Start)));
        long most = Math.Max(0, lasts.Max(last => Level(last, last.Window.End)));
        IntVar peak = model.Time(new(least, most));
        foreach (Step last in lasts)
            model.Require(peak >= last.Over - offset(last.Job), last.IsAccepted);
        if (Array.TrueForAll(lasts, last => last.Job.RejectionCost is not null))
            model.Sat.Add(peak >= 0).OnlyEnforceIf([.. lasts.Select(last => last.IsAccepted.Not())]);
        model.Charge(weight, peak);
    }
}
