using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>Why there is no schedule and what would help, as plain text.</summary>
internal static class ConflictListing
{
    private const int MostShown = 30;

    public static void Print(TextWriter output, DeadlineConflict conflict, PlanUnits units)
    {
        var words = new LimitWords(units);
        Summary.PrintList(output, "Why:", [.. conflict.Proofs.Select(words.Say)]);
        string jobs = Terminal.Printable(words.Say(Solving.Conflicts.Phrases.Some(conflict.Jobs)));
        string verdict = conflict.Rules.Count == 1 ? "this cannot hold" : "these cannot all hold";
        Summary.PrintList(
            output,
            $"With only {jobs} in the shop, {verdict}:",
            [.. conflict.Rules.Select(rule => rule.Say(words))],
            MostShown
        );
        if (conflict.Remedies is [{ Changes.Count: > 1 } combined])
        {
            Summary.PrintList(
                output,
                $"Together, these changes give a schedule{Caveat(combined)}:",
                [.. combined.Changes.Select(change => change.Say(words))],
                MostShown
            );
            return;
        }

        string subject = conflict.Remedies.Count == 1 ? "This change" : "Any one of these changes";
        string effect = conflict.Remedies.All(remedy => remedy.IsEnough)
            ? "gives a schedule"
            : "ends this conflict, though the other orders and rules may need more";
        Summary.PrintList(
            output,
            $"{subject} {effect}:",
            [.. conflict.Remedies.Select(remedy => remedy.Changes[0].Say(words) + Caveat(remedy))]
        );
    }

    private static string Caveat(Remedy remedy) =>
        !remedy.IsLeast ? " (less may do)"
        : remedy.Changes.Any(change => change.Amount is not null) ? " (no less will do)"
        : "";

    // A plan shows no end before its start. But a deadline in the closed hours before that is tick 0 too.
    private sealed class LimitWords(PlanUnits units) : TimeWords
    {
        public override string Start(long tick) => units.Start(tick);

        public override string End(long tick) =>
            tick == 0 && units.Clock is { CountsClock: false } clock
                ? units.Text(clock.Local(clock.OpenHours(-1, 0).First().Close))
                : units.End(tick);

        public override string Span(long ticks) => units.Span(ticks);
    }
}
