namespace Punctual.Moves;

/// <summary>One kind of random change to the schedule that a search stands on. No move allocates.</summary>
internal abstract class Move
{
    /// <summary>
    /// Draws a change, and makes it if the cost is then at most <paramref name="limit"/>. If it returns false, the
    /// schedule is as it was.
    /// </summary>
    public abstract bool Try(long limit);

    /// <summary>What a random change would add to the cost, or 0. The schedule stays as it is.</summary>
    public abstract long SampleRise();

    /// <summary>Is called when anything but this move has changed the schedule.</summary>
    public virtual void Reset() { }
}

/// <summary>A move with its share of the tries. A large one, such as of a whole job, is not sampled.</summary>
internal readonly record struct WeightedMove(Move Move, double Weight, bool IsLarge = false);
