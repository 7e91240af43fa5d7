using System.Runtime.CompilerServices;
using Punctual.Runtime;

namespace Punctual.Moves;

/// <summary>Tries one of several moves, drawn by their weights. Only the small ones are sampled.</summary>
internal sealed class MoveMix : Move
{
    private readonly Rng random;
    private readonly (double Below, Move Move)[] moves;
    private readonly double smallWeight;

    public MoveMix(Rng random, params IEnumerable<WeightedMove> weighted)
    {
        this.random = random;
        WeightedMove[] smallFirst = [.. weighted.Where(entry => entry.Weight > 0).OrderBy(entry => entry.IsLarge)];
        double sum = 0;
        moves = Array.ConvertAll(smallFirst, entry => (sum += entry.Weight, entry.Move));
        smallWeight = smallFirst.Where(entry => !entry.IsLarge).Select(entry => entry.Weight).DefaultIfEmpty(sum).Sum();
    }

    public override bool Try(long limit) => Draw(moves[^1].Below).Try(limit);

    public override long SampleRise() => Draw(smallWeight).SampleRise();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move Draw(double weight)
    {
        double drawn = weight * random.Unit();
        int i = 0;
        while (drawn > moves[i].Below && i + 1 < moves.Length)
            i++;
        return moves[i].Move;
    }
}
