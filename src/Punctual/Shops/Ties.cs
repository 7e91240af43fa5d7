namespace Punctual.Shops;

/// <summary>Precedence between jobs, as arcs from the last operation of one to the first of the other.</summary>
internal sealed class Ties(Shop shop)
{
    /// <summary>By operation: those of other jobs that it waits for.</summary>
    public int[][] Before { get; } =
        ByOperation(shop, shop.JobPrevious, shop.Extras?.Before, job => shop.JobStart[job + 1] - 1);

    /// <summary>By operation: those of other jobs that wait for it.</summary>
    public int[][] After { get; } = ByOperation(shop, shop.JobNext, shop.Extras?.After, job => shop.JobStart[job]);

    private static int[][] ByOperation(Shop shop, int[] neighbours, int[][]? jobs, Converter<int, int> operation) =>
        [
            .. neighbours.Select(
                (neighbour, v) =>
                    neighbour == Shop.None && jobs?[shop.Job[v]] is [_, ..] others
                        ? Array.ConvertAll(others, operation)
                        : []
            ),
        ];
}
