using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>Saves a long run's best schedule as it goes, to the one of its outputs that is quickest to write.</summary>
internal sealed class Autosave(Terminal terminal, Output[] files, TimeSpan? limit, Func<SolveResult, Plan> plan)
{
    private const double SecondsBetween = 2;
    private const double MostShare = 0.05;

    private static readonly string[] Quickest = [".json", ".csv", ".html", ".xlsx"];

    private Output? file = files
        .Where(file => file.Table is null)
        .MinBy(file => Array.FindIndex(Quickest, extension => InputFile.HasExtension(file.Path, extension)));
    private decimal? saved;
    private double next = SecondsBetween;

    // Until one is measured, a save is taken to last as long as reading did.
    private double took = terminal.Clock.Elapsed.TotalSeconds;

    public void Offer(SolveProgress progress, Func<SolveResult> result)
    {
        double now = progress.Elapsed.TotalSeconds;
        if (
            file is null
            || progress.Cost == saved
            || now < next
            || now + Math.Max(SecondsBetween, 3 * took) > limit?.TotalSeconds
        )
        {
            return;
        }

        TimeSpan begun = terminal.Clock.Elapsed;
        try
        {
            file.Write(plan(result()));
        }
        catch (FileException fault)
        {
            terminal.Say("warning", $"{fault.Message}; the search goes on without saving");
            file = null;
        }

        took = (terminal.Clock.Elapsed - begun).TotalSeconds;
        (saved, next) = (progress.Cost, now + Math.Max(SecondsBetween, took / MostShare));
    }
}
