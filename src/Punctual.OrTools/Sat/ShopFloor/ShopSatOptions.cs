namespace Punctual.OrTools.ShopFloor;

/// <summary>How <see cref="ShopSat"/> searches, and whom it tells.</summary>
internal sealed record ShopSatOptions
{
    /// <summary>A schedule to start from. Without a valid one, the jobs are loaded order by order.</summary>
    public Schedule? Hint { get; init; }

    /// <summary>It covers building the model too.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>In CP-SAT's deterministic seconds. A search that this limit ends is repeatable.</summary>
    public double? WorkLimit { get; init; }

    public int Threads { get; init; } = 1;

    public int Seed { get; init; }

    /// <summary>Gets each cheaper schedule, checked and priced. Calls come from any thread, one at a time.</summary>
    public Action<Schedule>? OnSchedule { get; init; }

    /// <summary>Gets each higher bound that is proved for the whole problem.</summary>
    public Action<decimal>? OnBound { get; init; }

    /// <summary>Gets the deterministic seconds of each call of CP-SAT.</summary>
    public Action<double>? OnWork { get; init; }

    public Action<string>? OnWarning { get; init; }
}
