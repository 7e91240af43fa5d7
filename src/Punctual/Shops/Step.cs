using System.Runtime.CompilerServices;

namespace Punctual.Shops;

/// <summary>One way to run an operation.</summary>
/// <param name="Machine"><see cref="Shop.None"/> if it holds none.</param>
/// <param name="Duration">Its length.</param>
/// <param name="Cost">What it costs more than the operation's cheapest mode.</param>
/// <param name="Family">In the machine's <see cref="SetupTable"/>.</param>
internal readonly record struct Mode(int Machine, long Duration, long Cost = 0, int Family = 0)
{
    /// <summary>What it holds besides its machine.</summary>
    public Demand[] Needs { get; init; } = [];

    /// <summary>
    /// When it can work. Its duration counts those ticks only. A resource that is chosen from several may narrow them.
    /// </summary>
    public Calendar Hours { get; init; } = Calendar.Always;

    /// <summary>Whether it may stop for a break.</summary>
    public bool Pauses { get; init; } = true;

    /// <summary>About how long it takes from start to end.</summary>
    public double MeanSpan => Duration / Hours.OpenShare;

    /// <summary>The start that goes with a legal end.</summary>
    public long StartOf(long end) => Hours.Latest(end, Duration).Start;
}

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

    public Handover? Handover { get; init; }

    public StockMoves? Stock { get; init; }

    /// <summary>Only if it can run in an oven.</summary>
    public BatchPart? Batch { get; init; }

    /// <summary>The least over its modes.</summary>
    public long Duration => Modes.Length == 1 ? Modes[0].Duration : Modes.Min(mode => mode.Duration);

    /// <summary>The machine that it takes in every mode, or <see cref="Shop.None"/>.</summary>
    public int Machine =>
        Modes.Length == 1
        || (Modes[1].Machine == Modes[0].Machine && Modes.DistinctBy(mode => mode.Machine).Count() == 1)
            ? Modes[0].Machine
            : Shop.None;

    /// <summary>
    /// It is proved not to end earlier if it is ready at this time. The result is beyond the horizon only if the step
    /// can never end.
    /// </summary>
    public long LeastEnd(long ready, long horizon)
    {
        ready = Math.Max(ready, Release);
        long least = long.MaxValue;
        foreach (Mode mode in Modes)
        {
            Calendar hours = mode.Hours.IsCyclic ? mode.Hours : Calendar.Always;
            long end = hours.Earliest(ready, mode.Duration, mode.Pauses).End;
            long most = Math.Max(ready + mode.Duration, end == Calendar.Never ? horizon + 1 : horizon);
            least = Math.Min(least, Math.Min(end, most));
        }

        return least;
    }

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

    /// <summary>When it can work and set up.</summary>
    public Calendar Hours { get; init; } = Calendar.Always;

    /// <summary>What each setup that takes time holds.</summary>
    public Demand[] SetupNeeds { get; init; } = [];

    /// <summary>Only for an oven: the sizes that one batch can hold.</summary>
    public long? BatchCapacity { get; init; }

    /// <summary>Whether a setup must lie between two stops, as work must.</summary>
    public bool SetupsAvoidDowntime { get; init; }

    /// <summary>The downtime that setups keep out of.</summary>
    public Period[] SetupStops => SetupsAvoidDowntime ? Downtime : [];

    /// <summary>The first end of a setup that may begin at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SetupEnd(long free, long time) =>
        time == 0 ? free : Stops.Earliest(SetupStops, Hours, free, time, pauses: true).End;

    /// <summary>The last start of a setup that must end by this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SetupStart(long limit, long time) =>
        time == 0 ? limit : Stops.Latest(SetupStops, Hours, limit, time, pauses: true).Start;
}
