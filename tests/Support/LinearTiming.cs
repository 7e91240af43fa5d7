using Google.OrTools.LinearSolver;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace Punctual.Tests;

/// <summary>
/// The best timing of given machine orders, as a linear programme written from the model and solved by Glop.
/// </summary>
internal static class LinearTiming
{
    /// <summary>Lines list operations by their number in the problem. Null if the orders have no timing.</summary>
    public static double? Cost(Problem problem, IEnumerable<int[]> lines)
    {
        using Lp lp = Lp.CreateSolver("GLOP");
        Variable Free() => lp.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "");
        Variable makespan = Free();
        Variable lateness = Free();
        var ends = new List<(Variable End, long Duration)>();
        LinearExpr cost = (double)problem.Objective.Makespan * makespan;

        void Terms(
            LinearExpr start,
            Variable end,
            long release,
            long? deadline,
            long? due,
            decimal earliness,
            decimal tardiness
        )
        {
            lp.Add(start >= Math.Max(0, release));
            lp.Add(end <= (deadline ?? 1e6));
            if (due is not { } date)
                return;
            Variable penalty = Free();
            lp.Add(penalty >= (double)earliness * (date - end));
            lp.Add(penalty >= (double)tardiness * (end - date));
            cost += penalty;
        }

        foreach (Job job in problem.Jobs)
        {
            int first = ends.Count;
            foreach (Operation step in job.Operations)
            {
                Variable end = Free();
                Terms(end - step.Duration, end, step.Release, step.Deadline, step.Due, step.Earliness, step.Tardiness);
                cost += (double)step.Cost;
                if (ends.Count > first)
                    lp.Add(end - step.Duration >= ends[^1].End);
                ends.Add((end, step.Duration));
            }

            Variable last = ends[^1].End;
            Terms(
                ends[first].End - ends[first].Duration,
                last,
                job.Release,
                job.Deadline,
                job.Due,
                job.Earliness,
                job.Tardiness
            );
            lp.Add(makespan >= last);
            if (job.Due is { } due)
            {
                lp.Add(lateness >= last - due);
                cost += (double)problem.Objective.TotalLateness * (last - due);
            }
        }

        foreach ((int before, int after) in lines.SelectMany(line => line.Zip(line.Skip(1))))
            lp.Add(ends[after].End - ends[after].Duration >= ends[before].End);
        lp.Minimize(
            problem.Jobs.Any(job => job.Due is not null)
                ? cost + ((double)problem.Objective.MaxLateness * lateness)
                : cost
        );
        return lp.Solve() == Lp.ResultStatus.OPTIMAL ? lp.Objective().Value() : null;
    }
}
