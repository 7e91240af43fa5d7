using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Where most jobs have a family of their own, a good sequence is close to a short tour of the setups. Two neighbouring
/// runs that trade places change three setups. Such moves are sought along each job's nearest ones, as Lin and
/// Kernighan do, and only those that add little to the tour are priced.
/// </summary>
internal sealed class TourMoves(SingleMachineState state, Tour tour, Rng random) : Move
{
    private const int WorkPerTry = 4;

    // Such moves add far less than random ones, and are left out of the samples.
    public override long SampleRise() => 0;

    // Cuts the sequence at a random place, and makes the first move from there that stays within the limit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Try(long limit)
    {
        state.Charge(WorkPerTry);
        int count = state.Count;
        long detour = (long)(tour.Spread * random.Exponential());
        int cut = random.Below(state.Count + 1);
        long opened = Distance(cut, cut);
        foreach ((int next, long distance) in tour.After(Before(cut)))
        {
            if (distance - opened > detour)
                break;
            if (PlaceOf(next) is var start && (start == cut || start > count))
                continue;
            long rise = distance - opened - Distance(start, start);
            state.Charge(2);
            foreach ((int then, long onward) in tour.After(Before(start)))
            {
                if (rise + onward > detour)
                    break;
                state.Charge(1);

                // In the other order, the three new setups would close loops.
                int third = PlaceOf(then);
                if (
                    third > count
                    || (start > cut ? third >= cut && third <= start : third <= start || third >= cut)
                    || rise + onward + Distance(third, cut) - Distance(third, third) > detour
                )
                {
                    continue;
                }

                int low = Math.Min(Math.Min(cut, start), third);
                int high = Math.Max(Math.Max(cut, start), third);
                int middle = cut + start + third - low - high;
                if (state.TryMake(state.Exchange((low, middle), (middle, high)), limit - state.Cost))
                    return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Before(int place) => place == 0 ? tour.Depot : state.Job(place - 1);

    // A rejected job lies beyond the end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int job) =>
        job == tour.Depot ? state.Count
        : state.PlaceOf(job) is var place && place < state.Count ? place
        : int.MaxValue;

    // From the job before one place to the job at another.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Distance(int from, int to) => tour[Before(from), to == state.Count ? tour.Depot : state.Job(to)];
}
