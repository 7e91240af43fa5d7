namespace Punctual.Solving.Conflicts;

/// <summary>A proof that a problem has no schedule.</summary>
/// <param name="Jobs">The numbers of the jobs that it is about.</param>
/// <param name="Text">The proof in a sentence, or null if it turns on a limit that a replan has set.</param>
internal sealed record Obstacle(int[] Jobs, FormattableString? Text);

/// <summary>What rules out every schedule without a search. It takes about linear time.</summary>
internal static class Obstacles
{
    private const int Most = 10;

    /// <summary>The first few, the plainest first.</summary>
    public static List<Obstacle> In(Problem problem, ReplanOrigins origins)
    {
        List<Obstacle> found = [];
        if (!CanHaveAny(problem))
            return found;
        try
        {
            var windows = new StepWindows(problem, origins);
            found.AddRange(Shortages.Lasting(problem, windows).Take(Most));
            found.AddRange(windows.Obstacles.Take(Most));

            // Windows mean nothing for a job that cannot run.
            if (found.Count == 0 && windows.HasDeadlines)
            {
                found.AddRange(Shortages.BeforeDeadlines(problem, windows).Take(Most));
                found.AddRange(new Overloads(problem, windows).Find().Take(Most));
            }
        }
        catch (OverflowException)
        {
            // Breaks without a workable cycle prove nothing.
        }

        return found;
    }

    private static bool CanHaveAny(Problem problem) =>
        problem.Resources.Count + problem.Materials.Count > 0
        || problem.Machines.Any(machine => machine.Breaks.Count > 0 || machine.BatchCapacity is not null)
        || problem.Jobs.Any(job => job.Deadline is not null || job.Operations.Any(step => step.Deadline is not null));
}
