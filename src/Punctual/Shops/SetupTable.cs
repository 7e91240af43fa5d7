using System.Runtime.CompilerServices;

namespace Punctual.Shops;

internal readonly record struct Changeover(long Time, long Cost);

/// <summary>
/// One machine's setups, between its own numbers for the families. Family 0 stands for all that the table does not
/// name.
/// </summary>
internal sealed class SetupTable(int families, int initial, Changeover[] cells)
{
    public static SetupTable Free { get; } = new(1, 0, [default]);

    public int Families => families;

    public int Initial => initial;

    public bool IsFree => families == 1;

    public bool HasCosts { get; } = Array.Exists(cells, cell => cell.Cost > 0);

    public ref readonly Changeover this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref cells[(from * families) + to];
    }

    public SetupTable WithoutInitial() => initial == 0 ? this : new(families, 0, cells);

    public SetupTable WithoutCosts() =>
        HasCosts ? new(families, initial, Array.ConvertAll(cells, cell => cell with { Cost = 0 })) : this;
}
