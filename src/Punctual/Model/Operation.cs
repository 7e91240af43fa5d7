namespace Punctual;

/// <summary>One step of a job. It runs without interruption. Times are whole ticks of any unit.</summary>
public sealed record Operation
{
    /// <summary>Creates an operation.</summary>
    /// <param name="machine">The id of the machine that runs it.</param>
    /// <param name="duration">Its length. At 0 it keeps its place in the job but takes no machine time.</param>
    public Operation(string machine, long duration)
    {
        Machine = machine;
        Duration = duration;
    }

    /// <summary>The id of the machine that runs the operation.</summary>
    public string Machine { get; }

    /// <summary>The time from its start to its end.</summary>
    public long Duration { get; }

    /// <summary>The earliest start. Nothing starts before 0.</summary>
    public long Release { get; init; }

    /// <summary>The latest end, as a hard limit.</summary>
    public long? Deadline { get; init; }

    /// <summary>The end that costs nothing. Without it, <see cref="Earliness"/> and <see cref="Tardiness"/> do not apply.</summary>
    public long? Due { get; init; }

    /// <summary>The cost of each tick that the end lies before <see cref="Due"/>. It adds to the job's.</summary>
    public decimal Earliness { get; init; }

    /// <summary>The cost of each tick that the end lies after <see cref="Due"/>. It adds to the job's.</summary>
    public decimal Tardiness { get; init; }

    /// <summary>A fixed cost, paid when the operation runs.</summary>
    public decimal Cost { get; init; }

    /// <summary>The product family that the operation belongs to.</summary>
    public string? Family { get; init; }
}
