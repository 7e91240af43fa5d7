namespace Punctual.Server;

internal static class NoPlan
{
    private const int MostListed = 8;

    /// <summary>Why a search gave no schedule, and what would help. The result is null if it never began.</summary>
    public static string Why(SolveResult? result, TimeWords words)
    {
        if (result?.MissedDeadlines is [var missed, ..])
            return $"no plan was found that keeps every deadline; in the best, {missed.Say(words)}";
        if (result?.Status != ScheduleStatus.Infeasible)
            return "no plan was found in the time given";
        if (result.Conflict is not { } conflict)
            return "no plan can keep every rule";

        static string Listed(string title, IEnumerable<string> items, string joint) =>
            string.Join(joint, items.Take(MostListed)) is { Length: > 0 } list ? $"\n{title}: {list}." : "";
        string Say(Remedy remedy) => string.Join(", and ", remedy.Changes.Select(change => change.Say(words)));
        return "no plan can keep every rule."
            + Listed("Why", conflict.Proofs.Select(words.Say), "; ")
            + Listed("In conflict", conflict.Rules.Select(rule => rule.Say(words)), "; ")
            + Listed("What would help", conflict.Remedies.Select(Say), "; or ");
    }
}
