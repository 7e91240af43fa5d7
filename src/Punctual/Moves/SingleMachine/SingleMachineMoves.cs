using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Random moves on one machine. A job or a short run goes elsewhere or trades places with another. Where many jobs are
/// alike or share a family, half of the moves cut the sequence where that changes, and move whole runs or their ends.
/// Other moves reject, admit or exchange a job, or change the idle time before one.
/// </summary>
internal sealed class SingleMachineMoves(SingleMachineState state, Rng random) : Move
{
    private const int WorkPerTry = 4;

    private readonly SingleMachine machine = state.SingleMachine;
    private readonly double meanDuration = state.SingleMachine.Shop.Duration.Average();
    private readonly double runShare = state.SingleMachine.HasRuns ? Tuning.SingleMachine.RunShare : 0;
    private readonly double rejectionShare = Array.Exists(state.SingleMachine.Rejection, price =>
        price != Shop.Required
    )
        ? Tuning.SingleMachine.RejectionShare
        : 0;
    private readonly double holdShare = state.SingleMachine.MayWait ? Tuning.SingleMachine.HoldShare : 0;
    private readonly double scanShare = state.SingleMachine.IsConvex
        ? Math.Min(
            Tuning.SingleMachine.ScanShare,
            Tuning.SingleMachine.PlacesScannedPerMove / state.SingleMachine.Count
        )
        : 0;
    private readonly long triesPerTiming = state.SingleMachine.IsConvex
        ? Tuning.SingleMachine.TriesPerJob * state.SingleMachine.Count
        : Tuning.SingleMachine.TriesPerJobWithCurves * state.SingleMachine.Count;
    private long tries;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Try(long limit)
    {
        state.Charge(WorkPerTry);
        if (machine.MayWait && ++tries >= triesPerTiming && limit >= state.Cost)
        {
            tries = 0;
            state.Retime();
            return true;
        }
        Splice splice = default;
        int dropped = -1;
        double kind = random.Unit();
        bool drawn =
            kind < rejectionShare || state.Count == 0 ? DrawRejection(out splice, out dropped)
            : kind < rejectionShare + holdShare ? DrawHold(out splice)
            : kind < rejectionShare + holdShare + scanShare ? DrawScan(out splice)
            : DrawOrder(random.Chance(Tuning.SingleMachine.Near), out splice);
        return drawn && state.TryMake(splice, limit - state.Cost, dropped);
    }

    public override long SampleRise()
    {
        state.Charge(WorkPerTry);
        Splice splice;
        bool drawn =
            random.Chance(rejectionShare) || state.Count == 0
                ? DrawRejection(out splice, out _)
                : DrawOrder(random.Chance(Tuning.SingleMachine.NearInSamples), out splice);
        return drawn && state.Price(splice) is var rise and < SingleMachineState.Barred ? rise : 0;
    }

    // 1, 2, 3 and so on, each half as often.
    private int Geometric() => 1 + (int)ulong.TrailingZeroCount(random.Bits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Other(int place, bool near) =>
        near ? place + (random.Chance(0.5) ? Geometric() : -Geometric()) : random.Below(state.Count + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int From, int To) Piece(int place, bool atChange)
    {
        int length = random.Chance(Tuning.SingleMachine.SingleJob) ? 1 : 2 + random.Below(1 << random.Below(5));
        if (!atChange)
            return (place, Math.Min(state.Count, place + length));

        int change = state.NextChange(place);
        int next = change == state.Count ? 0 : change;
        return random.Below(5) switch
        {
            0 => (Math.Max(0, change - length), change),
            1 => (next, Math.Min(state.Count, next + length)),
            2 => (place, change),
            _ => (next, state.NextChange(next)),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool DrawOrder(bool near, out Splice splice)
    {
        splice = default;
        bool atChange = random.Chance(runShare);
        (int From, int To) a = Piece(random.Below(state.Count), atChange);
        (int From, int To) b;
        int other = Other(random.Chance(0.5) ? a.From : a.To, near);
        if ((uint)other > (uint)state.Count)
            return false;
        if (other < state.Count && random.Chance(Tuning.SingleMachine.Trade))
        {
            b = Piece(other, atChange);
            (a, b) = a.From < b.From ? (a, b) : (b, a);
        }
        else
        {
            other =
                atChange && other > 0 && random.Chance(Tuning.SingleMachine.AtBoundary)
                    ? state.NextChange(other - 1)
                    : other;
            (a, b) = other < a.From ? ((other, a.From), a) : (a, (a.To, other));
        }

        if (
            a.To > b.From
            || b.From >= b.To
            || (
                a.To - a.From + b.To - b.From == 2 && machine.Kind[state.Job(a.From)] == machine.Kind[state.Job(b.From)]
            )
        )
        {
            return false;
        }

        splice = state.Exchange(a, b);
        return true;
    }

    // A job goes to the most promising place beyond a random distance. Where idle time pays, half the time the jobs
    // that it passes stay where they are, and those before them in their block close up or make room.
    private bool DrawScan(out Splice splice)
    {
        int place = random.Below(state.Count);
        bool later = random.Chance(0.5);
        splice = default;
        int room = later ? state.Count - 1 - place : place;
        int skip = (int)(room * random.Unit() * random.Unit());
        if (room == 0)
            return false;
        int target = later ? state.Scan(place, place + 2 + skip, state.Count) : state.Scan(place, 0, place - 1 - skip);
        splice = later
            ? state.Exchange((place, place + 1), (place + 1, target))
            : state.Exchange((target, place), (place, place + 1));
        if (!machine.MayWait || random.Chance(0.5))
            return true;

        int first = 0;
        while (first < splice.From && state.NextIdle(first + 1) <= splice.From)
            first = state.NextIdle(first + 1);
        long hold = Math.Max(0, state.Start(first) + ((later ? 1 : -1) * machine.Shop.Duration[state.Job(place)]));
        splice = new(
            first,
            splice.To,
            new(first, splice.From, hold),
            splice.First with
            {
                Hold = first == splice.From ? hold : 0,
            },
            splice.Third
        );
        return true;
    }

    // A rejected job comes in at one place, or the job at another goes, or both.
    private bool DrawRejection(out Splice splice, out int dropped)
    {
        int count = state.Count;
        int kind = random.Below(4);
        int entry = random.Below(count + 1);
        int spare = count + random.Below(machine.Count - count);
        dropped =
            kind == 0 && count < machine.Count
                ? -1
                : Math.Min(count - 1, kind == 1 ? Math.Abs(Other(entry, near: true)) : random.Below(count));
        Run coming = new(spare, spare + (count < machine.Count && (kind < 3 || count == 0) ? 1 : 0));
        splice = default;
        if (dropped >= 0 && machine.Rejection[state.Job(dropped)] == Shop.Required)
            return false;

        long change =
            (dropped < 0 ? 0 : machine.Rejection[state.Job(dropped)])
            - (coming.To > spare ? machine.Rejection[state.Job(spare)] : 0);
        entry = coming.To > spare ? entry : dropped;
        splice =
            dropped < 0 ? new(entry, entry, coming with { Hold = state.Hold(entry) }, default, default, change)
            : entry <= dropped
                ? new(
                    entry,
                    dropped + 1,
                    coming with
                    {
                        Hold = state.Hold(entry),
                    },
                    new(entry, dropped),
                    default,
                    change
                )
            : new(dropped, entry, new(dropped + 1, entry, state.Hold(dropped)), coming, default, change);
        return true;
    }

    // Mostly where there is idle time already.
    private bool DrawHold(out Splice splice)
    {
        int place = random.Below(state.Count);
        if (random.Chance(Tuning.SingleMachine.AtBoundary))
            place = state.NextIdle(place) < state.Count ? state.NextIdle(place) : 0;
        double step = random.Signed();
        splice = new(
            place,
            place + 1,
            new(
                place,
                place + 1,
                Math.Max(0, state.Start(place) + Math.Sign(step) + (long)(step * step * step * meanDuration))
            ),
            default,
            default
        );
        return true;
    }
}
