namespace Punctual.LocalSearch;

/// <summary>When a search that has no schedule of its own to follow, such as a tabu search, stops.</summary>
/// <param name="StalledSteps">After this many steps in a row without a new best.</param>
/// <param name="StalledWork">After this much work without a new best.</param>
/// <param name="GoodEnough">At this cost or less.</param>
internal readonly record struct Termination(long StalledSteps, long StalledWork, long GoodEnough = long.MinValue)
{
    public static Termination AfterSteps(long steps) => new(steps, long.MaxValue);

    public static Termination AfterWork(long work) => new(long.MaxValue, work);

    /// <summary>Given the steps and the work since the run's best, and its cost.</summary>
    public bool IsMet(long steps, long work, long best) =>
        steps >= StalledSteps || work >= StalledWork || best <= GoodEnough;
}
