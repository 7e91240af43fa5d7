using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>
/// Solves a problem with any of the model's fields in CP-SAT. The model covers a window of time for each operation.
/// Where windows that provably hold a best schedule are too long to list the breaks in, it searches shorter ones and
/// claims nothing about the rest.
/// </summary>
internal static class ShopSat
{
    /// <summary>Why no model of the problem is built, or null if one is.</summary>
    public static string? TooLarge(Problem problem) => ModelSize.Refusal(problem);

    /// <summary>The best schedule with its status, cost and bound. It has no rows if none was found.</summary>
    public static Schedule Solve(Problem problem, ShopSatOptions options, CancellationToken cancellation = default)
    {
        var incumbent = new Incumbent(problem, options);
        using var runner = new SatRunner(options, incumbent, cancellation);
        if (options.Hint is { } hint)
            incumbent.Offer(hint.Operations);
        try
        {
            if (incumbent.Best is null)
                incumbent.Offer(new OrderByOrder(problem, runner.Stopped).Build());
            if (TooLarge(problem) is { } reason)
                options.OnWarning?.Invoke($"the problem is too large for CP-SAT: {reason}");
            else
                Search(problem, options, incumbent, runner);
        }
        catch (OperationCanceledException) when (runner.Stopped.IsCancellationRequested)
        {
            // The time ran out while a model was being built.
        }

        return incumbent.Result;
    }

    private static void Search(Problem problem, ShopSatOptions options, Incumbent incumbent, SatRunner runner)
    {
        int widenings = 0;
        while (!incumbent.IsClosed && runner.HasBudget)
        {
            Schedule? known = incumbent.Best;
            if (TimeWindows.Choose(problem, known, widenings) is not { } windows)
            {
                options.OnWarning?.Invoke("CP-SAT stopped: a longer horizon would hold too many breaks");
                return;
            }

            var model = new ShopModel(problem, windows, runner.Stopped);
            if (known is not null)
                runner.Hint(model, known);

            // A first schedule bounds the cost, and with it the windows.
            bool stopsAtFirst = known is null && !windows.AreProved;
            CpSolverStatus status = runner.Search(model, stopsAtFirst);
            if (stopsAtFirst && incumbent.Best is not null)
                widenings = 0;
            else if (windows.AreProved || status is not (CpSolverStatus.Optimal or CpSolverStatus.Infeasible))
                return;
            else
                widenings++;
        }
    }
}
