namespace Punctual.Shops;

/// <summary>One way to run an operation.</summary>
/// <param name="Machine"><see cref="Shop.None"/> if it holds none.</param>
/// <param name="Duration">Its length.</param>
/// <param name="Cost">What it costs more than the operation's cheapest mode.</param>
/// <param name="Family">In the machine's <see cref="SetupTable"/>.</param>
internal readonly record struct Mode(int Machine, long Duration, long Cost = 0, int Family = 0);

/// <summary>One operation or wait, as a shop is built from it.</summary>
/// <param name="Modes">The ways to run it.</param>
/// <param name="Release">Its earliest start.</param>
/// <param name="Deadline">Its latest end, or <see cref="Shop.NoDeadline"/>.</param>
/// <param name="Cost">The cost of its end time; with a <see cref="Curve"/>, a convex floor of that.</param>
internal readonly record struct Step(Mode[] Modes, long Release, long Deadline, ConvexCost Cost)
{
    /// <summary>A step that takes no machine and costs nothing.</summary>
    public static Step Wait(long duration) => new([new(Shop.None, duration)], 0, Shop.NoDeadline, ConvexCost.Zero);

    /// <summary>The cost, where that is not convex or some ends are forbidden.</summary>
    public Curve? Curve { get; init; }

    /// <summary>The jobs that must end before it starts. They have lower numbers than its own.</summary>
    public int[] Awaits { get; init; } = [];

    /// <summary>The least over its modes.</summary>
    public long Duration => Modes.Length == 1 ? Modes[0].Duration : Modes.Min(mode => mode.Duration);

    /// <summary>The machine that it takes in every mode, or <see cref="Shop.None"/>.</summary>
    public int Machine =>
        Modes.Length == 1 || Modes.DistinctBy(mode => mode.Machine).Count() == 1 ? Modes[0].Machine : Shop.None;

    /// <summary>The step with one mode: its least duration, on this machine.</summary>
    public Step OnlyOn(int machine) => this with { Modes = [new(machine, Duration)] };
}

/// <summary>One job, as a shop is built from it.</summary>
/// <param name="Steps">In order.</param>
/// <param name="Rejection">What leaving it out costs. Whatever a required job waits for is required.</param>
internal readonly record struct Route(Step[] Steps, long Rejection = Shop.Required);

/// <summary>One machine, as a shop is built from it.</summary>
/// <param name="Setups">Between its families.</param>
/// <param name="Downtime">In order, and apart.</param>
internal sealed record MachineRules(SetupTable Setups, Period[] Downtime)
{
    public static MachineRules None { get; } = new(SetupTable.Free, []);
}
