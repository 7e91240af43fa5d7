using Punctual.Formats;
using Spectre.Console;

namespace Punctual.Cli;

/// <summary>Shows a search as it runs: a bar in a terminal, and plain lines in a pipe.</summary>
internal static class ProgressDisplay
{
    private const double SecondsBetweenLines = 0.5;

    public static SolveResult Show(
        Terminal terminal,
        PlanUnits units,
        Func<IProgress<SolveProgress>, SolveResult> solve
    ) => terminal.IsLive ? WithBar(terminal, units, solve) : WithLines(terminal, units, solve);

    private static SolveResult WithLines(
        Terminal terminal,
        PlanUnits units,
        Func<IProgress<SolveProgress>, SolveResult> solve
    )
    {
        (string text, double time) = ("", double.NegativeInfinity);
        return solve(
            new Listener(progress =>
            {
                if (Describe(progress, units) == text || progress.Elapsed.TotalSeconds < time + SecondsBetweenLines)
                    return;
                (text, time) = (Describe(progress, units), progress.Elapsed.TotalSeconds);
                terminal.Error.WriteLine($"{time:0.0} s".PadLeft(8) + $"  {text}");
            })
        );
    }

    private static SolveResult WithBar(
        Terminal terminal,
        PlanUnits units,
        Func<IProgress<SolveProgress>, SolveResult> solve
    ) =>
        AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                return solve(
                    new Listener(progress =>
                        (bar.Value, bar.Description) = (progress.Fraction, Describe(progress, units))
                    )
                );
            });

    private static string Describe(SolveProgress progress, PlanUnits units) =>
        progress.Cost is { } cost
            ? $"best cost {units.Money(cost)}"
                + (progress.LowerBound is { } bound ? $", {Summary.Gap(cost, bound, units)}" : "")
            : "no schedule yet";

    // Progress<T> would post to the thread pool, and lines could then arrive after the summary.
    private sealed class Listener(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
