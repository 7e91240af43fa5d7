using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Tests;

internal static class OneThread
{
    /// <summary>Gives part of a method a worker of its own, on the calling thread.</summary>
    public static void Run(Shop shop, int seed, Action<Worker> body, long work = 1_000_000_000)
    {
        using var search = new Search(shop, new(double.PositiveInfinity, work, threads: 1), 1, default);
        body(new(search, 0, new(seed)));
    }
}
