using System.Runtime.CompilerServices;

namespace Punctual.Exact;

/// <summary>
/// The statement "view ≥ value". A variable has two views, itself and its negative, so every bound is a lower bound.
/// Views lie in blocks of <see cref="Lanes"/> variables and then their negatives, so that one vector holds a block.
/// </summary>
internal readonly record struct Literal(int View, int Value)
{
    public const int Lanes = 16;

    public static Literal Always => new(0, int.MinValue);

    public Literal Not => new(View ^ Lanes, 1 - Value);

    public static int ViewOf(int variable) => (variable / Lanes * 2 * Lanes) + (variable % Lanes);

    public static int VariableOf(int view) => (int)((uint)view / (2 * Lanes) * Lanes) + (view & (Lanes - 1));

    public static bool IsNegative(int view) => (view & Lanes) != 0;

    /// <summary>For a variable that is 0 or 1: that it is 1, or for its negative view, that it is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Literal Holds(int view) => new(view, IsNegative(view) ? 0 : 1);
}
