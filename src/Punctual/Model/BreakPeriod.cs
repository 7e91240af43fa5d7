namespace Punctual;

/// <summary>Ticks in which a machine or a resource does not work. Work pauses over them.</summary>
/// <param name="Start">The first tick of the break.</param>
/// <param name="End">The first tick after it.</param>
/// <param name="Every">With it, the break comes again after this many ticks, without end.</param>
public readonly record struct BreakPeriod(long Start, long End, long? Every = null);
